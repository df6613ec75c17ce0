"""Element types, and their shape functions mapped onto the cells of a mesh."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import skfem
from skfem.quadrature import get_quadrature

from fe_joints.arrays import Floats
from fe_joints.errors import MeshError
from fe_joints.fem.model import ElementName
from fe_joints.fem.wedges import QuadraticWedge, wedge_rule

HOURGLASS_PATTERN = np.array([1.0, -1.0, 1.0, -1.0])
# The nodes of a brick in VTK's order: corners, middles of edges, centres of faces, and its own.
BRICK_NODES = 0.5 * np.array(
    [
        *((x, y, z) for z in (0, 2) for x, y in [(0, 0), (2, 0), (2, 2), (0, 2)]),
        *((x, y, z) for z in (0, 2) for x, y in [(1, 0), (2, 1), (1, 2), (0, 1)]),
        *((x, y, 1) for x, y in [(0, 0), (2, 0), (2, 2), (0, 2), (0, 1), (2, 1), (1, 0), (1, 2)]),
        *((1, 1, z) for z in (0, 2, 1)),
    ]
)
# yz, xz, xy and xyz, scaled so that one coefficient makes a square and a cube exact in bending.
_x, _y, _z = 2 * BRICK_NODES[:8].T - 1
BRICK_HOURGLASS_PATTERNS = np.array([_y * _z, _x * _z, _x * _y, _x * _y * _z]) / np.sqrt(3)
ONE_POINT = ("quad4r", "hex8r")  # these need hourglass control
REDUCED = (*ONE_POINT, "quad8r", "hex20r")  # and these do not lock


@dataclass(frozen=True, eq=False)
class Element:
    """A scikit-fem basis with a quadrature rule on its reference cell (points as columns).

    Where our nodes are not the basis's own, `embedding` [its node, ours] gives its nodal values.
    Where the points are too few to fix a field of the basis, `fitted` is the one that they do fix.
    A single point may stand for the `mean_of` the points of another element.
    """

    basis: skfem.Element
    points: Floats
    weights: Floats
    embedding: Floats | None = None
    fitted: "Element | None" = None
    mean_of: "Element | None" = None

    @property
    def nodes(self) -> Floats:
        """The reference coordinates of the nodes, as columns."""
        own = self.basis.doflocs.T
        return own if self.embedding is None else own[:, self.embedding.argmax(axis=0)]

    def shape(self, points: Floats) -> tuple[Floats, Floats]:
        """Shape functions [point, node] and their reference gradients [point, axis, node]."""
        values, gradients = zip(
            *(self.basis.lbasis(points, k) for k in range(len(self.basis.doflocs))), strict=True
        )
        N, dN = np.array(values).T, np.array(gradients).T
        return (N, dN) if self.embedding is None else (N @ self.embedding, dN @ self.embedding)

    @cached_property
    def extrapolation(self) -> Floats:
        """The matrix [node, point] that carries values from the quadrature points to the nodes."""
        if self.fitted:
            at_points, at_nodes = (self.fitted.shape(at)[0] for at in (self.points, self.nodes))
            return at_nodes @ np.linalg.pinv(at_points)
        return np.linalg.pinv(self.shape(self.points)[0])


def gauss(basis: skfem.Element, order: int, embedding: Floats | None = None) -> Element:
    """A basis with the rule that is exact for polynomials of this order."""
    points, weights = get_quadrature(basis.refdom, order)
    return Element(basis, points, weights, embedding)


def _interface() -> Element:
    """A layer one cell thick: quadratic along it, linear across, and sampled on its mid-line."""
    basis, line = skfem.ElementQuad2(), gauss(skfem.ElementLineP2(), 5)
    along, across = (basis.doflocs[:, None] - basis.doflocs[[0, 1, 2, 3, 4, 6]]).transpose(2, 0, 1)
    mid_line = np.vstack([line.points, np.full(3, 0.5)])
    return Element(basis, mid_line, line.weights, (along == 0) * (1 - np.abs(across)))


def _interface4() -> Element:
    """The same between the faces of four-node cells, with two points."""
    line = gauss(skfem.ElementLineP1(), 3)
    return Element(skfem.ElementQuad1(), np.vstack([line.points, np.full(2, 0.5)]), line.weights)


def _renumbered(basis: skfem.Element, order: int, nodes: Floats) -> Element:
    """`gauss`, with the basis's nodes in the order of these reference coordinates."""
    return gauss(basis, order, 1.0 * (basis.doflocs[:, None] == nodes).all(axis=2))


ELEMENTS: dict[ElementName, Element] = {
    "quad4": gauss(skfem.ElementQuad1(), 3),
    # scikit-fem's lowest rule on a quadrilateral is 2 x 2, so the single point is given here.
    "quad4r": Element(skfem.ElementQuad1(), np.array([[0.5], [0.5]]), np.ones(1)),
    "quad9": gauss(skfem.ElementQuad2(), 5),
    "tri6": gauss(skfem.ElementTriP2(), 4),
    "interface4": _interface4(),
    "interface6": _interface(),
    "hex8": _renumbered(skfem.ElementHex1(), 3, BRICK_NODES[:8]),
    "hex27": _renumbered(skfem.ElementHex2(), 5, BRICK_NODES),
    "tri3": gauss(skfem.ElementTriP1(), 2),
    "quad8": gauss(skfem.ElementQuadS2(), 5),
    "tet4": gauss(skfem.ElementTetP1(), 1),
    "wedge6": Element(skfem.ElementWedge1(), *wedge_rule(3)),
    "hex20": _renumbered(skfem.ElementHexS2(), 5, BRICK_NODES[:20]),
}
ELEMENTS |= {
    "quad8r": replace(gauss(skfem.ElementQuadS2(), 3), fitted=ELEMENTS["quad4"]),
    "tet10": replace(gauss(skfem.ElementTetP2(), 2), fitted=ELEMENTS["tet4"]),
    "wedge15": Element(QuadraticWedge(), *wedge_rule(5), fitted=ELEMENTS["wedge6"]),
    "hex20r": replace(
        _renumbered(skfem.ElementHexS2(), 3, BRICK_NODES[:20]), fitted=ELEMENTS["hex8"]
    ),
    # The strain at the centre of a warped brick fails the patch test, and its mean strain passes.
    "hex8r": replace(
        ELEMENTS["hex8"], points=np.full((3, 1), 0.5), weights=np.ones(1), mean_of=ELEMENTS["hex8"]
    ),
}


@dataclass(frozen=True, eq=False)
class Quadrature:
    """An element's quadrature points in a set of cells."""

    shape: Floats  # [point, node]
    gradients: Floats  # [cell, point, axis, node]
    positions: Floats  # [cell, point, axis]
    areas: Floats  # [cell, point]; in a solid, volumes


def quadrature(element: Element, coordinates: Floats) -> Quadrature:
    """Map an element onto cells whose nodes lie at `coordinates` [cell, node, axis]."""
    shape, reference = element.shape(element.points)
    if coordinates.shape[1] != shape.shape[1]:
        raise MeshError(
            f"The element has {shape.shape[1]} nodes, but the cells have {coordinates.shape[1]}."
        )
    if element.mean_of:
        full = quadrature(element.mean_of, coordinates)
        volumes = full.areas.sum(axis=1, keepdims=True)
        mean = np.einsum("cp,cpan->can", full.areas / volumes, full.gradients)
        return Quadrature(shape, mean[:, None], shape @ coordinates, volumes)
    # Measured from each cell's first node, small cells far from the origin keep their digits.
    J = reference @ (coordinates - coordinates[:, :1])[:, None]
    size = determinant(J)
    if size.min() <= 0:
        raise MeshError(f"A cell is inverted: its Jacobian is {size.min():.3g}.")
    gradients = _inverse(J, size) @ reference
    return Quadrature(shape, gradients, shape @ coordinates, size * element.weights)


def determinant(J: Floats) -> Floats:
    """Written out for 2 x 2 matrices, which are too small for LAPACK to be quick."""
    if J.shape[-1] != 2:
        return np.linalg.det(J)
    return J[..., 0, 0] * J[..., 1, 1] - J[..., 0, 1] * J[..., 1, 0]


def _inverse(J: Floats, size: Floats) -> Floats:
    if J.shape[-1] != 2:
        return np.linalg.inv(J)
    adjugate = np.stack([J[..., 1, 1], -J[..., 0, 1], -J[..., 1, 0], J[..., 0, 0]], axis=-1)
    return adjugate.reshape(J.shape) / size[..., None, None]


def dilatation_projection(element: ElementName, positions: Floats, volumes: Floats) -> Floats:
    """[cell, point, point]: the best fit, linear in quadratic quads and bricks, else constant.

    A cell that must keep its volume at every quadrature point locks. One that keeps only this fit
    does not (the B-bar method: Hughes, The Finite Element Method, section 4.5).
    """
    basis = np.ones((*volumes.shape, 1))
    if element in ("quad8", "quad9", "hex20", "hex27"):
        basis = np.concatenate([basis, positions - positions.mean(axis=1, keepdims=True)], axis=-1)
    weighted = (volumes[..., None] * basis).mT
    return basis @ np.linalg.solve(weighted @ basis, weighted)


def hourglass_vectors(
    coordinates: Floats, gradients: Floats, pattern: Floats = HOURGLASS_PATTERN
) -> Floats:
    """Flanagan and Belytschko's gamma = h - (h.x) bx - (h.y) by, orthogonal to 1, x and y.

    `gradients` [cell, axis, node] are those at the single point of each cell.
    """
    return pattern - np.einsum("ca,can->cn", pattern @ coordinates, gradients)


def hourglass_stiffness(
    coefficient: float, modulus: float | Floats, volumes: Floats, gradients: Floats
) -> Floats:
    """k in the stabilising matrix k gamma gamma^T, which acts on each component alike."""
    return coefficient * modulus * volumes * (gradients**2).sum(axis=(1, 2))
