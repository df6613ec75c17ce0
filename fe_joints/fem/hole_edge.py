"""The stresses on the edge of a round hole in a plane-stress plate, as functions of the angle.

The hoop stress follows from the stretch of the edge and the pressure on it, which are both more
accurate than stresses carried out from inside the cells. Where contact ends, the pressure falls
to zero like a square root and the hoop stress has a cusp that no polynomial follows. There the
square root is fitted to the contact forces and taken out, and only the smooth rest is
interpolated.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial
from scipy.interpolate import CubicSpline

from fe_joints.arrays import Floats
from fe_joints.fem.materials import IN_PLANE
from fe_joints.fem.solution import Solution

SAMPLES = 8  # for each cell
FIT_FROM, FIT_TO = 0.6, 6.0  # cells from the end of contact; nearer ones feel the mesh
REPLACED = 2.5  # cells either side of the end of contact that take the fit
SHORTEST_ARC = 6  # cells; a shorter arc of contact is not fitted
CUBIC_TERMS = 4
FIT_NOISE, RAW_NOISE = 0.012, 1.0  # of the pressure one cell inside the end of contact


@dataclass(frozen=True, eq=False)
class HoleEdge:
    """Values at close `angles` from -pi to pi. `noise` is the stress that the reading may miss.

    `arcs` are the angles between which a pin touches, and `cell` the angle of a cell at their ends.
    """

    angles: Floats
    hoop: Floats
    pressure: Floats
    noise: Floats
    arcs: list[tuple[float, float]]
    cell: float

    @property
    def stress(self) -> Floats:
        """xx, yy and xy at each angle."""
        hoop, radial = _unit_stresses(self.angles)
        return self.hoop[:, None] * hoop - self.pressure[:, None] * radial

    @property
    def stress_noise(self) -> Floats:
        """The noise, as a hoop stress in xx, yy and xy."""
        return self.noise[:, None] * _unit_stresses(self.angles)[0]


def hole_edge(
    solution: Solution,
    region: str,
    hole: str,
    applied: Callable[[Floats], Floats] = np.zeros_like,
) -> HoleEdge:
    """Read the boundary `hole`. Without contact, `applied` gives the pressure at each angle."""
    section = solution.model.sections[region]
    compliance = np.linalg.inv(section.moduli[np.ix_(IN_PLANE, IN_PLANE)])
    cells = _Cells.read(solution, hole, section.thickness or 1.0)
    touched = hole in solution.contacts
    pressure = cells.pressure if touched else applied(cells.angles)
    along, radial = _unit_stresses(cells.angles)
    stretch_per_hoop, stretch_per_radial = (
        ((along @ compliance) * s).sum(1) for s in (along, radial)
    )
    hoop = (cells.strain + stretch_per_radial * pressure) / stretch_per_hoop

    # Cell by cell, the hoop stress follows the pressure; what is left of it is smoother.
    rest = hoop - _half_plane(compliance, cells.angles).real * pressure
    ends = list(cells.contact_ends(compliance, rest))
    steps = np.arange(SAMPLES) / SAMPLES - 0.5
    angles = (cells.angles[:, None] + cells.widths[:, None] * steps).ravel()
    angles = np.sort(_wrapped(np.append(angles, [end.angle for end in ends])))
    smooth, noise = cells.spline(rest)(angles), np.zeros(len(angles))
    arcs = [(a.angle, b.angle) for a, b in zip(ends[::2], ends[1::2], strict=True)]
    if touched:
        within = [(angles - a) % (2 * np.pi) < b - a for a, b in arcs]
        pressure = cells.spline(pressure)(angles).clip(min=0) * (
            np.any(within, axis=0) | cells.tight
        )
    else:
        pressure = applied(angles)
    for end in ends:
        depth = end.side * _wrapped(angles - end.angle)
        near = np.abs(depth) < REPLACED * end.cell
        noise[np.abs(depth) < FIT_TO * end.cell] = end.noise
        if end.fit is not None:
            pressure[near], smooth[near] = end.fit(depth[near])
    hoop = smooth + _half_plane(compliance, angles).real * pressure
    return HoleEdge(angles, hoop, pressure, noise, arcs, max((e.cell for e in ends), default=0.0))


@dataclass(frozen=True)
class _End:
    """Contact lies at greater angles for `side` 1, and at smaller ones for -1.

    `fit` gives the pressure and the rest of the hoop stress at an angular depth into contact.
    """

    angle: float
    side: int
    cell: float
    noise: float
    fit: Callable[[Floats], tuple[Floats, Floats]] | None = None


@dataclass(frozen=True, eq=False)
class _Cells:
    """The edges of a hole by rising angle, with the mean hoop strain and pressure of each."""

    angles: Floats
    widths: Floats
    strain: Floats
    pressure: Floats

    @classmethod
    def read(cls, solution: Solution, hole: str, thickness: float) -> "_Cells":
        mesh = solution.model.mesh
        nodes, edges = np.unique(mesh.boundaries[hole], return_inverse=True)
        points, moves = mesh.points[nodes] @ [1, 1j], solution.displacement[nodes] @ [1, 1j]
        start, end = points[edges[:, 0]], points[edges[:, 1]]
        centre = np.average((start + end) / 2, weights=np.abs(end - start))
        turns = np.angle((start - centre) / (end - centre))
        angles = np.angle((start + end) / 2 - centre)
        strain = ((moves[edges[:, 1]] - moves[edges[:, 0]]) / (end - start)).real

        forces = np.zeros(len(points))
        if contact := solution.contacts.get(hole):
            forces[np.searchsorted(nodes, contact.nodes)] = contact.forces
        # Two edges share the force at a corner node in proportion to their lengths.
        shared = np.bincount(edges[:, :2].ravel(), np.repeat(turns, 2), len(points))
        per_angle = (forces[edges[:, :2]] / shared[edges[:, :2]]).sum(axis=1)
        per_angle += forces[edges[:, 2:]].sum(axis=1) / turns
        pressure = per_angle / (np.abs(start - centre) * thickness)
        return cls(*(values[np.argsort(angles)] for values in (angles, turns, strain, pressure)))

    @property
    def tight(self) -> bool:
        """Whether the pin touches all the way round."""
        return bool(self.pressure.all())

    def spline(self, values: Floats) -> CubicSpline:
        closed = np.append(self.angles, self.angles[0] + 2 * np.pi)
        return CubicSpline(closed, np.append(values, values[0]), bc_type="periodic")

    def contact_ends(self, compliance: Floats, rest: Floats) -> Iterator[_End]:
        """The start and then the end of each arc of contact."""
        touching, count = self.pressure > 0, len(self.angles)
        for first in np.flatnonzero(touching & ~np.roll(touching, 1)):
            length = int(np.roll(touching, -first).argmin())
            arc = (first + np.arange(length)) % count
            turn = 2 * np.pi * (arc[-1] < first)
            yield self._end(arc, self.angles[first], 1, compliance, rest)
            yield self._end(arc[::-1], self.angles[arc[-1]] + turn, -1, compliance, rest)

    def _end(self, arc: Floats, angle: float, side: int, compliance: Floats, rest: Floats) -> _End:
        """`arc` lists the touching cells from this end, whose first cell lies at `angle`."""
        cell, pressure = self.widths[arc[0]], self.pressure
        unfitted = _End(angle - side * cell / 4, side, cell, RAW_NOISE * pressure[arc[:2]].max())
        if len(arc) < SHORTEST_ARC:
            return unfitted
        on_arc = np.isin(np.arange(len(pressure)), arc)
        for _ in range(3):  # the weights move with the end, so that no cell joins in a jump
            depth = side * _wrapped(self.angles - angle)
            weights = _window(depth / cell) * on_arc * (depth > 0)
            if np.count_nonzero(weights) < CUBIC_TERMS:  # the cells grow quickly from here
                return unfitted
            in_cells = Polynomial.fit(depth, pressure**2, 3, [-cell, cell], w=weights)
            squared = Polynomial(in_cells.coef / cell ** np.arange(CUBIC_TERMS))
            roots = np.asarray(squared.roots(), dtype=complex)
            root = complex(roots[np.abs(roots).argmin()])
            if root.imag or abs(root) > 1.5 * cell or squared.deriv()(root.real) <= 0:
                return unfitted
            angle += side * root.real
        strength = squared(Polynomial([root.real, 1])) // Polynomial([0, 1])

        def beyond(depth: Floats) -> Floats:
            """The square root that anisotropy puts in the hoop stress past the end of contact."""
            coupling = side * _half_plane(compliance, angle + side * depth).imag
            slope = strength.deriv()(0) / (2 * strength(0))
            return coupling * np.sqrt(strength(0) * (-depth).clip(min=0)) * (1 + slope * depth)

        depth = side * _wrapped(self.angles - angle)
        smooth = Polynomial.fit(
            depth, rest - beyond(depth), 3, [-cell, cell], w=_window(depth / cell)
        )

        def fit(depth: Floats) -> tuple[Floats, Floats]:
            pressure = np.sqrt(depth.clip(min=0) * strength(depth).clip(min=0))
            return pressure, smooth(depth) + beyond(depth)

        return _End(angle, side, cell, FIT_NOISE * np.sqrt(strength(0) * cell), fit)


def _window(cells: Floats) -> Floats:
    distance = np.abs(cells)
    return (distance - FIT_FROM).clip(0, 1) * (FIT_TO - distance).clip(min=0) ** 2


def _half_plane(compliance: Floats, angles: Floats) -> Floats:
    """The product of the characteristic roots in the axes of the edge; -1 if isotropic.

    On a half-plane its real part is the surface stress per pressure, and its imaginary part that
    per Hilbert transform of the pressure.
    """
    (a11, a12, a16), (_, a22, a26), (_, _, a66) = compliance / compliance[0, 0]
    roots = np.roots([a11, -2 * a16, 2 * a12 + a66, -2 * a26, a22])
    mu, c, s = roots[roots.imag > 0, None], np.cos(angles), np.sin(angles)
    return ((mu * s + c) / (s - mu * c)).prod(axis=0)


def _unit_stresses(angles: Floats) -> tuple[Floats, Floats]:
    """A unit hoop stress and a unit radial stress, as xx, yy and xy."""
    c, s = np.cos(angles), np.sin(angles)
    return np.column_stack([s * s, c * c, -s * c]), np.column_stack([c * c, s * s, s * c])


def _wrapped(angles: Floats) -> Floats:
    return (angles + np.pi) % (2 * np.pi) - np.pi
