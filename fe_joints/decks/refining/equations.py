"""Equations that are written node by node over a face, and so hold at its new nodes too."""

from dataclasses import dataclass, replace

import numpy as np

from fe_joints.arrays import Indices
from fe_joints.decks.refining.faces import connected
from fe_joints.decks.refining.grid import Grid
from fe_joints.decks.refining.sets import Span, Topology
from fe_joints.errors import InputError
from fe_joints.fem.mesh import NO_NODE
from fe_joints.fem.model import Constraint

DIGITS = 9


@dataclass(frozen=True, eq=False)
class FaceEquation:
    """The `pattern` holds at every node of the `span`, which takes the place of its `NO_NODE`."""

    pattern: Constraint
    span: Span

    def at_new_nodes(self, grid: Grid) -> list[Constraint]:
        nodes = self.pattern.nodes
        return [
            replace(self.pattern, nodes=np.where(nodes == NO_NODE, node, nodes))
            for node in self.span.new_nodes(grid).tolist()
        ]


def face_equations(
    equations: list[Constraint], topology: Topology
) -> tuple[list[FaceEquation], Indices]:
    """Those that make a face move as one, or say the same of each of its nodes.

    The nodes of the rest come second: they stay points, unless they cover a side.
    """
    found, rest = _moving_as_one(equations, topology)
    alike: dict[object, list[Constraint]] = {}
    for equation in rest:
        nodes = np.where(equation.nodes == equation.nodes[0], NO_NODE, equation.nodes)
        factors = np.append(equation.weights, equation.value) / equation.weights[0]
        key = *nodes.tolist(), *equation.components.tolist(), *factors.round(DIGITS).tolist()
        alike.setdefault(key, []).append(equation)
    points = []
    for first, *others in alike.values():
        pattern = replace(
            first, nodes=np.where(first.nodes == first.nodes[0], NO_NODE, first.nodes)
        )
        if others:
            nodes = np.unique([equation.nodes[0] for equation in (first, *others)])
            found.append(FaceEquation(pattern, topology.span(nodes)))
        points.append(replace(first, nodes=first.nodes[(pattern.nodes != NO_NODE) | (not others)]))

    tied = np.concatenate([np.empty(0, dtype=int), *(equation.nodes for equation in points)])
    sides = topology.own_sides[topology.outline]
    if len(covered := sides[topology.within(sides, tied)]):
        name = next(equation.name for equation in points if covered[0, 0] in equation.nodes)
        raise InputError(
            f"{name}: these equations tie a face to other nodes one by one, as periodic or "
            "unmatched meshes do. What they mean for the new nodes of a finer mesh is not known."
        )
    return found, tied


def _moving_as_one(
    equations: list[Constraint], topology: Topology
) -> tuple[list[FaceEquation], list[Constraint]]:
    """Chains of u_a = u_b that take in an edge, and the equations that are no part of one."""
    found, taken = [], set[Constraint]()
    for component in range(3):
        equal = [
            e
            for e in equations
            if e.components.tolist() == [component] * 2 and not (e.value or e.weights.sum())
        ]
        if not equal:
            continue
        pairs = np.array([equation.nodes for equation in equal])
        chain = connected(pairs, len(topology.base.points))
        first, second = chain[topology.edges[:, :2].T]
        for number in np.unique(first[first == second]):
            own = [equal[k] for k in np.flatnonzero(chain[pairs[:, 0]] == number)]
            pattern = replace(own[0], nodes=np.array([NO_NODE, own[0].nodes[1]]))
            found.append(FaceEquation(pattern, topology.span(np.flatnonzero(chain == number))))
            taken.update(own)
    return found, [equation for equation in equations if equation not in taken]
