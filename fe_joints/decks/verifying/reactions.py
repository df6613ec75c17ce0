"""The force that each named set of supports applies."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from fe_joints.arrays import Floats
from fe_joints.decks.reading import UserDeck
from fe_joints.decks.reading.supports import Hold
from fe_joints.fem.model import X
from fe_joints.fem.solution import Solution

REDUNDANT = 1e-12  # lets constraints that repeat each other share their force


def reacting_sets(deck: UserDeck) -> list[str]:
    """Those that hold more than a turn or, in a ring, more than the radius."""
    return list(dict.fromkeys(hold.name for hold in _pushing(deck.holds, deck)))


def reactions(solution: Solution, holds: list[Hold], deck: UserDeck) -> dict[str, float]:
    """The size of each resultant. A node that two sets hold the same way counts in both."""
    forces, found = _support_forces(solution, holds), {}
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
    if not (constraints := model.constraints):
        return solution.reaction
    dofs = [model.components * c.nodes + c.components for c in constraints]
    weights = np.concatenate([c.weights / np.abs(c.weights).max() for c in constraints])
    rows = np.repeat(np.arange(len(dofs)), list(map(len, dofs)))
    shape = len(dofs), solution.reaction.size
    C = sparse.csr_array((weights, (rows, np.concatenate(dofs))), shape=shape)
    reaction, is_free = solution.reaction.ravel(), np.ones(model.shape, dtype=bool)
    for support in model.supports:
        is_free[support.nodes, support.component] = False

    # A hanging node's force is known at once, as no other constraint of its kind has that node.
    hangs = np.array([c.name == "hanging" for c in constraints])
    reaction = reaction - reaction[[dofs[k][0] for k in np.flatnonzero(hangs)]] @ C[hangs]
    is_tie = np.array([c.name not in names for c in constraints])[~hangs]
    if is_tie.any():
        folded = sparse.eye_array(shape[1], format="csr")
        own = folded[[dofs[k][0] for k in np.flatnonzero(hangs)]]
        C = C[~hangs] @ (folded - own.T @ C[hangs])
        free = C[:, np.flatnonzero(is_free)]
        # [I Cᵀ; C 0] stays sparse where many constraints share a leader, and C Cᵀ does not.
        blocks = [sparse.eye_array(free.shape[1]), free.T]
        system = sparse.block_array([blocks, [free, -REDUNDANT * sparse.eye_array(len(is_tie))]])
        right = np.append(reaction[is_free.ravel()], np.zeros(len(is_tie)))
        multipliers = splu(system.tocsc()).solve(right)[free.shape[1] :]
        reaction = reaction - (multipliers * is_tie) @ C
    return reaction.reshape(model.shape)
