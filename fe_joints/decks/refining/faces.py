"""Which sides of the outline and of the material boundaries form one smooth face."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from fe_joints.arrays import Floats, Indices
from fe_joints.decks.refining.sets import Topology
from fe_joints.decks.refining.sides import integration, normals_at_nodes
from fe_joints.fem.mesh import NO_NODE

FEATURE_ANGLE = 40.0  # degrees: linear sides that turn by more meet in a true corner
CURVED_FEATURE_ANGLE = 15.0  # the same for quadratic sides, which should hardly turn at all
COPLANAR = 2e-3  # radians
WIDE_FLAT = 3.0  # times the area of the planes beside it
OUTSIDE = -1


class Faces:
    """The `sides` that bound a material, and the hinges between them.

    A hinge is known by a node: a side's end in a plane, and the middle of its edge in a solid.
    `slots` are (side, place in its row) at each hinge, and `joins` [join, 2] the two slots between
    which the outline, or the boundary of two materials, goes on.
    """

    def __init__(self, topology: Topology, materials: Indices) -> None:
        self.topology, points = topology, topology.base.points
        own = materials[topology.cell]
        other = np.where(topology.twin == NO_NODE, OUTSIDE, own[topology.twin])
        self.sides = np.flatnonzero(other < own)
        self.is_outer = other[self.sides] == OUTSIDE
        self.rows, self.corners = topology.sides[self.sides], topology.corners[self.sides]
        self.normals = normals_at_nodes(points, self.rows)
        rule = integration(points, self.rows)
        self.areas = np.bincount(rule.side, rule.areas)

        is_corner = np.arange(self.rows.shape[1]) < topology.corner_counts[self.sides, None]
        self.slots = np.nonzero((self.rows != NO_NODE) & (is_corner == (topology.dimension == 2)))
        sheet = np.where(other == OUTSIDE, 0, own * (own.max() + 1) + other)[self.sides]
        keys = sheet[self.slots[0]] * len(points) + self.rows[self.slots]
        _, same, count = np.unique(keys, return_inverse=True, return_counts=True)
        order = np.argsort(same, kind="stable")
        self.joins = order[count[same[order]] == 2].reshape(-1, 2)

        pairs = self.slots[0][self.joins]
        turn = angle_between(*self.normals[self.slots][self.joins.T])
        is_quadratic = topology.is_quadratic[self.sides]
        limit = np.where(is_quadratic[pairs].all(axis=1), CURVED_FEATURE_ANGLE, FEATURE_ANGLE)
        warp = angle_between(self.normals, self.normals[:, :1]) * (self.rows != NO_NODE)
        is_plane = warp.max(axis=1) < COPLANAR
        is_coplanar = (turn < COPLANAR) & is_plane[pairs].all(axis=1)
        is_smooth = turn < np.radians(limit)
        plane = connected(pairs[is_coplanar], len(self.sides))
        is_wide = self._is_wide(plane, pairs[is_smooth & ~is_coplanar])
        self.is_flat = is_plane & (is_quadratic | is_wide)
        self.smooth = pairs[is_smooth & ~self.is_flat[pairs].any(axis=1)]
        self.face = connected(np.vstack([self.smooth, pairs[is_coplanar]]), len(self.sides))

    def _is_wide(self, plane: Indices, bends: Indices) -> Indices:
        """Whether each side's plane is a true flat, and not one facet of a polygon.

        It is if it reaches clear of every slight bend, or is far larger than those beyond them.
        """
        first, second = self.corners[bends.T]
        bent = first[(first[:, :, None] == second[:, None]).any(axis=2) & (first != NO_NODE)]
        is_clear = ~np.isin(self.corners, bent).any(axis=1)
        areas = np.bincount(plane, self.areas)
        beside = np.zeros(len(areas))
        np.maximum.at(beside, plane[bends], areas[plane[bends[:, ::-1]]])
        return ((np.bincount(plane, is_clear) > 0) | (areas > WIDE_FLAT * beside))[plane]


def angle_between(first: Floats, second: Floats) -> Floats:
    """Of unit vectors."""
    return 2 * np.arcsin((np.linalg.norm(first - second, axis=-1) / 2).clip(max=1))


def connected(pairs: Indices, count: int) -> Indices:
    """A number for each of `count` things, which is the same where pairs link them."""
    links = sparse.coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(count, count))
    return connected_components(links, directed=False)[1]
