"""A smooth surface through the user's nodes, on which the new nodes are put.

Round each corner node of a curved face, a quadric f(x) = 0 is fitted to the nearby nodes of that
face. That is exact for circles, ellipses, cylinders, cones and spheres. Over a side, the quadrics
of its corners are blended.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse

from fe_joints.arrays import Floats, Indices
from fe_joints.decks.refining.faces import Faces, connected
from fe_joints.decks.refining.grid import Grid, incidence, weighted
from fe_joints.decks.refining.sets import lying_on
from fe_joints.decks.refining.sides import unit
from fe_joints.fem.mesh import NO_NODE

FURTHER = 1e-2  # the weight of the sides that do not touch the node, but touch those that do
# The weight of the sides' normals. The second is for where the first folds the quadric.
TIGHT, LOOSE = 1e-7, 3e-2
SHRINK = 1e-3  # of that weight, on the quadratic terms that nothing else fixes
TANGENT = 1e-2  # two faces that meet at much less than the root of this count as one
FLAT_WEIGHT = 1e4  # so that a node stays in a plane of symmetry
STEPS = 5
SQUASHED = 0.25  # of its Jacobian: no cell is squeezed further
RETREATS = 4


class Surface:
    def __init__(self, faces: Faces) -> None:
        self.faces, base = faces, faces.topology.base
        self.points, corners = base.points, faces.corners
        self.own_rows = faces.topology.own_sides[faces.sides]
        self.sizes = faces.areas ** (1 / (base.user.dimension - 1))

        # A corner has one quadric for each face that meets there.
        slots = np.arange(corners.size).reshape(corners.shape)
        first, second = faces.smooth.T
        join, i, j = np.nonzero(corners[first][:, :, None] == corners[second][:, None])
        links = np.column_stack([slots[first[join], i], slots[second[join], j]])
        self.quadric = connected(links, slots.size).reshape(slots.shape)
        side, place = np.divmod(np.unique(self.quadric, return_index=True)[1], slots.shape[1])
        self.origins, self.scales = self.points[corners[side, place]], self.sizes[side]
        self.terms = np.zeros((len(side), _powers(self.origins[:1]).shape[-1]))
        self.terms[:, : base.user.dimension] = unit(faces.normals.sum(axis=1))[side]
        if not faces.is_flat.all():
            self._fit()

        # What the blend leaves at the user's own middle nodes is taken off again.
        side, place = np.nonzero(self.own_rows != NO_NODE)
        nodes, left = self.own_rows[side, place], np.zeros(self.own_rows.shape)
        left[side, place] = self.blend(side, base.linear[nodes], self.points[nodes])[0]
        self.left = weighted(self.own_rows, left, len(base.user.points))

    def blend(
        self, sides: Indices, linear: sparse.csr_array, places: Floats
    ) -> tuple[Floats, Floats, Floats]:
        """The height of places over these sides, its gradient, and the quadrics' disagreement."""
        corners, quadric = self.faces.corners[sides], self.quadric[sides]
        rows = np.repeat(np.arange(len(sides)), corners.shape[1])
        shares = linear[rows, corners.ravel().clip(0)].reshape(corners.shape) ** 2
        shares *= corners != NO_NODE
        shares /= shares.sum(axis=1, keepdims=True)
        arms = (places[:, None] - self.origins[quadric]) / self.scales[quadric, None]
        heights = self.scales[quadric] * (_powers(arms) * self.terms[quadric]).sum(axis=-1)
        gradient = np.einsum("sc,scat,sct->sa", shares, _slopes(arms), self.terms[quadric])
        height = (shares * heights).sum(axis=1)
        return height, gradient, np.sqrt((shares * (heights - height[:, None]) ** 2).sum(axis=1))

    def fitted(self, grid: Grid) -> tuple[Grid, Floats, int]:
        """The grid on the surface, each node's doubt, and how many were held back from it.

        A doubt is how far the true surface may be, over the size of the user's side.
        """
        node, side = lying_on(grid.linear, self.faces.corners)
        is_flat, doubts = self.faces.is_flat[side], np.zeros(len(grid.points))
        moves = np.isin(node, node[~is_flat]) & (node >= len(grid.user.points))
        if not moves.any():
            return grid, doubts, 0
        node, side, weights = node[moves], side[moves], np.where(is_flat[moves], FLAT_WEIGHT, 1)
        linear, left = grid.linear[node], (grid.shape[node] * self.left[side]).sum(axis=1)
        moved, number = np.unique(node, return_inverse=True)
        total = sparse.csr_array((weights, (number, np.arange(len(node)))))
        points, size = grid.points.copy(), grid.user.dimension
        for _ in range(STEPS):  # Gauss and Newton's, to the nearest place on all of a node's faces
            height, slope, _ = self.blend(side, linear, points[node])
            squares = total @ (slope[:, :, None] * slope[:, None]).reshape(-1, size**2)
            squares = squares.reshape(-1, size, size) + TANGENT * np.eye(size)
            pull = total @ ((height - left)[:, None] * slope)
            points[moved] -= np.linalg.solve(squares, pull[..., None])[..., 0]

        points, held_back = _unfolded(grid, points)
        height, _, spread = self.blend(side, linear, points[node])
        np.maximum.at(doubts, node, (np.abs(height - left) + spread) / self.sizes[side])
        return replace(grid, points=points), doubts, held_back

    def _fit(self) -> None:
        faces, size = self.faces, self.points.shape[1]
        is_curved = (faces.corners != NO_NODE) & ~faces.is_flat[:, None]
        touching = incidence(np.where(is_curved, self.quadric, NO_NODE), len(self.terms)).T
        near = ((touching @ touching.T @ touching).sign() * FURTHER + touching).tocoo()
        quadric, side = near.coords
        fitted, number = np.unique(quadric, return_inverse=True)
        total = sparse.csr_array((near.data, (number, np.arange(len(side)))))

        def summed(terms: Floats) -> Floats:
            return (total @ terms.reshape(len(side), -1)).reshape(-1, *terms.shape[1:])

        has_node = (self.own_rows[side] != NO_NODE)[..., None]
        arms = has_node * (self.points[self.own_rows[side]] - self.origins[quadric, None])
        arms /= self.scales[quadric, None, None]
        powers, slopes = _powers(arms), _slopes(arms.sum(axis=1) / has_node.sum(axis=1))
        normals = unit(faces.normals.sum(axis=1))[side]
        on_nodes, wanted = summed(powers.mT @ powers), summed(slopes.mT @ normals[..., None])
        along_normals = summed(slopes.mT @ slopes)
        along_normals += SHRINK * np.diag(np.arange(powers.shape[-1]) >= size)

        is_folded = np.ones(len(fitted), dtype=bool)
        for weight in (TIGHT, LOOSE):
            terms = np.linalg.solve(on_nodes / weight + along_normals, wanted)[..., 0]
            terms /= np.linalg.norm(terms[:, :size], axis=1, keepdims=True)
            self.terms[fitted[is_folded]] = terms[is_folded]
            gradients = (slopes @ terms[number, :, None])[..., 0]
            is_wrong = ((unit(gradients) * normals).sum(axis=1) < 0.9) | (
                (np.abs(np.log2(np.linalg.norm(gradients, axis=1))) > 1) & (near.data > 1)
            )
            is_folded = np.bincount(number, is_wrong) > 0


def _powers(arms: Floats) -> Floats:
    """x, y, x², xy, y² and so on, along a last axis."""
    i, j = np.triu_indices(arms.shape[-1])
    return np.concatenate([arms, arms[..., i] * arms[..., j]], axis=-1)


def _slopes(arms: Floats) -> Floats:
    """The gradients of `_powers`, [..., axis, term]."""
    unity, (i, j) = np.eye(arms.shape[-1]), np.triu_indices(arms.shape[-1])
    squares = unity[:, i] * arms[..., None, j] + unity[:, j] * arms[..., None, i]
    return np.concatenate([np.broadcast_to(unity, (*arms.shape, len(unity))), squares], axis=-1)


def _unfolded(grid: Grid, wanted: Floats) -> tuple[Floats, int]:
    """As far towards `wanted` as squashes no cell, and the number of nodes that stop short."""
    hung, weights = grid.hanging
    moves, shares = wanted - grid.points, np.ones(len(wanted))
    has_moved = moves.any(axis=1)
    has_moved[hung] = weights.sign() ** 2 @ has_moved > 0
    blocks = [(shape, cells) for shape, _, cells in grid.blocks(grid.cells_at(has_moved))]
    before = [shape.jacobians(grid.points[cells]) for shape, cells in blocks]
    while True:
        points = grid.points + shares[:, None] * moves
        points[hung] = weights @ points
        is_squashed = np.zeros(len(points), dtype=bool)
        for (shape, cells), old in zip(blocks, before, strict=True):
            shrinks = (shape.jacobians(points[cells]) < SQUASHED * old) & (old > 0)
            is_squashed[cells[shrinks.any(axis=1)]] = True
        is_squashed[weights[is_squashed[hung]].indices] = True
        if not shares[is_squashed].any():
            reach = np.linalg.norm(moves, axis=1)
            return points, int(np.count_nonzero((shares < 1) & (reach > 1e-6 * reach.max())))
        shares[is_squashed] /= 2
        shares[shares < 0.5**RETREATS] = 0.0
