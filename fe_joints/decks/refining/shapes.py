"""The five shapes of cell, each with its quadratic element, and how it is cut in half."""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, product

import numpy as np

from fe_joints.arrays import Floats, Indices
from fe_joints.fem.elements import ELEMENTS, determinant
from fe_joints.fem.mesh import CORNERS, SIDES
from fe_joints.fem.model import ElementName

# The children of a triangle and of a tetrahedron, by their parent's nodes.
TRIANGLES = [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]]
TETRAHEDRA = [[0, 4, 6, 7], [4, 1, 5, 8], [6, 5, 2, 9], [7, 8, 9, 3]]
TETRAHEDRA += [[4, 9, 5, 6], [4, 9, 6, 7], [4, 9, 7, 8], [4, 9, 8, 5]]  # round the diagonal 4-9
# The nodes of a tetrahedron as it is turned to put each of its three diagonals there.
TURNS = np.array(
    [[0, 1, 2, 3, 4, 5, 6, 7, 8, 9], [1, 2, 0, 3, 5, 6, 4, 8, 9, 7], [2, 0, 1, 3, 6, 4, 5, 9, 7, 8]]
)


@dataclass(frozen=True, eq=False)
class Shape:
    """A halved cell's nodes are its own, then `centres`, and then the `middles` of new edges."""

    cell_type: str
    element: ElementName
    linear: ElementName

    @property
    def corners(self) -> int:
        return CORNERS[self.cell_type]

    @property
    def sides(self) -> list[list[int]]:
        return SIDES[self.cell_type]

    @cached_property
    def nodes(self) -> Floats:
        """Reference coordinates, [node, axis]."""
        return ELEMENTS[self.element].nodes.T

    @cached_property
    def edges(self) -> Indices:
        """The two corners on either side of each further node."""
        return np.array([self._across(node)[0] for node in self.nodes[self.corners :]])

    @cached_property
    def centres(self) -> list[Indices]:
        """The diagonals that cross at the centre of each four-sided face, and of a brick."""
        return [self._across(place) for place in self._corner_places[len(self.nodes) :]]

    @cached_property
    def middles(self) -> Indices:
        ends = np.sort(self._child_corners[:, self.edges], axis=-1)
        return np.unique(ends.reshape(-1, 2), axis=0)

    @cached_property
    def children(self) -> Indices:
        """[child, node]"""
        corners = self._corner_places[self._child_corners]
        middles = _matched(corners[:, self.edges].mean(axis=2), self._places)
        return np.hstack([self._child_corners, middles])

    @cached_property
    def weights(self) -> Floats:
        """The shape functions at the nodes of the halved cell, which are whole 64ths."""
        return np.round(64 * ELEMENTS[self.element].shape(self._places.T)[0]) / 64

    @cached_property
    def linear_weights(self) -> Floats:
        return np.round(64 * ELEMENTS[self.linear].shape(self._places.T)[0]) / 64

    def jacobians(self, coordinates: Floats) -> Floats:
        """At the quadrature points and then the corners, [cell, point]."""
        element = ELEMENTS[self.element]
        gradients = element.shape(np.hstack([element.points, element.nodes[:, : self.corners]]))[1]
        return determinant(gradients @ (coordinates - coordinates[:, :1])[:, None])

    def turned(self, cells: Indices, points: Floats) -> Indices:
        """Tetrahedra stay well shaped if each is cut along its shortest diagonal."""
        if self.element != "tet10":
            return cells
        diagonals = points[cells[:, TURNS[:, 4]]] - points[cells[:, TURNS[:, 9]]]
        return np.take_along_axis(cells, TURNS[(diagonals**2).sum(axis=2).argmin(axis=1)], axis=1)

    def _across(self, place: Floats) -> Indices:
        pairs = np.array(list(combinations(range(self.corners), 2)))
        return pairs[(self.nodes[pairs].mean(axis=1) == place).all(axis=1)]

    @cached_property
    def _child_places(self) -> Floats:
        corners = self.nodes[: self.corners]
        if self.element in ("tri6", "tet10"):
            return self.nodes[TRIANGLES if self.element == "tri6" else TETRAHEDRA]
        if self.element != "wedge15":
            return (corners[:, None] + corners) / 2
        layers = product(ELEMENTS["tri6"].nodes.T[TRIANGLES], (0, 1))
        return np.array([[(*p, (k + z) / 2) for z in (0, 1) for p in plan] for plan, k in layers])

    @cached_property
    def _corner_places(self) -> Floats:
        places = np.vstack([self.nodes, *self._child_places])
        return places[np.sort(np.unique(places, axis=0, return_index=True)[1])]

    @cached_property
    def _child_corners(self) -> Indices:
        return _matched(self._child_places, self._corner_places)

    @cached_property
    def _places(self) -> Floats:
        return np.vstack([self._corner_places, self._corner_places[self.middles].mean(axis=1)])


def _matched(places: Floats, among: Floats) -> Indices:
    return (places[..., None, :] == among).all(axis=-1).argmax(axis=-1)


SHAPES = {
    cell_type: shape
    for linear, shape in {
        "triangle": Shape("triangle6", "tri6", "tri3"),
        "quad": Shape("quad8", "quad8", "quad4"),
        "tetra": Shape("tetra10", "tet10", "tet4"),
        "wedge": Shape("wedge15", "wedge15", "wedge6"),
        "hexahedron": Shape("hexahedron20", "hex20", "hex8"),
    }.items()
    for cell_type in (linear, shape.cell_type)
}
