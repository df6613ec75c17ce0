"""The separate peaks of von Mises stress on the user's mesh, and where each goes on finer ones."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse

from fe_joints.arrays import Floats, Indices
from fe_joints.decks.refining.faces import connected
from fe_joints.decks.refining.grid import Grid, incidence
from fe_joints.decks.refining.sets import Topology
from fe_joints.decks.refining.shapes import Shape
from fe_joints.fem.materials import von_mises
from fe_joints.fem.mesh import NO_NODE
from fe_joints.probes.run import Run
from fe_joints.probes.stresses import at_nodes

MOST_SPOTS = 10
PROMINENCE = 0.1  # of a peak: the stress falls this far on every way to a higher one
LOWEST = 0.1  # of the highest peak
DIGITS = 7  # stresses that agree this far are level


@dataclass(frozen=True)
class Spot:
    """A `node`, and the `region` on whose side of it the stress is read."""

    node: int
    region: str


class NodalStress:
    """The von Mises stress of some regions at the nodes: the highest, where they meet."""

    def __init__(self, run: Run, regions: list[str]) -> None:
        self.regions, self.values = regions, np.full(len(run.model.mesh.points), -np.inf)
        self.owner = np.zeros(len(self.values), dtype=int)
        for number, region in enumerate(regions):
            own = von_mises(at_nodes(run, region))
            is_higher = own > self.values
            self.values[is_higher], self.owner[is_higher] = own[is_higher], number

    def spot(self, node: int) -> Spot:
        return Spot(int(node), self.regions[self.owner[node]])


def separate_peaks(run: Run, topology: Topology) -> list[Spot]:
    """Highest first. No two share a cell, and a valley parts each from every higher one."""
    stress, mesh = NodalStress(run, list(run.model.sections)), run.model.mesh
    if not (highest := stress.values.max()) > 0:
        return []
    heights = (stress.values / highest).round(DIGITS)
    by_rank = np.argsort(heights, kind="stable")
    rank = np.argsort(by_rank)

    first, second, middle = topology.edges.T
    middle = np.where(np.isin(middle, mesh.cells), middle, first)
    pairs = np.hstack([np.stack(pair) for pair in pairwise([first, middle, second])])
    uphill = rank.copy()
    np.maximum.at(uphill, pairs.ravel(), rank[pairs[::-1]].ravel())
    top = by_rank[uphill]
    while (top[top] != top).any():
        top = top[top]

    # Lower the water level. Where two hills join, the lower one's prominence is known.
    passes = pairs[:, top[pairs[0]] != top[pairs[1]]]
    passes = passes[:, np.argsort(-heights[passes].min(axis=0))]
    passes = passes[:, np.sort(np.unique(np.sort(top[passes], 0), axis=1, return_index=True)[1])]
    joined = {node: node for node in np.unique(top[heights > -np.inf]).tolist()}
    valley = dict.fromkeys(joined, 0.0)
    for hills, level in zip(top[passes].T.tolist(), heights[passes].min(axis=0), strict=True):
        lower, higher = sorted((_summit(joined, hill) for hill in hills), key=rank.__getitem__)
        if lower != higher:
            joined[lower], valley[lower] = higher, level

    beside = _highest_beside(mesh.cells, rank)
    peaks = [
        node
        for node, level in valley.items()
        if level <= (1 - PROMINENCE) * heights[node]
        and heights[node] >= LOWEST
        and beside[node] == rank[node]
    ]
    return [stress.spot(node) for node in sorted(peaks, key=lambda n: -rank[n])[:MOST_SPOTS]]


def neighbourhood(grid: Grid, nodes: Indices | int, rings: int = 2) -> Indices:
    """A mask of the cells at some nodes, and of those that touch them."""
    is_near = np.zeros(len(grid.points), dtype=bool)
    is_near[nodes] = True
    for _ in range(rings - 1):
        is_near = grid.nodes_of(grid.cells_at(is_near))
    return grid.cells_at(is_near)


def followed(stress: NodalStress, grid: Grid, zone: Indices, last: list[int], own: int) -> Spot:
    """Where one of the spots goes within a `zone` of cells, given the `last` nodes of all.

    It crosses no valley, and goes to the highest summit that is nearer to it than to any other
    spot. If there is none it climbs, unless its slope leads to another spot.
    """
    values, start = stress.values, last[own]
    pairs = np.vstack([_steps(shape, cells) for shape, _, cells in grid.blocks(zone)])
    is_high = values >= (1 - PROMINENCE / 2) * values[start]
    hill = connected(pairs[is_high[pairs].all(axis=1)], len(values))
    nodes = np.flatnonzero(hill == hill[start])
    beside = _highest_beside(grid.cells[grid.cells_at(hill == hill[start])], values)
    distances = np.linalg.norm(grid.points[nodes, None] - grid.points[last], axis=2)
    is_own = distances[:, own] <= distances.min(axis=1)
    if len(summits := nodes[is_own & (values[nodes] >= beside[nodes])]):
        return stress.spot(summits[values[summits].argmax()])
    top = values[nodes].argmax()
    return stress.spot(nodes[top] if is_own[top] else start)


def _steps(shape: Shape, cells: Indices) -> Indices:
    """The pairs of nodes that are next to each other along an edge."""
    ends, middles = cells[:, shape.edges], cells[:, shape.corners :, None]
    return np.stack(np.broadcast_arrays(ends, middles), axis=-1).reshape(-1, 2)


def _highest_beside(cells: Indices, values: Floats) -> Floats:
    """At each node, the highest value in any of these cells that has it."""
    highest = np.where(cells == NO_NODE, -np.inf, values[cells]).max(axis=1)
    cell, node = sparse.coo_array(incidence(cells, len(values))).coords
    beside = np.full(len(values), -np.inf)
    np.maximum.at(beside, node, highest[cell])
    return beside


def _summit(joined: dict[int, int], hill: int) -> int:
    while joined[hill] != hill:
        joined[hill] = joined[joined[hill]]
        hill = joined[hill]
    return hill
