"""The points and edges of a deck at which elasticity is likely to give no finite stress.

The angles are those of Williams, Stress Singularities Resulting From Various Boundary Conditions
in Angular Corners of Plates in Extension. A face on rollers is a mirror, and doubles the angle.
"""

import numpy as np

from fe_joints.arrays import Floats, Indices
from fe_joints.decks.refining.faces import angle_between
from fe_joints.decks.refining.grid import Grid
from fe_joints.decks.refining.refiner import Refined, Refiner
from fe_joints.decks.refining.sets import lying_on
from fe_joints.decks.refining.sides import unit
from fe_joints.decks.verifying.findings import Cause
from fe_joints.fem.mesh import NO_NODE
from fe_joints.fem.solution import Solution

# A corner must turn further than this, between exact surfaces and between fitted ones.
KINK, FITTED_KINK = np.radians([1, 5])
SKEW = np.radians(20)  # a support that is within this of a side's normal holds it
CLAMPED_CORNER = np.radians(45)  # no sharper one is singular, whatever Poisson's ratio
NEGLIGIBLE = 1e-3  # of all the forces on the model


class Corners:
    """`rows` has the nodes of each cause's points and edges, the strongest cause first.

    `pointed` are the nodes that bear a concentrated force, the largest first. `kinks` are the
    angles by which the boundary turns at each node, where they are too slight to be corners.
    """

    def __init__(self, refiner: Refiner, base: Refined, solution: Solution, loads: Floats) -> None:
        self.refiner, self.points = refiner, base.grid.points
        self.size = base.grid.user.dimension
        self.kinks = np.zeros(len(self.points))
        self._hold()
        self.rows = self._forces(solution, loads) | self._hinges()

    def cause(self, grid: Grid, nodes: Indices, *, every: bool = False) -> Cause | None:
        """The strongest at any of these nodes, or at `every` one of them."""
        for cause, rows in self.rows.items():
            is_on = np.isin(nodes, rows)
            is_on[lying_on(grid.linear[nodes], rows)[0]] = True
            if is_on.all() if every else is_on.any():
                return cause
        return None

    def _hold(self) -> None:
        """Σ d dᵀ over the directions d that are held at each node, and over each whole side."""
        refiner, topology, size = self.refiner, self.refiner.topology, self.size
        axes = np.eye(refiner.deck.model.components)
        held = [(span, hold.directions) for hold, span in refiner.holds]
        for coupling, span in refiner.couplings:
            held += [(span, axes[k]) for k in coupling.slides(size) if not coupling.surface]
        for equation in refiner.equations:
            pattern = equation.pattern
            own = pattern.nodes == NO_NODE
            held.append((equation.span, unit(pattern.weights[own] @ axes[pattern.components[own]])))

        self.at_nodes = np.zeros((len(self.points), size, size))
        self.on_sides = np.zeros((len(topology.sides), size, size))
        self.thin = [refiner.tied_points]
        for span, directions in held:
            d = np.zeros((len(self.points) + 1, size))
            d[span.given] = directions[..., :size]
            sides = np.flatnonzero(topology.within(topology.sides, span.given))
            mean = unit(d[topology.corners[sides]].sum(axis=1))
            self.on_sides[sides] += mean[:, :, None] * mean[:, None]
            d[span.thin] = 0.0
            self.at_nodes += d[:-1, :, None] * d[:-1, None]
            self.thin.append(span.thin)

    def _forces(self, solution: Solution, loads: Floats) -> dict[Cause, Indices]:
        """Concentrated forces, but for any part that goes straight into a held face."""
        applied = np.zeros(loads.shape)
        for load in self.refiner.point_loads:
            applied[load.nodes] += load.value
        thin, borne = np.concatenate(self.thin), np.zeros(loads.shape)
        borne[thin] = solution.reaction[thin]
        nodes = np.flatnonzero((applied + borne).any(axis=1))
        nodes = np.intersect1d(nodes, self.refiner.base.cells)
        forces = (applied + borne)[nodes, : self.size, None]
        sizes = np.linalg.norm(forces - _projector(self.at_nodes[nodes]) @ forces, axis=(1, 2))
        is_load = applied[nodes].any(axis=1) & ~np.isin(nodes, thin)
        scale = max(np.abs(loads).sum(), np.abs(solution.reaction).sum())
        matters = sizes > np.where(is_load, 1e-9, NEGLIGIBLE) * scale
        self.pointed = nodes[matters][np.argsort(-sizes[matters])]

        supports, edges = nodes[matters & ~is_load], self.refiner.topology.edges
        lines = edges[self.refiner.topology.within(edges, supports)]
        lone = np.pad(supports[:, None], [(0, 0), (0, 2)], constant_values=NO_NODE)
        found: dict[Cause, Indices] = {
            "point load": nodes[matters & is_load, None],
            "point support": np.vstack([lone, lines]),
        }
        return {cause: rows for cause, rows in found.items() if len(rows)}

    def _hinges(self) -> dict[Cause, Indices]:
        refiner, faces = self.refiner, self.refiner.faces
        (side, place), rows = faces.slots, faces.rows
        node, ends = rows[side, place], rows[side, place, None]
        if self.size == 3:
            count = faces.topology.corner_counts[faces.sides[side]]
            ends = np.column_stack(
                [rows[side, place - count], rows[side, (place + 1) % count], node]
            )
        normal = unit(refiner.surface.blend(side, refiner.base.linear[node], self.points[node])[1])

        # The angle within the material, at each hinge where two sides meet.
        first, second = faces.joins.T
        if self.size == 2:
            onward = (2 * place[first, None] - 1) * normal[first, ::-1] * [-1, 1]
        else:
            along = np.diff(self.points[ends[first, :2]], axis=1)[:, 0]
            onward = np.cross(along, normal[first])
        turn = angle_between(normal[first], normal[second])
        kink = np.where(refiner.surface.is_exact[side[faces.joins]].all(axis=1), KINK, FITTED_KINK)
        is_convex = ((onward * normal[second]).sum(axis=1) > 0) & (turn < np.pi - kink)
        angle = np.pi + np.where(is_convex, -turn, turn)

        held = _projector(self.on_sides[faces.sides])[side]
        count = np.trace(held, axis1=1, axis2=2).round()
        holds_normal = np.einsum("sa,sab,sb->s", normal, held, normal) > np.cos(SKEW) ** 2
        is_mirror, is_clamped = holds_normal & (count == 1), holds_normal & (count > 1)
        mirrors = is_mirror[faces.joins].sum(axis=1)
        differs = (count[first] != count[second]) | (mirrors == 1)
        differs |= (mirrors == 0) & (np.abs(held[first] - held[second]).max(axis=(1, 2)) > 0.5)
        is_obtuse, is_outer = angle > np.pi / 2 + kink / 2, faces.is_outer[side[first]]
        ends_support = differs & is_obtuse
        ends_support |= (mirrors == 2) & is_obtuse & (turn > kink)
        is_foot = is_clamped[faces.joins].any(axis=1) & (count[faces.joins] == 0).any(axis=1)
        ends_support |= is_foot & (angle > CLAMPED_CORNER)

        sheared = [traction.sheared(faces) for traction in refiner.tractions]
        is_sheared = np.isin(faces.sides[side], np.concatenate([side[:0], *sheared]))
        ends_shear = (is_sheared[first] != is_sheared[second]) & (count[faces.joins] == 0).all(1)

        is_joined = np.isin(np.arange(len(side)), faces.joins)
        is_inner = ~faces.is_outer[side]
        mirror = np.zeros(self.points.shape)
        mirror[node[is_mirror & ~is_inner]] = normal[is_mirror & ~is_inner]
        at_mirror = mirror[node].any(axis=1) & ~np.isin(node, node[~is_inner & (count == 0)])
        is_square = at_mirror & (np.abs((mirror[node] * normal).sum(axis=1)) < FITTED_KINK / 2)

        slight = np.where(mirrors == 1, np.abs(2 * angle - np.pi), turn)
        np.maximum.at(self.kinks, ends[first], (slight * (slight <= kink))[:, None])

        def hinges(joins: Indices, slots: Indices | bool = False) -> Indices:
            return np.vstack([ends[first[joins]], ends[np.flatnonzero(slots)]])

        found: dict[Cause, Indices] = {
            "re-entrant corner": hinges(is_outer & (angle > np.pi + kink), ~is_joined & ~is_inner),
            "end of a support": hinges(is_outer & ends_support),
            "material corner": hinges(
                ~is_outer & (turn > kink), is_inner & ~is_joined & ~is_square
            ),
            "end of a shear load": hinges(is_outer & ends_shear),
        }
        return {cause: rows for cause, rows in found.items() if len(rows)}


def _projector(squares: Floats) -> Floats:
    """Onto the directions that make up each Σ d dᵀ."""
    values, vectors = np.linalg.eigh(squares)
    return (vectors * (values > 0.02)[..., None, :]) @ vectors.mT
