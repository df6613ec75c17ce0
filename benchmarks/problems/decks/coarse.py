"""A coarse gmsh mesh of a profile, or of its solid form, written as a user's deck."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from benchmarks.problems.decks.profiles import Profile
from fe_joints.arrays import Floats, Indices
from fe_joints.fem.mesh import SIDES
from fe_joints.meshing.session import gmsh_session

FAMILIES = {"stress": "CPS", "strain": "CPE", "axisymmetric": "CAX"}
# By gmsh's number: the shape, and the deck's order of the nodes where it differs.
SHAPES: dict[int, tuple[str, list[int] | None]] = {
    2: ("triangle", None),
    3: ("quad", None),
    9: ("triangle6", None),
    16: ("quad8", None),
    4: ("tetra", None),
    5: ("hexahedron", None),
    6: ("wedge", None),
    11: ("tetra10", [*range(8), 9, 8]),
    17: ("hexahedron20", [*range(8), 8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15]),
    18: ("wedge15", [*range(6), 6, 9, 7, 12, 14, 13, 8, 10, 11]),
}
LEAST_JACOBIAN = 0.1  # scaled; a user would mend a mesh that is worse


@dataclass(frozen=True)
class Meshing:
    """`boxes` are quadrilaterals or bricks, with triangles or wedges where gmsh leaves some.

    `size` is the largest cell's, and `per_quarter` the cells along a quarter turn of a curve.
    `nodal` writes a flat face's load as nodal forces, as FreeCAD does.
    """

    solid: bool
    order: int
    boxes: bool
    reduced: bool
    size: float
    per_quarter: int
    nodal: bool
    thickness: float


@dataclass(frozen=True, eq=False)
class CoarseDeck:
    """`shares` holds each node's part of the area that each load acts on."""

    profile: Profile
    meshing: Meshing
    points: Floats
    cells: dict[str, Indices]
    shares: dict[str, Floats]

    @property
    def is_revolved(self) -> bool:
        return self.meshing.solid and self.profile.is_ring

    @property
    def extent(self) -> float:
        """The deck's part over the reference's, which is a whole ring or of unit thickness."""
        if self.profile.is_ring:
            return 0.25 if self.is_revolved else 1.0
        return self.meshing.thickness

    @property
    def probe(self) -> tuple[float, ...]:
        x, y = self.profile.probe
        if self.is_revolved:
            return 0.8 * x, y, 0.6 * x
        return (x, y, 0.4 * self.meshing.thickness) if self.meshing.solid else (x, y)

    @cached_property
    def types(self) -> dict[str, str]:
        family = "C3D" if self.meshing.solid else FAMILIES[self.profile.state]
        return {
            shape: f"{family}{cells.shape[1]}"
            + "R" * (self.meshing.reduced and shape.startswith(("quad", "hex")))
            for shape, cells in self.cells.items()
        }

    def in_profile(self, points: Floats) -> Floats:
        if self.is_revolved:
            return np.stack([np.hypot(points[..., 0], points[..., 2]), points[..., 1]], axis=-1)
        return points[..., :2]

    def cell_size(self, place: Floats) -> float:
        """The widest, in the profile, of the cells at the node nearest to `place`."""
        node = np.linalg.norm(self.points[:, : len(place)] - place, axis=1).argmin()
        touching = (cell for own in self.cells.values() for cell in own[(own == node).any(axis=1)])
        return max(np.ptp(self.in_profile(self.points[cell]), axis=0).max() for cell in touching)

    def text(self) -> str:
        return "\n".join([*self._mesh(), *self._step(), ""])

    def _mesh(self) -> Iterator[str]:
        yield "*NODE"
        for number, point in enumerate(self.points[:, : 2 + self.meshing.solid], 1):
            yield ", ".join([str(number), *(f"{x:.12g}" for x in point.round(12))])
        first = 1
        for shape, cells in self.cells.items():
            yield f"*ELEMENT, TYPE={self.types[shape]}, ELSET=PART"
            for number, cell in enumerate(cells + 1, first):
                entries = list(map(str, [number, *cell]))
                yield ",\n".join(", ".join(part) for part in (entries[:16], entries[16:]) if part)
            first += len(cells)
        yield f"*MATERIAL, NAME=STEEL\n*ELASTIC\n{self.profile.E}, {self.profile.nu}"
        yield "*SOLID SECTION, ELSET=PART, MATERIAL=STEEL"
        if not (self.meshing.solid or self.profile.is_ring):
            yield str(self.meshing.thickness)

    def _step(self) -> Iterator[str]:
        supports = list(self._supports())
        for name, is_held, _ in supports:
            yield f"*NSET, NSET={name}"
            yield from (f"{node + 1}," for node in np.flatnonzero(is_held))
        yield "*STEP\n*STATIC\n*BOUNDARY"
        yield from (f"{name}, {k + 1}" for name, _, components in supports for k in components)
        for name, pressure in self.profile.pressures.items():
            edge, start, end = self.profile.ends(name)
            # Round a revolved side, the pressure would turn from node to node.
            if self.meshing.nodal and not edge.centre and (name == "TOP" or not self.is_revolved):
                inward = np.array([start[1] - end[1], end[0] - start[0]]) / np.hypot(*(end - start))
                yield from self._forces(self.on_edge(name), self.shares[name], pressure * inward)
            else:
                yield from self._pressures(self.on_edge(name), pressure)
        if self.profile.force:
            shares = self.shares["force"]
            yield from self._forces(shares != 0, shares, np.array([0, -self.profile.force[1]]))
        yield "*END STEP"

    def on_edge(self, name: str) -> Any:
        return self.profile.lies_on(name, self.in_profile(self.points))

    def _supports(self) -> Iterator[tuple[str, Any, list[int]]]:
        x, _, z = np.abs(self.points.T)
        for name, components in self.profile.held.items():
            if not self.is_revolved:
                yield name, self.on_edge(name), list(components)
            elif name != "LEFT":  # the axis, which the two cuts hold
                yield name, self.on_edge(name), [*components, *[2] * (0 in components)]
        if self.meshing.solid:
            yield "FRONT", z < 1e-9, [2]
            is_back = x < 1e-9 if self.is_revolved else z > self.meshing.thickness - 1e-9
            yield "BACK", is_back, [0 if self.is_revolved else 2]

    def _forces(self, is_loaded: Any, shares: Floats, load: Floats) -> Iterator[str]:
        yield "*CLOAD"
        for k in np.flatnonzero(load):
            for node in np.flatnonzero(is_loaded):
                yield f"{node + 1}, {k + 1}, {round(shares[node] * load[k], 12):.13E}"

    def _pressures(self, is_loaded: Any, pressure: float) -> Iterator[str]:
        faces: dict[frozenset[int], list[str]] = {}
        every_cell = ((shape, cell) for shape, cells in self.cells.items() for cell in cells)
        for number, (shape, cell) in enumerate(every_cell, 1):
            for label, side in enumerate(SIDES[shape], 1):
                if is_loaded[cell[side]].all():
                    line = f"{number}, P{label}, {pressure}"
                    faces.setdefault(frozenset(cell[side]), []).append(line)
        yield "*DLOAD"
        yield from (lines[0] for lines in faces.values() if len(lines) == 1)


def coarse_deck(profile: Profile, meshing: Meshing) -> CoarseDeck:
    """The cells are made smaller until none is badly distorted."""
    with gmsh_session() as gmsh:
        mesher, dimension = gmsh.model.mesh, 2 + meshing.solid
        _draw(gmsh, profile, meshing)
        for factor in 0.95 ** np.arange(20):
            gmsh.option.setNumber("Mesh.MeshSizeFactor", factor)
            mesher.clear()
            mesher.generate(dimension)
            mesher.setOrder(meshing.order)
            kinds, numbers, nodes = mesher.getElements(dimension)
            if mesher.getElementQualities(np.concatenate(numbers), "minSJ").min() > LEAST_JACOBIAN:
                break
        used, cells = np.unique(np.concatenate(nodes)), {}
        for kind, own, flat in zip(kinds, numbers, nodes, strict=True):
            shape, order = SHAPES[kind]
            cells[shape] = np.searchsorted(used, flat).reshape(len(own), -1)[
                :, order or slice(None)
            ]
        points = np.array([mesher.getNode(tag)[0] for tag in used])
        deck = CoarseDeck(profile, meshing, points, cells, {})
        shares = {
            name: _shares(mesher, deck, used, deck.on_edge(name), dimension - 1)
            for name in profile.pressures
        }
        if deck.is_revolved and "TOP" in shares:  # FreeCAD shares out the whole force
            inner, outer = np.sort([end[0] for end in profile.ends("TOP")[1:]])
            shares["TOP"] *= deck.extent * np.pi * (outer**2 - inner**2) / shares["TOP"].sum()
        if profile.force:
            is_at = np.hypot(*(deck.in_profile(points) - profile.force[0]).T) < 1e-9
            is_line = is_at.sum() > 1
            shares["force"] = (
                _shares(mesher, deck, used, is_at, 1) if is_line else deck.extent * is_at
            )
    return replace(deck, shares=shares)


def _draw(gmsh: Any, profile: Profile, meshing: Meshing) -> None:
    occ = gmsh.model.occ
    surface = [(2, profile.draw(occ))]
    layers = meshing.per_quarter if profile.is_ring else round(meshing.thickness / meshing.size)
    swept = {"numElements": [max(layers, 1)], "recombine": True} if meshing.boxes else {}
    if meshing.solid and profile.is_ring:
        occ.revolve(surface, 0, 0, 0, 0, -1, 0, np.pi / 2, **swept)
    elif meshing.solid:
        occ.extrude(surface, 0, 0, meshing.thickness, **swept)
    occ.synchronize()
    if meshing.boxes:
        gmsh.model.mesh.setRecombine(*surface[0])
    gmsh.model.mesh.setSize(gmsh.model.getEntities(0), meshing.size)
    gmsh.option.setNumber("Mesh.MeshSizeMax", meshing.size)
    gmsh.option.setNumber("Mesh.MeshSizeFromCurvature", 4 * meshing.per_quarter)
    gmsh.option.setNumber("Mesh.SecondOrderIncomplete", 1)


def _shares(mesher: Any, deck: CoarseDeck, tags: Indices, is_on: Any, dimension: int) -> Floats:
    """The integral of each node's shape function over the lines or faces among these nodes."""
    shares = np.zeros(len(tags))
    for kind in mesher.getElementTypes(dimension):
        numbers, flat = mesher.getElementsByType(kind)
        nodes = np.searchsorted(tags, flat).reshape(len(numbers), -1)
        places, weights = mesher.getIntegrationPoints(kind, "Gauss6")
        shapes = mesher.getBasisFunctions(kind, places, "Lagrange")[1].reshape(len(weights), -1)
        _, sizes, points = mesher.getJacobians(kind, places)
        if not deck.meshing.solid:
            sizes *= 2 * np.pi * points[::3] if deck.profile.is_ring else deck.meshing.thickness
        loaded = is_on[nodes].all(axis=1)
        np.add.at(shares, nodes[loaded], (sizes.reshape(len(nodes), -1) * weights)[loaded] @ shapes)
    return shares
