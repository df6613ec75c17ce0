"""A deck's fields in its own axes and units, and the pictures of them."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from fe_joints.arrays import Floats
from fe_joints.decks.verifying.findings import Place
from fe_joints.decks.verifying.model import ERROR
from fe_joints.fem.model import Model
from fe_joints.pipeline.deformed import magnification
from fe_joints.results import FieldSet, Frame, Mark, View
from fe_joints.results.fields import DISPLACEMENT, STRESS, UNITLESS, VON_MISES

OWN_MESH = "your_mesh"
EYES = np.array(list(product((1.0, -1.0), (-1.0, 1.0), (1.0, -1.0))))
FROM_ABOVE = np.array([0.1, -0.1, 0.5])  # preferred, unless the hot spots face elsewhere
CLOSE_UP = 0.12  # of the model's size, to each side of the first hot spot


class DeckAxes:
    """In an axisymmetric deck x is the radius, where ours is the axis."""

    def __init__(self, model: Model) -> None:
        self.is_ring = any(s.plane == "axisymmetric" for s in model.sections.values())

    def place(self, point: Place) -> Place:
        return tuple(map(float, point[::-1] if self.is_ring else point))

    def fields(self, fields: FieldSet) -> FieldSet:
        """With names that hold no unit."""
        return replace(fields, frames=list(map(self._frame, fields.frames)))

    def _frame(self, frame: Frame) -> Frame:
        points, arrays = frame.points, dict(frame.point_data)
        if self.is_ring:
            points = points[:, [1, 0, 2]]
            arrays[DISPLACEMENT] = arrays[DISPLACEMENT][:, [1, 0, 2]]
            arrays[STRESS] = arrays[STRESS][:, [1, 0, 2, 3, 5, 4]]
        renamed = {UNITLESS.get(name, name): values for name, values in arrays.items()}
        return replace(frame, points=points, point_data=renamed)


def views(fields: FieldSet, spots: Sequence[Mark], probes: Sequence[Mark]) -> list[View]:
    """The first of the user's mesh opens the report."""
    frame, marks = fields.frames[-1], [*spots, *probes]
    eye = _eye(frame, spots) if frame.spanned_axes.all() else None
    stress = View("", UNITLESS[VON_MISES], eye=eye, axes=bool(eye), edges=True)
    if fields.name != OWN_MESH:
        return [replace(stress, title="The finest mesh", **_close_up(frame, spots, eye))]

    key = "Numbers mark the hot spots" + ", and P the probes" * bool(probes)
    key += ". One in brackets is hidden in this view." if eye else "."
    marked = replace(stress, title="Your mesh", marks=marks, caption=key if marks else "")
    found = [marked]
    if eye:
        found.append(replace(marked, title="Your mesh from behind", eye=[-x for x in eye]))
    error = replace(stress, title="Where your mesh errs", array=ERROR, caption=ERROR_CAPTION)
    found.append(replace(error, legend="Estimated error of the von Mises stress"))
    if factor := magnification(frame):
        moved = View("Deformed shape", frame.motion, magnification=factor, eye=eye)
        found.append(replace(moved, axes=bool(eye), caption="Your mesh."))
    return found


ERROR_CAPTION = "Your mesh against the finest."


def _close_up(frame: Frame, spots: Sequence[Mark], eye: Place | None) -> dict:
    if eye or not spots:
        return {"caption": "The whole model."}
    (x, y, _), reach = spots[0].point, CLOSE_UP * np.ptp(frame.points, axis=0).max()
    window = x - 1.7 * reach, x + 1.7 * reach, y - reach, y + reach
    return {"window": window, "caption": "Round hot spot 1."}


def _eye(frame: Frame, spots: Sequence[Mark]) -> Place:
    """From the corner that the highest spots face, and mostly across the model's thinnest way."""
    cells = frame.cell_nodes

    def outward(point: Sequence[float]) -> Floats:
        node = np.linalg.norm(frame.points - point, axis=1).argmin()
        way = frame.points[node] - frame.points[cells[(cells == node).any(axis=1)]].mean(
            axis=(0, 1)
        )
        return way / (np.linalg.norm(way) or 1.0)

    facing = sum((outward(spot.point) / rank**2 for rank, spot in enumerate(spots, 1)), np.zeros(3))
    weights = np.array([0.6, 0.8, 1.1])[np.argsort(np.argsort(-np.ptp(frame.points, axis=0)))]
    eyes = EYES * weights
    return tuple(eyes[(eyes @ (facing + FROM_ABOVE)).argmax()].tolist())
