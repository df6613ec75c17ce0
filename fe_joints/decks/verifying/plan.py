"""How many meshes a deck gets, how large each may be, and which cells are halved for it."""

from dataclasses import dataclass

import numpy as np

from fe_joints.arrays import Floats, Indices
from fe_joints.decks.refining.grid import Grid

# By dimension:
HALVINGS = {2: 4, 3: 3}
EVERYWHERE = {2: 20_000, 3: 15_000}  # the unknowns up to which every cell is halved
GROWTH = {2: 6_000, 3: 12_000}  # the unknowns that a mesh may add, besides those at the hot spots
SOLID_GROWTH = 0.2  # or, if it is more, this share of a solid's first quadratic mesh
ENOUGH = 1e-3  # the sum of the relative errors that cells may leave without being halved
MOST_HALVINGS = 12


@dataclass(frozen=True)
class Plan:
    """`unknowns` are those of the user's cells, once they are quadratic."""

    dimension: int
    unknowns: int

    @property
    def halvings(self) -> int:
        return HALVINGS[self.dimension]

    def growth(self, halving: int, unknowns: int) -> int:
        """What this halving may add. Each that a tolerance asks for may double the mesh."""
        everywhere = unknowns * 2**self.dimension
        if everywhere <= EVERYWHERE[self.dimension]:
            return everywhere - unknowns
        if halving > self.halvings:
            return unknowns if self.dimension == 2 else unknowns // 2
        return int(max(GROWTH[self.dimension], (self.dimension - 2) * SOLID_GROWTH * self.unknowns))

    def marked(self, grid: Grid, zones: Indices, errors: Floats) -> Indices:
        """The `zones`, and as many of the cells with the largest `errors` as are worth it."""
        halving, unknowns = grid.level.max() + 1, grid.points.size
        if unknowns * 2**self.dimension <= EVERYWHERE[self.dimension]:
            return np.ones(len(zones), dtype=bool)
        zones = grid.balanced(zones)
        order = np.argsort(np.where(zones, 0.0, -errors))[: np.count_nonzero(~zones)]
        enough = ENOUGH / 4 ** max(halving - self.halvings, 0)
        worth = np.count_nonzero((errors * ~zones)[order[::-1]].cumsum() > enough)
        most = self.growth(halving, unknowns) * len(zones) / (unknowns * (2**self.dimension - 1))
        count = int(min(most, float(worth)))
        while True:  # the cells that keep the mesh in balance count too
            marked = zones.copy()
            marked[order[:count]] = True
            marked = grid.balanced(marked)
            if marked.sum() - zones.sum() <= most:
                return marked
            count = int(0.7 * count)
