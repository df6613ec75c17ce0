"""How far CalculiX's solution of a model lies from ours.

Each difference is the largest anywhere in a set of values, over the largest of our values there.
"""

from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import KDTree

from benchmarks.calculix.results import as_calculix_samples
from benchmarks.calculix.runner import run
from fe_joints.arrays import Floats, Indices
from fe_joints.decks import build_deck
from fe_joints.decks.pairs import with_penalty
from fe_joints.decks.topology import Numbering
from fe_joints.fem.explicit import solve_explicit
from fe_joints.fem.interpolation import interpolation_matrix
from fe_joints.fem.loads import external_force
from fe_joints.fem.materials import XX, XY, XZ, YY, YZ, ZZ
from fe_joints.fem.model import Constraint, Explicit, Model, X, Y, Z
from fe_joints.fem.parts import Part
from fe_joints.fem.recovery import Recovery
from fe_joints.fem.static import solve_static

TOLERANCE = 0.005  # of displacements and reactions
STRESS_TOLERANCE = 0.01
MID_PLANE = 0.1  # how unequal the distances from the two plates may be there, over their sum

Resultants = dict[tuple[str, int], float]  # by support or hole, and component


@dataclass(frozen=True)
class Differences:
    displacement: float
    reaction: float
    stresses: dict[str, float]

    @property
    def acceptable(self) -> bool:
        """False for NaN too."""
        overall = self.displacement <= TOLERANCE and self.reaction <= TOLERANCE
        return overall and all(value <= STRESS_TOLERANCE for value in self.stresses.values())


def compare(model: Model) -> Differences:
    """Solve a model in both programs, with CalculiX's bricks and contact for solids that touch."""
    theirs = run(deck := build_deck(model))
    if model.pairs:
        pairs = [replace(pair, counts_open_slip=True) for pair in with_penalty(model).pairs]
        model = with_twenty_nodes(replace(model, pairs=pairs))
    if isinstance(model.procedure, Explicit):
        motion = solve_explicit(model, frames=1)
        displacement, states = motion.displacements[-1], motion.states()[-1]
        forces = {key: history[-1] for key, history in motion.reactions.items()}
    else:
        solution = solve_static(model)
        displacement, states = solution.displacement, solution.states
        reaction = solution.reaction.copy()
        for contact in solution.contacts.values() if not model.pairs else ():
            reaction[contact.nodes] += contact.vectors
        forces = _resultants(model, reaction)

    their_forces = _resultants(model, theirs.reaction)
    sampled = {name: as_calculix_samples(model.element, s.stress) for name, s in states.items()}
    our_stresses = _readings(model, sampled)
    their_stresses = _readings(model, theirs.stresses)
    pull = np.abs(external_force(model)[:, X]).sum() / 2  # the scale, if the supports carry nothing
    shared = np.unique(deck.numbering.cells)
    apart = np.linalg.norm((theirs.displacement - displacement)[shared], axis=1)
    return Differences(
        float(apart.max() / np.linalg.norm(displacement[shared], axis=1).max()),
        difference([pull, *forces.values()], [pull, *(their_forces[key] for key in forces)]),
        {name: difference(ours, their_stresses[name]) for name, ours in our_stresses.items()},
    )


def with_twenty_nodes(model: Model) -> Model:
    """Our 27-node bricks as the deck's: the centres of cells and faces follow the other nodes."""
    numbering, constraints = Numbering(model), []
    linked = {(node, link.component) for link in model.links for node in link.nodes.tolist()}
    for centre in np.flatnonzero(numbering.nodes[0] == 0).tolist():
        shares = numbering.filling[[centre]]
        nodes, weights = np.append(centre, shares.indices), np.append(-1, shares.data)
        free = (k for k in (X, Y, Z) if (centre, k) not in linked)
        constraints += [Constraint("centre", nodes, np.full_like(nodes, k), weights) for k in free]
    return replace(model, constraints=constraints)


def difference(ours: ArrayLike, theirs: ArrayLike) -> float:
    return float(np.abs(np.subtract(theirs, ours)).max() / np.abs(ours).max())


def _resultants(model: Model, reaction: Floats) -> Resultants:
    """The force of each support, and that of a pin on each hole."""
    places = [(support.name, support.nodes, support.component) for support in model.supports]
    for hole in _holes(model):
        places += [(hole, model.mesh.nodes(hole), component) for component in (X, Y)]
    return {(name, k): float(reaction[nodes, k].sum()) for name, nodes, k in places}


def _holes(model: Model) -> list[str]:
    return [name for name in model.mesh.boundaries if "_hole_" in name]


def _readings(model: Model, stresses: dict[str, Floats]) -> dict[str, Floats]:
    """The stresses that are not singular: in a shank, round each hole, or along a bondline."""
    if model.pairs:
        return {"shank": _shank_tension(model, stresses["bolt"])}
    if holes := _holes(model):
        return {"hoop": np.concatenate([_hoop(model, stresses, hole) for hole in holes])}
    nodal = Recovery(model, "adhesive")(stresses["adhesive"])
    if model.mesh.dimension == 3:
        stress = nodal[model.mesh.nodes_at(y=0, within="adhesive", z=0)]
        return {"shear": stress[:, XZ], "peel": stress[:, ZZ]}
    if model.element == "tri6":
        stress = nodal[_mid_plane(model)]
        return {"shear": stress[:, XY], "peel": stress[:, YY]}
    x, y = model.mesh.points[model.mesh.nodes("adhesive")].T
    mirrored = y.min() < 0 and not np.isclose(y, 0).any()  # two bondlines, of which one will do
    upper = y[y > 0] if mirrored else y
    middle = (upper.min() + upper.max()) / 2
    points = np.column_stack(np.broadcast_arrays(np.unique(x), middle))
    stress = interpolation_matrix(model, points, "adhesive") @ nodal
    return {"shear": stress[:, YZ if model.components == 3 else XY], "peel": stress[:, YY]}


def _shank_tension(model: Model, stress: Floats) -> Floats:
    """The mean stress along the bolt, between its head and its nut."""
    mesh, volumes = model.mesh, Part(model, "bolt").volumes
    top, bottom = (mesh.points[mesh.nodes(face)[0], Z] for face in ("head", "nut"))
    z = mesh.centres[mesh.regions["bolt"], Z]
    shank = (bottom < z) & (z < top)
    return np.average(stress[shank, :, ZZ], weights=volumes[shank])


def _mid_plane(model: Model) -> Indices:
    """The nodes of an adhesive of any outline that lie midway between its two plates."""
    mesh = model.mesh
    nodes = mesh.nodes("adhesive")
    regions = sorted(mesh.regions.keys() - {"adhesive"})
    plates = [
        np.concatenate([mesh.nodes(name) for name in plies])
        for _, plies in groupby(regions, key=lambda name: name.partition("_")[0])
    ]
    one, other = (KDTree(mesh.points[plate]).query(mesh.points[nodes])[0] for plate in plates)
    return nodes[np.abs(one - other) < MID_PLANE * (one + other)]


def _hoop(model: Model, stresses: dict[str, Floats], hole: str) -> Floats:
    mesh, nodes = model.mesh, model.mesh.nodes(hole)
    region = next(name for name in mesh.regions if nodes[0] in mesh.nodes(name))
    stress = Recovery(model, region)(stresses[region])[nodes]
    points = mesh.points[nodes]
    spokes = points - (points.min(axis=0) + points.max(axis=0)) / 2
    c, s = spokes.T / np.linalg.norm(spokes, axis=1)
    return s * s * stress[:, XX] + c * c * stress[:, YY] - 2 * s * c * stress[:, XY]
