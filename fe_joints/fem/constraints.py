"""Linear constraints, solved for one displacement each by Gauss's elimination."""

import numpy as np
from scipy import sparse

from fe_joints.arrays import Floats, Indices
from fe_joints.errors import MeshError
from fe_joints.fem.model import Constraint, Model

CANCELLED = 1e-10  # a sum this far below its parts is zero
PIVOT = 1e-4  # the least share of the largest weight, for the term that gives way
ONE = -1  # stands for a displacement of 1, so that a constant is a term like the rest

Terms = dict[int, float]  # weights, by displacement


def eliminate(
    model: Model, held: Floats, prescribed: Floats
) -> tuple[Indices, sparse.csr_array, Floats]:
    """The displacements that go, a matrix and their offsets: u[gone] = (matrix @ u)[gone] + offset.

    The matrix reads only displacements that stay and are not `held`. A constraint that follows from
    the others is dropped.
    """
    weights, firsts = weight_matrix(model)
    # Most give a displacement that no other has, as for a hanging node. Those are solved at once.
    pivots = weights[np.arange(len(firsts)), firsts]
    is_alone = np.bincount(weights.indices, minlength=held.size)[firsts] == 1
    is_alone &= ~held.flat[firsts] & (np.abs(pivots) >= PIVOT)
    rest = [each for each, alone in zip(model.constraints, is_alone, strict=True) if not alone]
    gone, matrix, offsets = _one_by_one(rest, held, prescribed)

    stays, constant = ~held.ravel(), prescribed.ravel().copy()
    stays[gone], stays[firsts[is_alone]], constant[gone] = False, False, offsets
    own = np.flatnonzero(is_alone)
    values = np.array([c.value and c.value / np.abs(c.weights).max() for c in model.constraints])
    places = firsts[own], np.arange(len(own))
    solved = sparse.csr_array((1 / pivots[own], places), shape=(held.size, len(own)))
    offsets = np.append(offsets, (values[own] - weights[own] @ constant) / pivots[own])
    matrix -= solved @ weights[own] @ (sparse.diags_array(1.0 * stays) + matrix)
    return np.append(gone, firsts[own]), matrix, offsets


def weight_matrix(model: Model) -> tuple[sparse.csr_array, Indices]:
    """A row for each constraint, whose largest weight is 1, and the displacement of its first."""
    constraints, size = model.constraints, model.shape[0] * model.components
    if not constraints:
        return sparse.csr_array((0, size)), np.empty(0, dtype=int)
    dofs = model.components * np.concatenate([c.nodes for c in constraints])
    dofs += np.concatenate([c.components for c in constraints])
    weights = np.concatenate([c.weights for c in constraints])
    counts = np.array([len(c.weights) for c in constraints])
    rows, starts = np.repeat(np.arange(len(counts)), counts), counts.cumsum() - counts
    weights = weights / np.maximum.reduceat(np.abs(weights), starts)[rows]
    return sparse.csr_array((weights, (rows, dofs)), shape=(len(counts), size)), dofs[starts]


def _one_by_one(
    constraints: list[Constraint], held: Floats, prescribed: Floats
) -> tuple[Indices, sparse.csr_array, Floats]:
    supported = np.flatnonzero(held).tolist()
    known: dict[int, Terms] = {dof: {ONE: float(prescribed.flat[dof])} for dof in supported}
    gone = []
    for constraint in constraints:
        dofs = held.shape[1] * constraint.nodes + constraint.components
        given = [*zip(dofs.tolist(), constraint.weights.tolist(), strict=True)]
        terms = _substituted([*given, (ONE, -constraint.value)], known)
        if sizes := {dof: abs(weight) for dof, weight in terms.items() if dof != ONE}:
            least = PIVOT * max(sizes.values())
            gone.append(next(dof for dof, size in sizes.items() if size >= least))
            pivot = terms.pop(gone[-1])
            known[gone[-1]] = {dof: -weight / pivot for dof, weight in terms.items()}
        elif terms:
            raise MeshError(f"{constraint.name}: contradicts the supports or other constraints.")

    for dof in reversed(gone):
        known[dof] = _substituted([*known[dof].items()], known)
    offsets = np.array([known[dof].pop(ONE, 0.0) for dof in gone])
    entries = [(dof, *term) for dof in gone for term in known[dof].items()]
    rows, columns, weights = np.reshape(entries, (-1, 3)).T
    places = rows.astype(int), columns.astype(int)
    matrix = sparse.csr_array((weights, places), shape=(held.size, held.size))
    return np.array(gone, dtype=int), matrix, offsets


def _substituted(given: list[tuple[int, float]], known: dict[int, Terms]) -> Terms:
    """The same sum, in displacements that are not `known`."""
    terms: Terms = {}
    while given:
        for dof, weight in given:
            total = terms.get(dof, 0.0) + weight
            terms[dof] = total if abs(total) > CANCELLED * abs(weight) else 0.0
        replaced = [(dof, terms.pop(dof)) for dof in list(terms) if dof in known]
        given = [(other, w * share) for dof, w in replaced for other, share in known[dof].items()]
    return {dof: weight for dof, weight in terms.items() if weight}
