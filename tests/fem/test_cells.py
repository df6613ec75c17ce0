"""The cells that decks bring, and constraints. Every expected value is a closed form."""

from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

from fe_joints.errors import MeshError
from fe_joints.fem.elements import ELEMENTS
from fe_joints.fem.free_motion import free_motion
from fe_joints.fem.interpolation import nodal_field
from fe_joints.fem.loads import external_force
from fe_joints.fem.materials import XX, Isotropic, TabulatedVonMises
from fe_joints.fem.mesh import Mesh, stacked
from fe_joints.fem.model import (
    Constraint,
    Link,
    Model,
    NodalForce,
    Pressure,
    Section,
    Static,
    Support,
    X,
)
from fe_joints.fem.parts import Part
from fe_joints.fem.recovery import Recovery, nodal_stress
from fe_joints.fem.static import solve_static

STEEL = Isotropic(1000.0, 0.25)
TYPES = {"tri3": "triangle", "quad8": "quad8", "quad8r": "quad8", "tet4": "tetra"}
TYPES |= {"tet10": "tetra10", "wedge6": "wedge", "wedge15": "wedge15", "hex8r": "hexahedron"}
TYPES |= {"hex20": "hexahedron20", "hex20r": "hexahedron20"}
MIXES = [(name,) for name in TYPES] + [("wedge15", "hex20"), ("wedge6", "hex8r")]


def in_unit_cube(element):
    """The nodes of the cells that fill it."""
    nodes = ELEMENTS[element].nodes.T
    if element.startswith("tet"):
        paths = [np.cumsum(np.eye(3)[list(order)], axis=0) for order in permutations(range(3))]
        return [nodes @ (path if np.linalg.det(path) > 0 else path[::-1]) for path in paths]
    if element.startswith(("tri", "wedge")):
        return [nodes, np.column_stack([1 - nodes[:, :2], nodes[:, 2:]])]
    return [nodes]


def block(*elements, warp=0.0, material=STEEL):
    """Two cubes each way, with an element for each half along x, and the middle corner moved."""
    dimension = len(ELEMENTS[elements[0]].nodes)
    numbers, cells = {}, {element: [] for element in elements}
    for corner in np.ndindex((2,) * dimension):
        element = elements[corner[0] % len(elements)]
        for nodes in in_unit_cube(element):
            cells[element].append(
                [numbers.setdefault(tuple(p), len(numbers)) for p in nodes + corner]
            )
    points = np.array(list(numbers))
    moved = np.zeros_like(points)
    for element, members in cells.items():
        own = ELEMENTS[element]
        corners = np.array(members)[:, : own.basis.refdom.nnodes]
        linear = own.fitted or ELEMENTS[{"quad8": "quad4", "hex20": "hex8"}.get(element, element)]
        shares = (points[corners] == 1).all(axis=2) @ linear.shape(own.nodes)[0].T
        moved[members] = shares[..., None] * warp * np.array([1.0, -0.7, 0.4])[:dimension]
    starts = np.cumsum([0, *map(len, cells.values())])
    regions = {name: np.arange(*starts[k : k + 2]) for k, name in enumerate(cells)}
    rows = stacked([np.array(members) for members in cells.values()])
    mesh = Mesh(points + moved, rows, regions, cell_types={name: TYPES[name] for name in cells})
    plane = ("stress", 1.0) if dimension == 2 else ("solid", None)
    sections = {name: Section(material, *plane, name) for name in cells}
    supports = [Support("held", np.flatnonzero(points[:, k] == 0), k) for k in range(dimension)]
    return Model(mesh.with_boundaries(all=np.arange(len(points))), elements[0], sections, supports)


@pytest.mark.parametrize("elements", MIXES, ids="+".join)
def test_a_warped_patch_under_pressure_has_that_stress_everywhere(elements):
    model = replace(block(*elements, warp=0.2), loads=[Pressure("all", 3.0)])
    solution, expected = solve_static(model), np.zeros(len(model.sections[elements[0]].moduli))
    expected[: model.mesh.dimension] = -3.0
    for region in elements:
        stress = nodal_stress(solution, region)[model.mesh.nodes(region)]
        assert np.abs(stress - expected).max() < 1e-10
    assert np.abs(external_force(model).sum(axis=0)).max() < 1e-12


@pytest.mark.parametrize("element", TYPES)
def test_zero_energy_modes_of_one_cell(element):
    """Rigid motions, and in reduced quadratic cells the freedoms that their points cannot see."""
    model = block(element, warp=0.2)
    part = Part(model, element)
    energies = np.linalg.eigvalsh(part.tangent(np.zeros(part.dofs.shape), None)[0])
    spurious = {"quad8r": 16 - 3 - 4 * 3, "hex20r": 60 - 6 - 8 * 6}.get(element, 0)
    assert (energies < 1e-10 * energies[-1]).sum() == 3 * (model.mesh.dimension - 1) + spurious


@pytest.mark.parametrize("element", TYPES)
def test_a_linear_field_is_interpolated_and_recovered(element):
    model = block(element, warp=0.2)
    slope = np.array([1.0, 2.0, 3.0])[: model.mesh.dimension]
    nodal, places = model.mesh.points @ slope, Part(model, element).rule.positions
    sampled = nodal_field(model, nodal, element)(*np.moveaxis(places, -1, 0))
    assert sampled == pytest.approx(places @ slope)
    if places.shape[1] > 1:
        assert Recovery(model, element)(sampled[..., None])[:, 0] == pytest.approx(nodal)


def test_a_one_point_cube_has_the_bending_energy_of_a_beam():
    model = replace(block("hex8r", material=Isotropic(1000.0, 0.0)), hourglass=1 / 24)
    part = Part(model, "hex8r")
    x, y, _ = (part.coordinates[0] - 0.5).T
    u = np.outer(x * y, [1, 0, 0]).ravel()
    assert u @ part.tangent(np.zeros(part.dofs.shape), None)[0] @ u == pytest.approx(1000 / 12)


def tied(first, second, value=0.0):
    return Constraint("tie", np.array([first, second]), np.array([X, X]), np.r_[1.0, -1.0], value)


@pytest.mark.parametrize("element", ["tri3", "tet10"])
def test_a_chain_of_constraints_spreads_a_nodal_force(element):
    model = block(element)
    end = model.mesh.nodes_at(x=2)
    ring = [tied(*pair) for pair in zip(end, np.roll(end, 1), strict=True)]  # one is redundant
    force = NodalForce("pull", end[:1], 8 * np.eye(model.components)[:1])
    solution = solve_static(replace(model, constraints=ring, loads=[force]))
    area = 2 ** (model.mesh.dimension - 1)
    assert solution.states[element].stress[..., XX] == pytest.approx(8 / area)


@pytest.mark.parametrize(("plastic", "stress"), [(0.005, 1.5), (0.02, 2.25), (0.05, 2.5)])
def test_a_bar_that_is_pulled_by_constraints_follows_its_hardening_curve(plastic, stress):
    curve = np.array([[0, 1.0], [0.01, 2.0], [0.03, 2.5]])
    model = block("hex8r", material=TabulatedVonMises(1000.0, 0.25, 1.0, curve=curve))
    origin, stretch = model.mesh.nodes_at(x=0)[0], 2 * (plastic + stress / 1000)
    pulls = [tied(node, origin, stretch) for node in model.mesh.nodes_at(x=2)]
    solution = solve_static(replace(model, constraints=pulls, procedure=Static(increments=4)))
    assert solution.states["hex8r"].stress[..., XX] == pytest.approx(stress)


def test_a_constraint_follows_a_linked_face_but_may_not_lead_it():
    model = block("tri3", material=Isotropic(1000.0, 0.0))
    end, middle = model.mesh.nodes_at(x=2), model.mesh.nodes_at(x=1)
    model = replace(model, links=[Link("end", end, X, force=10.0)])
    alone = solve_static(model).displacement[end, X]
    half_rigid = replace(model, constraints=[tied(node, end[0]) for node in middle])
    assert solve_static(half_rigid).displacement[end, X] == pytest.approx(alone / 2)
    with pytest.raises(MeshError, match="a link also holds"):
        solve_static(replace(model, constraints=[tied(end[0], middle[0])]))


def test_a_constraint_that_contradicts_the_supports_is_refused():
    model = block("tri3")
    with pytest.raises(MeshError, match="tie: contradicts"):
        solve_static(replace(model, constraints=[tied(*model.mesh.nodes_at(x=0)[:2], 1.0)]))


def test_constraints_may_leave_no_unknown():
    model = block("tet4")
    nodes = np.arange(len(model.mesh.points))
    supports = [Support("held", nodes[1:] if k == X else nodes, k, 0.5) for k in range(3)]
    solution = solve_static(replace(model, supports=supports, constraints=[tied(0, 1)]))
    assert solution.displacement == pytest.approx(0.5)


def test_the_free_motion_is_named():
    model = block("tet4")
    assert free_motion(model) is None
    assert free_motion(replace(model, supports=model.supports[:2])) == (0, 2)
