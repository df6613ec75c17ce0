"""The true answer of a profile: cubic scikit-fem triangles on a fine mesh of the true geometry.

It shares no code with the solvers or the refinement that it checks.
"""

from dataclasses import dataclass
from functools import partial, reduce
from typing import Any

import numpy as np
import skfem
from scipy import sparse
from scipy.spatial import KDTree

from benchmarks.problems.decks.profiles import Point, Profile, X, Y
from fe_joints.arrays import Floats, Indices
from fe_joints.meshing.session import gmsh_session

# At a fineness of 1: the largest cell, the cells round a full circle, and their growth with
# distance from a singular point.
LARGEST, ROUND, GROWTH = 0.2, 150, 0.7
SMALLEST = 1e-6
ELEMENT = skfem.ElementTriP3()


@dataclass(frozen=True, eq=False)
class Reference:
    """Fields at the `points`. The energy is that of a unit thickness, or of the whole ring."""

    points: Floats
    displacement: Floats
    von_mises: Floats
    peaks: Indices
    strain_energy: float

    def nearest(self, point: Point | Floats) -> int:
        return int(np.hypot(*(self.points - point).T).argmin())


def reference(profile: Profile, fineness: float) -> Reference:
    mesh = _mesh(profile, fineness)
    basis, D = skfem.Basis(mesh, ELEMENT, intorder=6), _elasticity(profile)
    B, volumes = _strains(profile, basis), _weights(profile, basis)
    stiffness = B.T @ sparse.kron(D, sparse.diags(volumes.ravel()), "csr") @ B

    def facets(name: str) -> Indices:
        outer = mesh.boundary_facets()
        on_edge = profile.lies_on(name, mesh.p.T)
        return outer[on_edge[mesh.facets[:, outer]].all(axis=0)]

    # Its default tolerance is beyond reach in the tiny cells at a singular point.
    basis.mapping.invF = partial(basis.mapping.invF, newton_tol=1e-7)
    force = np.zeros((2, basis.N))
    for name, pressure in profile.pressures.items():
        edge = skfem.FacetBasis(mesh, ELEMENT, basis.mapping, facets=facets(name))
        traction = -pressure * np.asarray(edge.normals) * _weights(profile, edge)
        force += traction.reshape(2, -1) @ _operators(edge)[0]
    if profile.force:
        force[Y, np.hypot(*(basis.doflocs.T - profile.force[0]).T).argmin()] -= profile.force[1]
    held = [
        basis.get_dofs(facets(name)).all() + component * basis.N
        for name, components in profile.held.items()
        for component in components
    ]
    system = skfem.condense(stiffness.tocsr(), force.ravel(), D=np.unique(np.concatenate(held)))
    u = skfem.solve(*system, permc_spec="MMD_AT_PLUS_A")

    at_nodes = skfem.Basis(mesh, ELEMENT, quadrature=(mesh.elem.doflocs.T, np.ones(6)))
    cells = mesh.dofs.element_dofs.T

    def averaged(rows: Floats) -> Floats:
        return np.array([np.bincount(cells.ravel(), r) for r in rows]) / np.bincount(cells.ravel())

    xx, yy, zz, xy = averaged(D @ (_strains(profile, at_nodes) @ u).reshape(4, -1))
    von_mises = np.sqrt(((xx - yy) ** 2 + (yy - zz) ** 2 + (zz - xx) ** 2) / 2 + 3 * xy**2)
    displacement = np.hypot(*averaged(u.reshape(2, -1) @ _operators(at_nodes)[0].T))
    highest_near = np.zeros(len(von_mises))
    np.maximum.at(highest_near, cells, von_mises[cells].max(axis=1, keepdims=True))
    peaks = np.flatnonzero(von_mises >= highest_near)
    if profile.singular:  # the cells that touch such a point hold no true peaks
        away, _ = KDTree(list(profile.singular)).query(mesh.p.T[peaks])
        peaks = peaks[away > 1000 * SMALLEST]
    return Reference(mesh.p.T, displacement, von_mises, peaks, float(force.ravel() @ u / 2))


def _elasticity(profile: Profile) -> Floats:
    """For xx, yy, zz and xy."""
    E, nu = profile.E, profile.nu
    shear = E / (2 * (1 + nu))
    normal = np.array([1.0, 1.0, profile.state != "stress", 0.0])
    lame = 2 * shear * nu / (1 - nu if profile.state == "stress" else 1 - 2 * nu)
    return lame * np.outer(normal, normal) + shear * np.diag([2.0, 2.0, 2.0, 1.0])


def _weights(profile: Profile, basis: Any) -> Floats:
    return basis.dx * (2 * np.pi * basis.global_coordinates()[X] if profile.is_ring else 1)


def _operators(basis: Any) -> list[Any]:
    """The matrices that give a field, and its slopes along x and y, at the quadrature points."""
    terms = np.array([[np.asarray(shape), *shape.grad] for (shape,) in basis.basis])
    rows, columns = np.broadcast_arrays(
        np.arange(basis.dx.size).reshape(basis.dx.shape), basis.element_dofs[:, :, None]
    )
    places, shape = (rows.ravel(), columns.ravel()), (basis.dx.size, basis.N)
    return [sparse.csr_matrix((terms[:, k].ravel(), places), shape) for k in range(3)]


def _strains(profile: Profile, basis: Any) -> Any:
    """The matrix from the displacement to xx, yy, zz and xy. On the axis, u / r is du / dr."""
    value, d_dx, d_dy = _operators(basis)
    radius = np.asarray(basis.global_coordinates()[X]).ravel()
    on_axis = radius < 1e-12
    hoop = sparse.diags(~on_axis / (radius + on_axis)) @ value + sparse.diags(1.0 * on_axis) @ d_dx
    rows = [[d_dx, None], [None, d_dy], [profile.is_ring * hoop, None], [d_dy, d_dx]]
    return sparse.bmat(rows, "csr")


def _mesh(profile: Profile, fineness: float) -> Any:
    """Graded towards each arc and singular point, and with a node at the probe."""
    foci = dict.fromkeys(profile.singular, SMALLEST) | {profile.probe: LARGEST / 10}
    sizes = [
        f"{size:f} + {GROWTH} * Sqrt((x - {x})^2 + (y - {y})^2)" for (x, y), size in foci.items()
    ]
    for (x, y), (a, b) in profile.arcs():
        away = f"Abs(Sqrt(((x - {x}) / {a})^2 + ((y - {y}) / {b})^2) - 1)"
        sizes.append(f"{min(a, b)} * ({2 * np.pi / ROUND} + {GROWTH / 3} * {away})")
    formula = reduce(lambda first, second: f"Min({first}, {second})", sizes, str(LARGEST))
    with gmsh_session() as gmsh:
        occ, mesher = gmsh.model.occ, gmsh.model.mesh
        surface, probe = profile.draw(occ), occ.addPoint(*profile.probe, 0)
        occ.synchronize()
        mesher.embed(0, [probe], 2, surface)
        mesher.field.setAsBackgroundMesh(field := mesher.field.add("MathEval"))
        mesher.field.setString(field, "F", formula)
        gmsh.option.setNumber("Mesh.MeshSizeFromCurvature", ROUND)
        gmsh.option.setNumber("Mesh.MeshSizeFactor", 1 / fineness)
        gmsh.option.setNumber("Mesh.MeshSizeExtendFromBoundary", 0)
        gmsh.option.setNumber("Mesh.LcIntegrationPrecision", 1e-4)
        mesher.generate(2)
        mesher.setOrder(2)
        _, _, (nodes,) = mesher.getElements(2)
        tags, coordinates, _ = mesher.getNodes()
    used, cells = np.unique(nodes, return_inverse=True)
    points = coordinates.reshape(-1, 3)[np.argsort(tags)][np.searchsorted(np.sort(tags), used), :2]
    # Cubic cells match along their edges only if the corners of each are in rising order.
    cells = cells.reshape(-1, 6)
    order = np.argsort(cells[:, :3], axis=1)
    opposite_middle = np.array([4, 5, 3])[order[:, [2, 0, 1]]]
    cells = np.take_along_axis(cells, np.hstack([order, opposite_middle]), axis=1)
    return skfem.MeshTri2(points.T.copy(), cells.T.copy())
