"""Quadratic cells that descend from the user's, each by halving, and the nodes that then hang."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy import sparse

from fe_joints.arrays import Floats, Indices
from fe_joints.decks.refining.shapes import SHAPES, Shape
from fe_joints.fem.mesh import NO_NODE, Mesh, stacked

KEY = 2**31  # more than any number of nodes


@dataclass(frozen=True, eq=False)
class Grid:
    """The user's nodes keep their numbers, and so does each node that is added.

    Each cell was halved `level` times from its `root` in the user's mesh. `linear` [node, user's
    node] holds the weights of the root's corners, and so tells on which of its edges or faces a
    node lies. `shape` holds the user's own shape functions. `between` is the node that halves each
    of the `pairs` of nodes.
    """

    user: Mesh
    points: Floats
    cells: Indices
    root: Indices
    level: Indices
    linear: sparse.csr_array
    shape: sparse.csr_array
    pairs: Indices
    between: Indices

    @classmethod
    def of(cls, user: Mesh) -> Self:
        """The user's cells, with a node in the middle of every edge that lacks one."""
        shapes = {name: SHAPES[user.type_of(name)] for name in user.regions}
        own = {name: user.cells_of(name) for name in shapes}
        keys = {name: pair_keys(own[name][:, shape.edges]) for name, shape in shapes.items()}
        pairs = np.unique(np.concatenate([block.ravel() for block in keys.values()]))
        slots = {name: np.searchsorted(pairs, block) for name, block in keys.items()}
        between, count = np.full(len(pairs), NO_NODE), len(user.points)
        given = [name for name, shape in shapes.items() if own[name].shape[1] > shape.corners]
        for name in given:
            between[slots[name]] = own[name][:, shapes[name].corners :]
        is_new = between == NO_NODE
        between[is_new] = count + np.arange(is_new.sum())

        cells = np.full((len(user.cells), max(len(s.nodes) for s in shapes.values())), NO_NODE)
        for name, shape in shapes.items():
            rows = own[name] if name in given else np.hstack([own[name], between[slots[name]]])
            cells[user.regions[name], : len(shape.nodes)] = rows
        ends = np.column_stack([np.arange(count + is_new.sum())] * 2)
        ends[between] = np.column_stack(np.divmod(pairs, KEY))
        linear = weighted(ends, np.full(ends.shape, 0.5), count)
        own_shape = sparse.vstack([sparse.eye_array(count), linear[count:]], format="csr")
        root, points = np.arange(len(cells)), own_shape @ user.points
        return cls(user, points, cells, root, 0 * root, linear, own_shape, pairs, between)

    @cached_property
    def regions(self) -> dict[str, Indices]:
        owner = np.empty(len(self.user.cells), dtype=int)
        for number, members in enumerate(self.user.regions.values()):
            owner[members] = number
        owner = owner[self.root]
        cells = np.split(np.argsort(owner, kind="stable"), np.bincount(owner).cumsum()[:-1])
        return dict(zip(self.user.regions, cells, strict=True))

    @cached_property
    def node_counts(self) -> Indices:
        return (self.cells != NO_NODE).sum(axis=1)

    def blocks(self, chosen: Indices | None = None) -> Iterator[tuple[Shape, Indices, Indices]]:
        """Each shape, with the numbers and the nodes of its cells, or of those in a mask."""
        for shape in dict.fromkeys(SHAPES[self.user.type_of(name)] for name in self.user.regions):
            is_own = self.node_counts == len(shape.nodes)
            if len(members := np.flatnonzero(is_own if chosen is None else is_own & chosen)):
                yield shape, members, self.cells[members, : len(shape.nodes)]

    def sides(self, chosen: Indices | None = None) -> tuple[Indices, Indices]:
        """Every side of the cells in a mask, as in a boundary, and the cell of each."""
        found = [(c[:, side], own) for shape, own, c in self.blocks(chosen) for side in shape.sides]
        return stacked([rows for rows, _ in found]), np.concatenate([own for _, own in found])

    @cached_property
    def incidence(self) -> sparse.csr_array:
        """[cell, node]"""
        return incidence(self.cells, len(self.points))

    def nodes_of(self, cells: Indices) -> Indices:
        """From a mask of cells to one of nodes."""
        return cells @ self.incidence > 0

    def cells_at(self, nodes: Indices) -> Indices:
        """From a mask of nodes to one of the cells that have any."""
        return self.incidence @ nodes > 0

    def balanced(self, marked: Indices) -> Indices:
        """A mask of cells to halve, widened so that no neighbours will differ by two levels."""
        for level in range(self.level.max(), 0, -1):
            beside = self.cells_at(self.nodes_of(marked & (self.level == level)))
            marked = marked | (beside & (self.level < level))
        return marked

    def halved(self, marked: Indices) -> tuple[Self, Indices]:
        """With the cells of a `balanced` mask halved, and the parent of each cell."""
        grid, kept = self, np.flatnonzero(~marked)
        blocks, parents = [self.cells[kept]], [kept]
        for shape, members, cells in self.blocks(marked):
            grid, nodes = grid._with_nodes(shape, shape.turned(cells, self.points))
            blocks.append(nodes[:, shape.children].reshape(-1, cells.shape[1]))
            parents.append(np.repeat(members, len(shape.children)))
        parent = np.concatenate(parents)
        level = (self.level + marked)[parent]
        return replace(grid, cells=stacked(blocks), root=self.root[parent], level=level), parent

    @cached_property
    def hanging(self) -> tuple[Indices, sparse.csr_array]:
        """The nodes on a side of a coarser cell, and the weights with which they follow it."""
        finest = np.zeros(len(self.points) + 1, dtype=int)
        for level in range(1, self.level.max() + 1):
            finest[:-1][self.nodes_of(self.level == level)] = level
        nodes, rows = [np.empty(0, dtype=int)], [sparse.csr_array((0, len(self.points)))]
        for shape, _, cells in self.blocks(finest[self.cells].max(axis=1) > self.level):
            halved = _halved_nodes(shape, cells, self._looked_up)
            halved[:, : cells.shape[1]] = NO_NODE
            cell, place = np.nonzero(halved != NO_NODE)
            nodes.append(halved[cell, place])
            rows.append(weighted(cells[cell], shape.weights[place], len(self.points)))
        hung, first = np.unique(np.concatenate(nodes), return_index=True)
        return hung, sparse.vstack(rows, format="csr")[first]

    def _looked_up(self, keys: Indices) -> Indices:
        slots = np.searchsorted(self.pairs, keys).clip(max=len(self.pairs) - 1)
        return np.where(self.pairs[slots] == keys, self.between[slots], NO_NODE)

    def _with_nodes(self, shape: Shape, cells: Indices) -> tuple[Self, Indices]:
        """With every node that these cells have once they are halved, and those nodes."""
        count, added = len(self.points), list[Indices]()

        def found_or_added(keys: Indices) -> Indices:
            nodes = self._looked_up(keys)
            new, number = np.unique(keys[nodes == NO_NODE], return_inverse=True)
            nodes[nodes == NO_NODE] = count + sum(map(len, added)) + number
            added.append(new)
            return nodes

        nodes = _halved_nodes(shape, cells, found_or_added)
        numbers, first = np.unique(nodes, return_index=True)
        cell, place = np.divmod(first[numbers >= count], nodes.shape[1])
        quadratic = weighted(cells[cell], shape.weights[place], count)
        linear = weighted(cells[cell, : shape.corners], shape.linear_weights[place], count)
        pairs = np.concatenate([self.pairs, *added])
        order = np.argsort(pairs)
        grid = replace(
            self,
            points=np.vstack([self.points, quadratic @ self.points]),
            linear=sparse.vstack([self.linear, linear @ self.linear], format="csr"),
            shape=sparse.vstack([self.shape, quadratic @ self.shape], format="csr"),
            pairs=pairs[order],
            between=np.append(self.between, numbers[numbers >= count])[order],
        )
        return grid, nodes


def _halved_nodes(shape: Shape, cells: Indices, between: Callable[[Indices], Indices]) -> Indices:
    """Each centre is known by its lowest diagonal, on which neighbours agree."""
    if shape.centres:
        keys = [pair_keys(cells[:, diagonals]).min(axis=1) for diagonals in shape.centres]
        cells = np.hstack([cells, between(np.column_stack(keys))])
    return np.hstack([cells, between(pair_keys(cells[:, shape.middles]))])


def pair_keys(ends: Indices) -> Indices:
    """One number for each pair of nodes [..., 2], in either order."""
    return ends.min(axis=-1).astype(np.int64) * KEY + ends.max(axis=-1)


def weighted(rows: Indices, weights: Floats, columns: int) -> sparse.csr_array:
    """The matrix with these weights in the columns that each row names."""
    row, place = np.nonzero((rows != NO_NODE) & (weights != 0))
    entries = weights[row, place], (row, rows[row, place])
    return sparse.csr_array(entries, shape=(len(rows), columns))


def incidence(rows: Indices, columns: int) -> sparse.csr_array:
    return weighted(rows, np.ones(rows.shape), columns)
