"""Normals and integrals on sides of any mix of types, given as the rows of a boundary."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from fe_joints.arrays import Floats, Indices
from fe_joints.decks.refining.grid import weighted
from fe_joints.fem.elements import Element
from fe_joints.fem.loads import EDGES, FACES
from fe_joints.fem.mesh import NO_NODE


@dataclass(frozen=True, eq=False)
class Integration:
    """Quadrature points, each on one `side`. `shape` is [point, node]."""

    side: Indices
    shape: sparse.csr_array
    areas: Floats
    normals: Floats


def integration(points: Floats, rows: Indices) -> Integration:
    side, shapes, areas, normals = [], [], [], []
    for element, members, nodes in _by_type(points, rows):
        shape, gradients = element.shape(element.points)
        outward = _outward(gradients, points[nodes])
        side.append(np.repeat(members, len(shape)))
        weights = np.tile(shape, (len(nodes), 1))
        shapes.append(weighted(np.repeat(nodes, len(shape), axis=0), weights, len(points)))
        areas.append((np.linalg.norm(outward, axis=-1) * element.weights).ravel())
        normals.append(unit(outward).reshape(-1, points.shape[1]))
    shape = sparse.vstack(shapes, format="csr")
    return Integration(np.concatenate(side), shape, np.concatenate(areas), np.concatenate(normals))


def normals_at_nodes(points: Floats, rows: Indices) -> Floats:
    """[side, node, axis]"""
    normals = np.zeros((*rows.shape, points.shape[1]))
    for element, members, nodes in _by_type(points, rows):
        # A hair inside, as a side with its middle node at the quarter point has no tangent there.
        places = 0.9999 * element.nodes + 0.0001 * element.nodes.mean(axis=1, keepdims=True)
        normals[members, : nodes.shape[1]] = unit(_outward(element.shape(places)[1], points[nodes]))
    return normals


def unit(vectors: Floats) -> Floats:
    """A vector of zeros stays so."""
    lengths = np.linalg.norm(vectors, axis=-1, keepdims=True)
    return vectors / np.where(lengths > 0, lengths, 1.0)


def _by_type(points: Floats, rows: Indices) -> Iterator[tuple[Element, Indices, Indices]]:
    widths = (rows != NO_NODE).sum(axis=1)
    for width in np.unique(widths).tolist():
        members = np.flatnonzero(widths == width)
        yield (EDGES if points.shape[1] == 2 else FACES)[width], members, rows[members, :width]


def _outward(gradients: Floats, coordinates: Floats) -> Floats:
    arms = coordinates - coordinates[:, :1]
    tangents = [along @ arms for along in gradients.swapaxes(0, 1)]
    return np.cross(*tangents) if len(tangents) == 2 else tangents[0][..., ::-1] * [1, -1]
