"""The FE model. Its reference values are from another solver, on up to 500,000 unknowns."""

from functools import cache

import numpy as np
import pytest

from fe_joints import build_case, limits
from fe_joints.fem.interpolation import interpolation_matrix
from fe_joints.fem.materials import XX, XZ, YY, YZ, ZZ
from fe_joints.fem.materials.plies import ply_law
from fe_joints.fem.model import Y, Z
from fe_joints.joints import analysis_of
from fe_joints.joints.tube.theories import shell_solution
from fe_joints.probes.stresses import StressAt

# Shear at the start, 1 mm in, the middle and the end; twist in mrad; peel at the start, 1 mm in
# and the end; w of the inner tube midway, in µm. Each has a relative and an absolute tolerance.
REFERENCE = {
    "A dry": (23.30, 15.10, 0.9074, 19.01, 3.8194, 0.18, 0.054, 0.05, None),
    "A wet": (19.37, 13.39, 1.1139, 15.91, 3.8476, 68.2, -3.13, 61.5, 3.008),
    "B dry": (42.96, 18.34, 0.0898, 34.08, 10.2769, -0.03, 0.078, -0.19, None),
    "B wet": (36.50, 17.90, 0.1055, 29.32, 10.3224, 49.0, -1.04, 41.6, 33.53),
    "C dry": (6.193, 5.910, 3.9141, 5.538, 2.1358, 0, 0, 0, None),
}
TOLERANCES = (
    *((0.02, 0), (0.01, 0), (0.01, 0.002), (0.02, 0), (0.001, 0)),
    *((0.06, 0.5), (0.05, 0.05), (0.06, 0.5), (0.01, 0.05)),
)


@pytest.fixture(scope="module")
def solved(named_case):
    @cache
    def solve(name):
        analysis = analysis_of(named_case(name))
        return analysis, analysis.simulation().solve(2)

    return solve


def gap(solved, name, theory, quantity):
    analysis, run = solved(name)
    return 100 * (analysis.predict(theory)[quantity] / run.values[quantity] - 1)


def fe_values(case, refinement=1):
    return analysis_of(case).simulation().solve(refinement).values


@pytest.mark.parametrize("name", REFERENCE)
def test_reference_values_and_torque(solved, name):
    analysis, run = solved(name)
    case, simulation, solution = analysis.case, analysis.simulation(), run.solution[-1]
    mesh, L = solution.model.mesh, case.overlap
    points = [(x, sum(case.bond_faces) / 2) for x in (0, 1, L / 2, L)]
    stresses = {
        name: np.array([StressAt("adhesive", point, k)(run.solution).value for point in points])
        for name, k in (("shear", YZ), ("peel", YY))
    }
    midway = interpolation_matrix(solution.model, np.array([[L / 2, case.inner.mid_radius]]))
    found = (
        *stresses["shear"],
        1000 * run.values["twist"],
        *stresses["peel"][[0, 1, 3]],
        *(1000 * midway @ solution.displacement[:, Y]),
    )
    for value, expected, (rel, floor) in zip(found, REFERENCE[name], TOLERANCES, strict=True):
        assert expected is None or value == pytest.approx(expected, rel=rel, abs=floor)

    assert run.trace.torque == pytest.approx(1e6, rel=2e-3)
    clamped = solution.model.supports[0].nodes
    assert solution.reaction[clamped, Z] @ mesh.points[clamped, Y] == pytest.approx(-1e6, rel=1e-6)
    assert simulation.unknowns(2) == pytest.approx(run.unknowns, rel=0.05)


def test_the_shell_agrees_where_the_walls_are_stiff_in_shear(solved):
    assert abs(gap(solved, "C dry", "shell", "shear_start")) < 1
    assert abs(gap(solved, "C dry", "shell", "twist")) < 0.2


@pytest.mark.parametrize(
    ("name", "excess"), [("A dry", 24), ("A wet", 5), ("B dry", 42), ("B wet", 21)]
)
def test_the_shell_overstates_the_peak_on_composite_walls(solved, name, excess):
    assert gap(solved, name, "shell", "shear_start") == pytest.approx(excess, abs=3)
    assert -3 < gap(solved, name, "shell", "twist") < 0


def test_wall_shear_mends_the_twist_but_not_the_peak(solved):
    gaps = [gap(solved, "A dry", "shaft_wall_shear", q) for q in ("twist", "shear_start")]
    assert gaps == [pytest.approx(0.4, abs=0.05), pytest.approx(-24, abs=0.5)]


def test_a_solid_ply_reduces_to_the_ply_of_lamination_theory(named_case):
    wall = named_case("A dry").with_values({"inner.layup": [30]}).inner
    stiffness, strain = ply_law(wall.ply, 30, 1e-3, 4e-3)
    laminate, plane = wall.laminate(), [XX, ZZ, XZ]
    reduced = np.linalg.inv(np.linalg.inv(stiffness)[np.ix_(plane, plane)])
    assert reduced == pytest.approx(laminate.Q_bar[0])
    assert laminate.A @ strain[plane] == pytest.approx(
        laminate.free_strain_resultants(1e-3, 4e-3)[0]
    )


def test_a_thin_unsymmetric_and_unbalanced_wall_moves_as_the_shell_does(named_case):
    """This fixes the order of the plies and the sense of their angle in both models."""
    walls = {"layup": [30, -60, 10], "thickness": 0.2, "free_length": 200}
    changes = {
        f"{tube}.{key}": value for tube in ("inner", "outer") for key, value in walls.items()
    }
    analysis = analysis_of(named_case("A wet").with_values(changes | {"load.torque": 1e4}))
    solution = analysis.simulation().solve(2).solution[-1]
    mesh, by_shell = solution.model.mesh, shell_solution(analysis.case, "shell")
    for number, x in ((1, -100), (2, 130)):
        found = solution.displacement[mesh.nodes_at(x=x)].mean(axis=0)
        expected = np.array([by_shell.at(f"{k}{number}", x) for k in "uwv"])
        assert found == pytest.approx(expected, rel=0.03)


def test_parts_that_expand_alike_leave_the_bondline_unstressed(named_case):
    changes = {f"{part}.alpha": 2e-5 for part in ("inner", "outer", "adhesive")}
    changes |= {"inner.free_length": 200, "outer.free_length": 200, "fe.meshes": "full"}
    case = named_case("C dry").with_values(
        changes | {"environment.temperature": 90, "load.torque": 0}
    )
    assert list(fe_values(case).values()) == pytest.approx([0] * 6, abs=1e-4)


def test_peak_shear_converges_at_least_at_second_order(named_case):
    coarse, middle, fine = (fe_values(named_case("C dry"), n)["shear_start"] for n in (1, 2, 4))
    assert np.log2((coarse - middle) / (middle - fine)) > 1.9


def test_blending_far_plies_changes_little(named_case):
    """The reference is the same model with all 64 plies."""
    case = named_case("A wet").with_values(
        {f"{t}.layup": "[0/±45/90]8s" for t in ("inner", "outer")}
    )
    assert fe_values(case) == pytest.approx(
        fe_values(case.with_values({"fe.wall_layers": 64})), 5e-3
    )


def test_the_most_plies_fit_within_the_limit_and_are_disclosed(named_case):
    keys = named_case("A wet").as_dict()
    for tube in ("inner", "outer"):
        keys[tube] |= {"layup": "[0/±45/90]50s", "thickness": 20}
    simulation = analysis_of(build_case(keys)).simulation()
    assert simulation.unknowns(6) < limits.UNKNOWNS
    run = simulation.solve(1)
    assert run.trace.torque == pytest.approx(1e6, rel=2e-3)
    assert sum("blends" in warning for warning in simulation.notes(run.solution).warnings) == 2
