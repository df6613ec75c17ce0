"""What a run produces, as plain data in N, mm, MPa, s, rad."""

from fe_joints.results.fields import FieldSet, Frame, Mark, View
from fe_joints.results.figures import Chart, Map, Series, Table
from fe_joints.results.governing import Given, Governing
from fe_joints.results.ledger import LedgerEntry
from fe_joints.results.quantity import Quantity
from fe_joints.results.result import MeshRecord, Result
from fe_joints.results.sketch import Arrow, Dimension, Shape, Sketch

__all__ = [
    "Arrow",
    "Chart",
    "Dimension",
    "FieldSet",
    "Frame",
    "Given",
    "Governing",
    "LedgerEntry",
    "Map",
    "Mark",
    "MeshRecord",
    "Quantity",
    "Result",
    "Series",
    "Shape",
    "Sketch",
    "Table",
    "View",
]
