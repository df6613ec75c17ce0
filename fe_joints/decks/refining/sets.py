"""What a set of the user's nodes stands for, and which new nodes and sides lie on it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from fe_joints.arrays import Indices
from fe_joints.decks.refining.grid import Grid, incidence
from fe_joints.fem.mesh import NO_NODE, stacked


@dataclass(frozen=True, eq=False)
class Span:
    """A set's `given` nodes, and the `rows` of nodes of the cells, sides and edges it stands for.

    `thin` are its nodes on no side or cell: points and, in a solid, lines.
    """

    given: Indices
    rows: Indices
    thin: Indices

    def nodes(self, grid: Grid) -> Indices:
        """The given ones, and the new ones that do not hang."""
        return np.append(self.given, self.new_nodes(grid))

    def new_nodes(self, grid: Grid) -> Indices:
        nodes = np.setdiff1d(lying_on(grid.linear, self.rows)[0], grid.hanging[0])
        return nodes[nodes >= len(grid.user.points)]


def lying_on(weights: sparse.csr_array, rows: Indices) -> tuple[Indices, Indices]:
    """Each pair of a row of `weights` and one of `rows` that has all the nodes that it weighs."""
    count = weights.shape[1]
    shared = (weights.sign() @ incidence(np.where(rows < count, rows, NO_NODE), count).T).tocoo()
    is_within = shared.data == np.diff(weights.indptr)[shared.row]
    return shared.row[is_within], shared.col[is_within]


class Topology:
    """The `sides` of the user's cells with middle nodes, and their `own_sides` as in the deck.

    An inner side comes twice, as its own `twin`.
    """

    def __init__(self, base: Grid) -> None:
        self.base, self.dimension = base, base.user.dimension
        self.sides, self.cell = base.sides()
        widths = (self.sides != NO_NODE).sum(axis=1)
        self.corner_counts = widths - 1 if self.dimension == 2 else widths // 2
        is_corner = np.arange(self.corner_counts.max()) < self.corner_counts[:, None]
        self.corners = np.where(is_corner, self.sides[:, : is_corner.shape[1]], NO_NODE)
        self.is_quadratic = (base.user.cells != NO_NODE).sum(axis=1) == base.node_counts
        self.is_quadratic = self.is_quadratic[self.cell]
        padding = [(0, 0), (0, self.sides.shape[1] - self.corners.shape[1])]
        linear = np.pad(self.corners, padding, constant_values=NO_NODE)
        self.own_sides = np.where(self.is_quadratic[:, None], self.sides, linear)
        keys = np.sort(self.corners, axis=1)
        order = np.lexsort(keys.T)
        same = np.flatnonzero((keys[order[1:]] == keys[order[:-1]]).all(axis=1))
        self.twin = np.full(len(keys), NO_NODE)
        self.twin[order[same]], self.twin[order[same + 1]] = order[same + 1], order[same]
        self.outline = np.flatnonzero(self.twin == NO_NODE)

    def within(self, rows: Indices, nodes: Indices) -> Indices:
        """Whether each row has none of the user's nodes but these."""
        is_in = np.arange(len(self.base.points) + 1) >= len(self.base.user.points)
        is_in[nodes] = True
        return np.asarray(is_in[rows].all(axis=1))

    def span(self, nodes: Indices) -> Span:
        """A set stands for the outer sides that it holds whole.

        It stands for cells, inner sides or edges only where they account for further nodes. So it
        does not take in an edge that merely joins two of its faces.
        """
        base, outer = self.base, self.sides[self.outline]
        found = [outer[self.within(outer, nodes)]]
        left = np.setdiff1d(nodes, found[0])
        is_whole = self.within(base.cells, nodes)
        fills_region = any(is_whole[members].all() for members in base.regions.values())
        if fills_region or np.isin(base.cells[is_whole], left).any():
            found.append(base.cells[is_whole])
            left = np.setdiff1d(left, found[-1])
        for rows in (self.sides, self.edges):
            thin, whole = left, rows[self.within(rows, nodes)]
            found.append(whole[np.isin(whole, left).any(axis=1)])
            left = np.setdiff1d(left, found[-1])
        return Span(nodes, stacked(found), np.intersect1d(thin, base.cells))

    def numbers(self, boundary: Indices) -> Indices:
        """The side that each row of one of the user's boundaries is."""
        firsts = np.vstack([self.sides[:, : self.dimension], boundary[:, : self.dimension]])
        _, first, same = np.unique(firsts, axis=0, return_index=True, return_inverse=True)
        return first[same.ravel()[len(self.sides) :]]

    def pieces(self, grid: Grid, sides: Indices) -> tuple[Indices, Indices]:
        """The sides of a finer grid that make up these, and to which of them each belongs."""
        rows, cell = grid.sides(np.isin(grid.root, self.cell[sides]))
        weights = incidence(rows, len(grid.points)) @ grid.linear
        row, side = lying_on(weights, self.corners[sides])
        is_own = grid.root[cell[row]] == self.cell[sides[side]]
        return rows[row[is_own]], side[is_own]

    @cached_property
    def edges(self) -> Indices:
        """[edge, its two ends and its middle], for each cell."""
        rows = [
            cells[:, [*ends, shape.corners + number]]
            for shape, _, cells in self.base.blocks()
            for number, ends in enumerate(shape.edges)
        ]
        return np.concatenate(rows)
