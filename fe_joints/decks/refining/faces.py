"""Which sides of the outline and of the material boundaries form one smooth face."""

from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from fe_joints.arrays import Floats, Indices
from fe_joints.decks.refining.grid import incidence
from fe_joints.decks.refining.sets import Topology
from fe_joints.decks.refining.sides import integration, normals_at_nodes, unit
from fe_joints.fem.mesh import NO_NODE

FEATURE_ANGLE = 40.0  # degrees: linear sides that turn by more meet in a true corner
CURVED_FEATURE_ANGLE = 15.0  # the same for quadratic sides, which should hardly turn at all
COPLANAR = 2e-3  # radians
OUTSIDE = -1


class Faces:
    """The `sides` that bound a material, and the hinges between them.

    A hinge is known by a node: a side's end in a plane, and the middle of its edge in a solid.
    `slots` are (side, place in its row) at each hinge, and `joins` [join, 2] the two slots between
    which the outline, or the boundary of two materials, goes on.
    """

    def __init__(self, topology: Topology, materials: Indices) -> None:
        self.topology, self.points = topology, (points := topology.base.points)
        own = materials[topology.cell]
        other = np.where(topology.twin == NO_NODE, OUTSIDE, own[topology.twin])
        self.sides = np.flatnonzero(other < own)
        self.is_outer = other[self.sides] == OUTSIDE
        self.rows, self.corners = topology.sides[self.sides], topology.corners[self.sides]
        self.normals = normals_at_nodes(points, self.rows)
        rule = integration(points, self.rows)
        self.areas = np.bincount(rule.side, rule.areas)
        self.sizes = self.areas ** (1 / (topology.dimension - 1))
        self.own_rows = topology.own_sides[self.sides]
        self.is_quadratic = topology.is_quadratic[self.sides]
        self.mean_normals = unit(self.normals.sum(axis=1))
        means = incidence(self.own_rows, len(points))
        self.centres = means @ points / means.sum(axis=1)[:, None]

        is_corner = np.arange(self.rows.shape[1]) < topology.corner_counts[self.sides, None]
        self.slots = np.nonzero((self.rows != NO_NODE) & (is_corner == (topology.dimension == 2)))
        sheet = np.where(other == OUTSIDE, 0, own * (own.max() + 1) + other)[self.sides]
        keys = sheet[self.slots[0]] * len(points) + self.rows[self.slots]
        _, same, count = np.unique(keys, return_inverse=True, return_counts=True)
        order = np.argsort(same, kind="stable")
        self.joins = order[count[same[order]] == 2].reshape(-1, 2)

        self.joined = pairs = self.slots[0][self.joins]
        turn = angle_between(*self.normals[self.slots][self.joins.T])
        limit = np.where(self.is_quadratic[pairs].all(axis=1), CURVED_FEATURE_ANGLE, FEATURE_ANGLE)
        warp = angle_between(self.normals, self.normals[:, :1]) * (self.rows != NO_NODE)
        self.is_plane = warp.max(axis=1) < COPLANAR
        is_coplanar = (turn < COPLANAR) & self.is_plane[pairs].all(axis=1)
        is_smooth = turn < np.radians(limit)
        self.plane = connected(pairs[is_coplanar], len(self.sides))

        # A plane is a true flat, and no facet of a polygon, if it reaches clear of every bend.
        first, second = self.corners[pairs[is_smooth & ~is_coplanar].T]
        bent = first[(first[:, :, None] == second[:, None]).any(axis=2) & (first != NO_NODE)]
        is_clear = np.bincount(self.plane, ~np.isin(self.corners, bent).any(axis=1)) > 0
        self.is_flat = self.is_plane & (self.is_quadratic | is_clear[self.plane])
        self.smooth = pairs[is_smooth & ~self.is_flat[pairs].any(axis=1)]
        self.face = connected(np.vstack([self.smooth, pairs[is_coplanar]]), len(self.sides))

    @cached_property
    def sectors(self) -> Indices:
        """[side, corner]: a number for each node, and each curved face that meets there."""
        slots = np.arange(self.corners.size).reshape(self.corners.shape)
        first, second = self.smooth.T
        shared = self.corners[first][:, :, None] == self.corners[second][:, None]
        join, i, j = np.nonzero(shared & (self.corners[first] != NO_NODE)[..., None])
        links = np.column_stack([slots[first[join], i], slots[second[join], j]])
        return connected(links, slots.size).reshape(slots.shape)

    def at_corners(self, sides: Indices) -> sparse.csr_array:
        """[side, sector], for these sides only."""
        is_own = np.isin(np.arange(len(self.sides)), sides)[:, None] & (self.corners != NO_NODE)
        return incidence(np.where(is_own, self.sectors, NO_NODE), self.sectors.max() + 1)


def angle_between(first: Floats, second: Floats) -> Floats:
    """Of unit vectors."""
    return 2 * np.arcsin((np.linalg.norm(first - second, axis=-1) / 2).clip(max=1))


def connected(pairs: Indices, count: int) -> Indices:
    """A number for each of `count` things, which is the same where pairs link them."""
    links = sparse.coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(count, count))
    return connected_components(links, directed=False)[1]
