"""*EQUATION, *RIGID BODY and *COUPLING, as linear constraints."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from fe_joints.arrays import Floats, Indices
from fe_joints.decks.reading.cards import Card, Line, number
from fe_joints.decks.reading.freedoms import Freedoms, freedom_in
from fe_joints.decks.reading.geometry import Geometry
from fe_joints.fem.equations import rigid_modes
from fe_joints.fem.loads import external_force
from fe_joints.fem.model import Constraint, Model, Traction, X


def constraint(name: str, nodes: Indices, weights: Floats, value: float = 0.0) -> Constraint:
    """Σ weights · u = value, with a vector of weights at each node, largest component first."""
    order = np.argsort(-np.abs(weights), axis=1, kind="stable")
    weights = np.take_along_axis(weights, order, axis=1)
    used = weights != 0
    return Constraint(name, nodes[used.nonzero()[0]], order[used], weights[used], value)


def equations(card: Card, freedoms: Freedoms) -> Iterator[Constraint]:
    """A set in the first term gives an equation for each of its nodes."""
    lines = card.lines()
    for head in lines:
        head.numbers(1)
        terms: list[Line] = []
        while len(terms) < head.whole(0) and (line := next(lines, None)):
            starts = range(0, len(line.fields), 3)
            terms += [Line(line.place, line.fields[start : start + 3]) for start in starts]
        if len(terms) != head.whole(0) or any(len(term.fields) < 3 for term in terms):
            raise head.place.error("needs this many terms of a node, a freedom and a factor.")
        nodes, directions = zip(*(freedoms.named(term, 0) for term in terms), strict=True)
        factors = np.array([number(term.text(2), term.place) for term in terms])
        if {len(members) for members in nodes} - {1, len(nodes[0])} or not factors.any():
            raise head.place.error("needs a factor, and sets of one node or as many as the first.")
        weights = np.stack(np.broadcast_arrays(*directions), axis=1) * factors[:, None]
        for row in zip(np.column_stack(np.broadcast_arrays(*nodes)), weights, strict=True):
            yield constraint(str(head.place), *row)


@dataclass(frozen=True, eq=False)
class Coupling:
    """Nodes that follow two `leaders`, the one for its slides and the other for its small turns.

    `freedoms` are those coupled, of 1 to 6. A distributing coupling has a `surface` of faces.
    """

    name: str
    leaders: Indices
    nodes: Indices
    freedoms: set[int]
    surface: str | None = None

    def slides(self, components: int) -> list[int]:
        return [component for component in range(components) if component + 1 in self.freedoms]

    def constraints(self, model: Model) -> list[Constraint]:
        name, leaders, nodes, size = self.name, self.leaders, self.nodes, model.components
        modes = rigid_modes(model, model.mesh.points[nodes] - model.mesh.points[leaders[0]])
        if self.surface is None:
            # [node, component, leader, component]: each node's motion with the leaders'.
            motion = np.pad(modes, [(0, 2 * size - len(modes)), (0, 0), (0, 0)]).transpose(1, 2, 0)
            return [
                constraint(name, np.append(node, leaders), np.vstack([e, -(e @ m).reshape(2, -1)]))
                for node, m in zip(nodes, motion, strict=True)
                for e in np.eye(size)[self.slides(size)]
            ]
        # The leader takes the rigid motion that fits the surface best, weighted by area.
        unit_load = Traction(self.surface, np.eye(size)[X].tolist())
        areas = external_force(replace(model, loads=[unit_load]))[nodes, X]
        inertia = np.einsum("n,anc,bnc->ab", areas, modes, modes)
        fits = np.einsum("ab,n,bnc->anc", np.linalg.pinv(inertia), areas, modes)
        own = np.eye(2 * size).reshape(-1, 2, size)
        return [
            constraint(name, np.append(leaders, nodes), np.vstack([own[mode], -fits[mode]]))
            for mode, freedom in enumerate((1, 2, 6) if size == 2 else range(1, 7))
            if freedom in self.freedoms
        ]


def coupling(card: Card, freedoms: Freedoms, geometry: Geometry) -> Coupling:
    """That of a *RIGID BODY or a *COUPLING."""
    place, options = card.place, card.options
    if geometry.is_ring:
        raise place.error(f"*{card.keyword} is not supported with axisymmetric elements.")
    leader = freedoms.nodes.one(card["REFNODE"], place)
    leaders = np.array([leader, freedoms.turning[leader]])
    nodes = np.setdiff1d(_followers(card, geometry), leaders)
    if len(nodes) == 0:
        raise place.error("couples no node.")
    found = Coupling(str(place), leaders, nodes, _coupled(next(iter(options.values()), card)))
    if "DISTRIBUTING" not in options:
        return found
    options["DISTRIBUTING"].choice("WEIGHTINGMETHOD", ["UNIFORM"])
    size = freedoms.components
    if card["SURFACE"] not in geometry.boundaries or len(found.slides(size)) < size:
        raise place.error("*DISTRIBUTING needs a surface of faces, and all their displacements.")
    return replace(found, surface=card["SURFACE"])


def _followers(card: Card, geometry: Geometry) -> Indices:
    assembly, place = geometry.assembly, card.place
    if card.keyword == "COUPLING":
        if len(card.options) != 1:
            raise place.error("*COUPLING needs either *KINEMATIC or *DISTRIBUTING.")
        if card["SURFACE"] not in geometry.surfaces:
            raise place.error("the surface '{}' is not defined.", card["SURFACE"])
        return geometry.surfaces[card["SURFACE"]]
    names = [card[key] for key in ("NSET", "TIENSET", "PINNSET") if key in card.parameters]
    nodes = [assembly.nodes.named(name, place) for name in names]
    if "ELSET" in card.parameters or not names:
        nodes.append(assembly.nodes_of(assembly.elements.named(card["ELSET"], place)))
    return np.concatenate(nodes)


def _coupled(card: Card) -> set[int]:
    """The degrees of freedom that the lines of a coupling name. Without lines, it is all."""
    named: set[int] = set()
    for line in card.lines():
        line.numbers(2)
        first, last = freedom_in(line, 0), freedom_in(line, 1, line.text(0))
        named.update(range(min(first, last), max(first, last) + 1))
    return named or set(range(1, 7))
