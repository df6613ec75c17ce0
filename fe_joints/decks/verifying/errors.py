"""How much of a quantity's error each quadratic cell is likely to cause.

The error in a linear quantity is the energy product of two errors: that of the solution, and that
of the response to the quantity's own unit load. So it is at most the sum, over the cells, of the
products of their two energy norms (Becker and Rannacher, An Optimal Control Approach to A
Posteriori Error Estimation in Finite Element Methods).
"""

from functools import cached_property

import numpy as np
from scipy import sparse

from fe_joints.arrays import Floats
from fe_joints.decks.refining.shapes import SHAPES
from fe_joints.fem.elements import ELEMENTS
from fe_joints.fem.linear import LinearSystem
from fe_joints.fem.parts import Part
from fe_joints.fem.recovery import Recovery
from fe_joints.fem.solution import Solution

# The strain error along a cell is the Legendre polynomial 6x² - 6x + 1. Its mean square is 1/5 of
# its square at the ends, and 4/45 of the square of its sag.
AT_CORNERS, IN_SAG = 1 / 5, 4 / 45


class CellErrors:
    """Of one solution, from the elastic `system` of its model."""

    def __init__(self, system: LinearSystem, solution: Solution) -> None:
        self.system, self.model, self.solution = system, solution.model, solution
        self.parts = system.structure.parts

    @cached_property
    def norms(self) -> Floats:
        """[error or whole, cell]: the energy norms of the solution. A square is twice an energy."""
        states = self.solution.states
        return self._norms({n: part.elastic_strain(states[n]) for n, part in self.parts.items()})

    def of_load(self, load: Floats) -> Floats:
        """Each cell's part in the work that this load does: in its error, and at most in all."""
        u = self.system.response(load).ravel()
        return self.norms * self._norms({n: p.strain(u[p.dofs]) for n, p in self.parts.items()})

    def of_stress(self, region: str, at_nodes: Floats, components: Floats) -> Floats:
        """The same for a region's nodal stress, weighted by node and by component."""
        part, recovery = self.parts[region], Recovery(self.model, region)
        weights = (at_nodes @ recovery.matrix).reshape(len(part.dofs), -1)
        cells = np.flatnonzero(weights.any(axis=1))
        weights = weights[cells] @ recovery.element.extrapolation * part.softening[cells]
        stress = np.broadcast_to(components @ part.elastic_moduli, part.B.shape[:3])[cells]
        forces = np.einsum("cp,cpk,cpkd->cd", weights, stress, part.B[cells])
        load = np.bincount(part.dofs[cells].ravel(), forces.ravel(), np.prod(self.model.shape))
        return self.of_load(load.reshape(self.model.shape))

    @property
    def sizes(self) -> Floats:
        """Of the square or cube with each cell's area or volume."""
        sizes = np.empty(len(self.model.mesh.cells))
        for region, part in self.parts.items():
            sizes[self.model.mesh.regions[region]] = part.rule.areas.sum(axis=1)
        return sizes ** (1 / self.model.mesh.dimension)

    def stresses(self) -> Floats:
        """Each cell's error as a stress: that along a bar, which would have the same energy."""
        stresses = self.norms[0].copy()
        for region, part in self.parts.items():
            members, modulus = self.model.mesh.regions[region], part.section.hourglass_modulus
            stresses[members] *= np.sqrt(modulus / part.volumes.sum(axis=1))
        return stresses

    def _norms(self, strains: dict[str, Floats]) -> Floats:
        norms = np.empty((2, len(self.model.mesh.cells)))
        for region, strain in strains.items():
            norms[:, self.model.mesh.regions[region]] = self._roughness[region](strain)
        return norms

    @cached_property
    def _roughness(self) -> dict[str, "_Roughness"]:
        return {region: _Roughness(part, region) for region, part in self.parts.items()}


class _Roughness:
    """Two signs of error in a strain: it jumps between cells, and curves where they cannot."""

    def __init__(self, part: Part, region: str) -> None:
        mesh = part.model.mesh
        shape, self.volumes = SHAPES[mesh.type_of(region)], part.volumes.sum(axis=1)
        linear, corners = ELEMENTS[shape.linear], mesh.cells_of(region)[:, : shape.corners]
        self.to_corners = np.linalg.pinv(linear.shape(ELEMENTS[shape.element].points)[0])
        places = mesh.points[corners]
        slopes = linear.shape(linear.nodes.mean(axis=1, keepdims=True))[1][0]
        self.to_gradient = np.linalg.inv(slopes @ places) @ slopes
        self.edges, self.chords = shape.edges, np.diff(places[:, shape.edges], axis=2)
        _, nodes, counts = np.unique(corners.ravel(), return_inverse=True, return_counts=True)
        self.mean = sparse.csr_array((1 / counts[nodes], (nodes, np.arange(corners.size))))
        cells = np.arange(corners.size) // shape.corners
        self.mean_of_cells = sparse.csr_array((1 / counts[nodes], (nodes, cells)))
        self.nodes = nodes.reshape(corners.shape)

        values, vectors = np.linalg.eigh(part.elastic_moduli)
        self.root = vectors * np.sqrt(values.clip(0))[..., None, :]
        self.scale = np.sqrt(part.softening)[..., None]

    def __call__(self, strain: Floats) -> Floats:
        is_uniform = self.root.ndim == 2
        scaled = strain @ self.root if is_uniform else (strain[:, :, None] @ self.root)[:, :, 0]
        own = self.to_corners @ (self.scale * scaled)
        jumps = own - (self.mean @ own.reshape(self.nodes.size, -1))[self.nodes]
        gradients = self.to_gradient @ own
        smooth = self.mean_of_cells @ gradients.reshape(len(own), -1)
        smooth = smooth.reshape(-1, *gradients.shape[1:])
        first, second = self.nodes[:, self.edges.T].swapaxes(0, 1)
        sags = (self.chords @ (smooth[first] - smooth[second]))[:, :, 0] / 8
        squares = AT_CORNERS * (jumps**2).sum(axis=2).mean(axis=1)
        squares += IN_SAG * gradients.shape[1] * (sags**2).sum(axis=2).mean(axis=1)
        return np.sqrt(self.volumes * np.array([squares, (own**2).sum(axis=2).mean(axis=1)]))
