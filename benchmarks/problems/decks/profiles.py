"""Parts of random proportions, in a deck's axes: y runs along the pull, and x is any radius."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.random import Generator

from analytic.williams import Wedge, singular_exponent
from fe_joints.arrays import Floats

State = Literal["stress", "strain", "axisymmetric"]
Point = tuple[float, float]
X, Y = 0, 1
ON_EDGE = 1e-6


@dataclass(frozen=True)
class Edge:
    """It runs from `start` to the next edge's start: straight, or as a quarter of an ellipse."""

    start: Point
    name: str = ""
    centre: Point | None = None


@dataclass(frozen=True)
class Profile:
    """An outline that runs anticlockwise, then any holes. Its width is about 1.

    `held` gives the fixed components and `pressures` the load of each named edge. `force` presses
    down on one corner. `singular` has the exponent of each point where stress is infinite.
    """

    state: State
    nu: float
    loops: Sequence[Sequence[Edge]]
    held: Mapping[str, Sequence[int]]
    probe: Point
    pressures: Mapping[str, float] = field(default_factory=dict)
    force: tuple[Point, float] | None = None
    singular: Mapping[Point, float] = field(default_factory=dict)
    E: float = 200e3

    @property
    def is_ring(self) -> bool:
        return self.state == "axisymmetric"

    def ends(self, name: str) -> tuple[Edge, Floats, Floats]:
        pairs = (pair for loop in self.loops for pair in _with_next(loop))
        edge, following = next(pair for pair in pairs if pair[0].name == name)
        return edge, np.array(edge.start), np.array(following.start)

    def arcs(self) -> Iterator[tuple[Point, Floats]]:
        """The centre and the half-axes of each."""
        for loop in self.loops:
            for edge, following in _with_next(loop):
                if edge.centre:
                    yield edge.centre, np.abs(np.subtract(edge.start, following.start))

    def lies_on(self, name: str, points: Floats) -> Any:
        """Which of these points lie on a named edge. A named arc is part of a circle."""
        edge, start, end = self.ends(name)
        if edge.centre is None:
            along = ((points - start) @ (end - start) / np.sum((end - start) ** 2)).clip(0, 1)
            return np.hypot(*(points - start - along[:, None] * (end - start)).T) < ON_EDGE
        radius = np.hypot(*(start - edge.centre))
        return np.abs(np.hypot(*(points - edge.centre).T) - radius) < ON_EDGE

    def draw(self, occ: Any) -> int:
        """The true geometry, as a surface in gmsh."""
        wires = []
        for loop in self.loops:
            tags, curves = {edge: occ.addPoint(*edge.start, 0) for edge in loop}, []
            for edge, following in _with_next(loop):
                if edge.centre is None:
                    curves.append(occ.addLine(tags[edge], tags[following]))
                    continue
                centre = occ.addPoint(*edge.centre, 0)
                radii = [np.hypot(*np.subtract(e.start, edge.centre)) for e in (edge, following)]
                if np.isclose(*radii):
                    curves.append(occ.addCircleArc(tags[edge], centre, tags[following]))
                else:
                    major = tags[edge if radii[0] > radii[1] else following]
                    curves.append(occ.addEllipseArc(tags[edge], centre, major, tags[following]))
                occ.remove([(0, centre)])
            wires.append(occ.addCurveLoop(curves))
        return occ.addPlaneSurface(wires)


def _with_next(loop: Sequence[Edge]) -> list[tuple[Edge, Edge]]:
    return list(zip(loop, [*loop[1:], loop[0]], strict=True))


def _rollers(state: State, bore: float = 0.0) -> dict[str, list[int]]:
    """On both lines of symmetry. A bore is free."""
    return {"BOTTOM": [Y]} | ({} if bore and state == "axisymmetric" else {"LEFT": [X]})


def _bore(rng: Generator, state: State) -> float:
    return rng.uniform(0.2, 0.6) if state == "axisymmetric" and rng.random() < 0.6 else 0.0


def holed(state: State, nu: float, a: float, b: float, length: float) -> Profile:
    """A quarter of a strip or a bar, with a hole or a cavity of half-axes a across and b along."""
    edges = [Edge((a, 0), "BOTTOM"), Edge((1, 0)), Edge((1, length), "TOP")]
    edges += [Edge((0, length), "LEFT"), Edge((0, b), centre=(0, 0))]
    return Profile(state, nu, [edges], _rollers(state), ((1 + a) / 2, b), {"TOP": -100.0})


def hole(rng: Generator, state: State, nu: float) -> Profile:
    """Round or elliptical. A plane part may have a whole hole off its centre line instead."""
    a, length = rng.uniform(0.15, 0.5), rng.uniform(1.5, 2.5)
    if state == "axisymmetric" or rng.random() < 0.7:
        return holed(state, nu, a, a * rng.choice([1, rng.uniform(0.6, 1.5)]), length)
    x, y, r = rng.uniform(0.4, 0.6), length / 2, a / 2
    rim = [Edge(p, centre=(x, y)) for p in [(x + r, y), (x, y + r), (x - r, y), (x, y - r)]]
    loops = [_box(0, length), rim]
    return Profile(state, nu, loops, _rollers(state), (x + r, y + 1.5 * r), {"TOP": -100.0})


def thick_wall(state: State, nu: float, bore: float) -> Profile:
    """Lamé's cylinder or sphere under internal pressure."""
    edges = [Edge((bore, 0), "BOTTOM"), Edge((1, 0), centre=(0, 0)), Edge((0, 1), "LEFT")]
    edges.append(Edge((0, bore), "BORE", (0, 0)))
    probe = 0.4 * (1 + bore), 0.3 * (1 + bore)
    return Profile(state, nu, [edges], _rollers(state), probe, {"BORE": 100.0})


def vessel(rng: Generator, state: State, nu: float) -> Profile:
    return thick_wall(state, nu, rng.uniform(0.3, 0.7))


def _stepped(
    state: State, nu: float, bore: float, step: list[Edge], singular: dict[Point, float]
) -> Profile:
    """A bar whose right side follows `step`, from its full width to its last point."""
    x, y = step[-1].start
    edges = [Edge((bore, 0), "BOTTOM"), Edge((bore + 1, 0)), *step]
    edges += [Edge((x, y + 1), "TOP"), Edge((bore, y + 1), "LEFT")]
    held, probe = _rollers(state, bore), (bore + 0.3, y)
    return Profile(state, nu, [edges], held, probe, {"TOP": -100.0}, singular=singular)


def fillet(rng: Generator, state: State, nu: float) -> Profile:
    bore, depth, y = _bore(rng, state), rng.uniform(0.3, 0.55), rng.uniform(0.7, 1.2)
    x, r = bore + 1 - depth, depth * rng.uniform(0.25, 0.75)
    step = [Edge((bore + 1, y)), Edge((x + r, y), centre=(x + r, y + r)), Edge((x, y + r))]
    return _stepped(state, nu, bore, step, {})


def corner(rng: Generator, state: State, nu: float) -> Profile:
    """A shoulder or a V-notch, with 225° to 330° of material round its root."""
    bore, depth, y = _bore(rng, state), rng.uniform(0.25, 0.5), rng.uniform(0.9, 1.3)
    root = bore + 1 - depth, y
    if rng.random() < 0.5:
        angle = np.radians(rng.choice([270, rng.uniform(225, 270)]))
        step = [Edge((bore + 1, y - depth / np.tan(angle - np.pi))), Edge(root)]
    else:
        angle = np.radians(rng.uniform(250, 330))
        flank = depth * np.tan(np.pi - angle / 2)
        step = [Edge((bore + 1, y - flank)), Edge(root), Edge((bore + 1, y + flank))]
    half = Wedge(1.0, nu, angle / 2)
    return _stepped(state, nu, bore, step, {root: singular_exponent(half, half, plane_strain=True)})


def _box(left: float, length: float) -> list[Edge]:
    corners = [(left, 0.0), (left + 1, 0.0), (left + 1, length), (left, length)]
    return list(map(Edge, corners, ["BOTTOM", "RIGHT", "TOP", "LEFT"]))


def clamp(rng: Generator, state: State, nu: float) -> Profile:
    """A block built in at its foot, and pulled, or bent by a pressure on its side."""
    bore, length = _bore(rng, state), rng.uniform(1.2, 3)
    block, ground = Wedge(1.0, nu, np.pi / 2), Wedge(1e9, nu, np.pi)
    exponent = singular_exponent(block, ground, plane_strain=state != "stress")
    feet = [(bore + 1, 0.0)] + ([] if state == "axisymmetric" and not bore else [(bore, 0.0)])
    load = {"TOP": -100.0} if rng.random() < 0.5 else {"RIGHT": 10.0}
    held, probe = {"BOTTOM": [X, Y]}, (bore + 0.8, 0.5)
    singular = dict.fromkeys(feet, exponent)
    return Profile(state, nu, [_box(bore, length)], held, probe, load, singular=singular)


def point_load(rng: Generator, state: State, nu: float) -> Profile:
    """Flamant's line load on a block, or Boussinesq's point load on the axis of a cylinder."""
    length = rng.uniform(0.8, 1.5)
    edges, at = _box(0, length), (0.0, length)
    if state != "axisymmetric":
        edges.insert(3, Edge(at := (rng.uniform(0.3, 0.7), length)))
    singular = {at: 2.0 if state == "axisymmetric" else 1.0}
    probe = 0.4, 0.4 * length
    return Profile(state, nu, [edges], _rollers(state), probe, {}, (at, 100.0), singular)


PLANE: list[State] = ["stress", "strain"]
ANY: list[State] = [*PLANE, "axisymmetric"]
KINDS: dict[str, tuple[Callable[[Generator, State, float], Profile], list[State]]] = {
    "hole": (hole, PLANE),
    "cavity": (hole, ["axisymmetric"]),
    "vessel": (vessel, ANY),
    "fillet": (fillet, ANY),
    "corner": (corner, ANY),
    "clamp": (clamp, ANY),
    "point-load": (point_load, ANY),
}
