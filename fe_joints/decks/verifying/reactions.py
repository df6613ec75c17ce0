"""The force that each named set of supports applies."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from fe_joints.arrays import Floats
from fe_joints.decks.reading import UserDeck
from fe_joints.decks.reading.supports import Hold
from fe_joints.decks.refining.refiner import HANGING
from fe_joints.fem.constraints import weight_matrix
from fe_joints.fem.model import X
from fe_joints.fem.solution import Solution

REDUNDANT = 1e-12  # lets constraints that repeat each other share their force


def reacting_sets(deck: UserDeck) -> list[str]:
    """Those that hold more than a turn or, in a ring, more than the radius."""
    return list(dict.fromkeys(hold.name for hold in _pushing(deck.holds, deck)))


def reactions(solution: Solution, holds: list[Hold], deck: UserDeck) -> dict[str, float]:
    """The size of each resultant. A node that two sets hold the same way counts in both."""
    forces, found = _support_forces(solution, holds), dict[str, Floats]()
    for hold in _pushing(holds, deck):
        along = (forces[hold.nodes] * hold.directions).sum(axis=1)
        found[hold.name] = found.get(hold.name, 0.0) + along @ hold.directions
    is_ring = solution.model.is_axisymmetric
    return {name: float(np.linalg.norm(f[X] if is_ring else f)) for name, f in found.items()}


def _pushing(holds: list[Hold], deck: UserDeck) -> list[Hold]:
    turning = [coupling.leaders[1] for coupling in deck.couplings]
    pushing = []
    for hold in holds:
        own = ~np.isin(hold.nodes, turning)
        directions = hold.directions[own]
        is_radial = deck.model.is_axisymmetric and not directions[:, X].any()
        if hold.name in deck.node_sets and own.any() and not is_radial:
            pushing.append(Hold(hold.name, hold.freedom, hold.nodes[own], directions, hold.values))
    return pushing


def _support_forces(solution: Solution, holds: list[Hold]) -> Floats:
    """The nodal reactions, less the forces with which constraints pass them from node to node."""
    model, names = solution.model, {hold.name for hold in holds}
    weights, firsts = weight_matrix(model)
    # A hanging node hands its force to those that it follows.
    hangs = np.array([c.name == HANGING for c in model.constraints], dtype=bool)
    unity = sparse.eye_array(solution.reaction.size, format="csr")
    pivots = sparse.diags_array(1 / weights[hangs][:, firsts[hangs]].diagonal())
    folded = unity - unity[firsts[hangs]].T @ pivots @ weights[hangs]
    reaction = solution.reaction.ravel() @ folded
    is_tie = np.array([c.name not in names for c in model.constraints], dtype=bool)[~hangs]
    if is_tie.any():
        is_free = np.ones(model.shape, dtype=bool)
        for support in model.supports:
            is_free[support.nodes, support.component] = False
        weights = weights[~hangs] @ folded
        free = np.intersect1d(np.flatnonzero(is_free), weights.indices)
        # Least squares for C.T λ = reaction, in a form that stays sparse where C C.T would not.
        C, slack = weights[:, free], -REDUNDANT * sparse.eye_array(len(is_tie))
        system = sparse.block_array([[sparse.eye_array(len(free)), C.T], [C, slack]], format="csc")
        multipliers = splu(system).solve(np.append(reaction[free], 0 * is_tie))[len(free) :]
        reaction -= (multipliers * is_tie) @ weights
    return reaction.reshape(model.shape)
