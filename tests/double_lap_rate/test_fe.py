"""FE of the double-lap joint at a given speed.

Expected values come from another solver, a separate prototype of the same discrete model, unless
a test says otherwise.
"""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import fe_joints
from fe_joints.fem.model import Impact
from fe_joints.fem.modes import critical_time_step
from fe_joints.joints import analysis_of
from fe_joints.papers.double_lap_rate import nonlinear, published, runs
from fe_joints.pipeline.solving import solve

run = cache(runs.run)
# speed: summed, apparent (one-point, full integration, nine-node), peak over mean shear
REFERENCE = {
    0.00018: (11571, 206300, 206310, 206000, 1.449),
    3: (21208, 233320, 233350, 232960, 1.745),
    8: (22943, 236250, 236280, 235880, 1.794),
    19: (24438, 238520, 238540, 238140, 1.836),
}
every_speed = pytest.mark.parametrize("speed", REFERENCE)


def apparent(result):
    return result.values["apparent_modulus"]


def summed(result):
    return result.values["summed_strain_modulus"]


def notes(speed, **fe):
    return analysis_of(runs.case_at(speed, **fe)).simulation().notes(run(speed, **fe).solution)


def test_the_papers_mesh_has_its_published_cells():
    regions = run(19).solution.model.mesh.regions
    assert len(regions["inner"]) + len(regions["outer"]) == published.PLATE_CELLS
    assert len(regions["adhesive"]) == published.ADHESIVE_CELLS


@every_speed
def test_static_moduli(speed):
    expected_summed, one_point, full, _, peak = REFERENCE[speed]
    result = run(speed, solver="static")
    assert summed(result) == pytest.approx(expected_summed, rel=5e-3)
    assert apparent(result) == pytest.approx(one_point, rel=3e-3)
    assert apparent(run(speed, solver="static", element="quad4")) == pytest.approx(full, rel=1e-3)
    assert result.trace.shear.max() == pytest.approx(peak, rel=0.02)


@every_speed
def test_converged_modulus_against_the_theories(speed):
    result, theory = runs.run(speed, 2, element="quad9"), analysis_of(runs.case_at(speed))
    assert apparent(result) == pytest.approx(REFERENCE[speed][3], rel=5e-3)
    with_shear, plain = (theory.predict(name)["apparent_modulus"] for name in theory.theories[:2])
    assert with_shear == pytest.approx(apparent(result), rel=0.01)
    assert 1.02 < plain / apparent(result) < 1.05
    assert theory.predict("strain_sum")["summed_strain_modulus"] == pytest.approx(
        summed(result), rel=5e-3
    )


@pytest.mark.parametrize("speed", [3, 8, 19])
def test_explicit_run_returns_the_static_stiffness_in_equilibrium(speed):
    result = run(speed)
    energies = result.solution.motion.energies
    assert summed(result) == pytest.approx(REFERENCE[speed][0], rel=5e-3)
    assert apparent(result) == pytest.approx(apparent(run(speed, solver="static")), rel=3e-3)
    assert result.steps == pytest.approx(2760, rel=0.01)
    assert result.trace.imbalance < 0.02
    assert energies.kinetic[-1] < 0.01 * energies.strain[-1]
    assert energies.hourglass_share < 0.005
    assert energies.imbalance < 0.01


def test_only_the_slowest_published_fe_modulus_is_reproduced():
    """Published: Table 5."""
    excess = [
        summed(run(v)) / (1000 * E) - 1 for v, E in zip(REFERENCE, published.FE_MODULI, strict=True)
    ]
    assert excess == pytest.approx([-0.003, 0.035, 0.067, 0.096], abs=0.001)


@pytest.mark.parametrize(
    ("speed", "expected"),
    [
        (0.00018, [209.73, 207.34, 206.68, 206.44, 206.34, 206.30, 206.28, 206.12, 206.02]),
        (19, [244.22, 240.30, 239.16, 238.76, 238.60, 238.52, 238.49, 238.29, 238.18]),
    ],
)
def test_mesh_study(speed, expected):
    results = [runs.static_run(speed, mesh) for mesh in runs.MESHES]
    assert [r.cells for r in results] == [46, 156, 440, 1044, 2160, 4008, 5124, 16032, 64128]
    for result, modulus in zip(results, expected, strict=True):
        assert apparent(result) == pytest.approx(
            1000 * modulus, rel=0.01 if result.cells < 440 else 3e-3
        )
    assert apparent(results[6]) == pytest.approx(apparent(results[5]), rel=1e-3)
    assert np.ptp([summed(r) for r in results]) < 2e-3 * summed(results[-1])


@pytest.mark.parametrize(("kappa", "expected"), [(0.001, 206230), (0.1, 206360), (0.2, 206450)])
def test_hourglass_coefficient_barely_matters(kappa, expected):
    assert apparent(run(0.00018, hourglass=kappa)) == pytest.approx(expected, rel=3e-3)


def test_plane_strain_plates_are_stiffer():
    stiffer = run(0.00018, inner_plane="strain", outer_plane="strain")
    assert apparent(stiffer) / apparent(run(0.00018)) == pytest.approx(1.077, abs=0.002)


def test_critical_time_step():
    critical = critical_time_step(run(19).solution.model)
    assert critical == pytest.approx(31.43e-9, rel=0.01)
    assert apparent(run(19, time_step=0.98 * critical)) == pytest.approx(238520, rel=3e-3)
    with pytest.raises(fe_joints.SolveError, match="unstable"):
        run(19, time_step=1.02 * critical)


@pytest.mark.parametrize(("ramp", "imbalance"), [(5, 0.12), (10, 0.05), (40, 0.0013)])
def test_a_short_ramp_leaves_the_joint_out_of_equilibrium(ramp, imbalance):
    """The reference values have one or two digits."""
    assert run(19, ramp_time=1e-6 * ramp).trace.imbalance == pytest.approx(imbalance, rel=0.2)
    warned = any("unreliable" in text for text in notes(19, ramp_time=1e-6 * ramp).warnings)
    assert warned == (imbalance > 0.02)


def test_the_lowest_speed_is_solved_statically_or_with_scaled_mass():
    assert "too low for explicit steps" in notes(0.00018).summary[0]
    scaled = {"solver": "explicit", "ramp_time": 0.02, "hold_time": 0.09}
    result = run(0.00018, mass_scaling=1e6, **scaled)
    assert (apparent(result), summed(result)) == pytest.approx((206290, 11571), rel=3e-3)
    assert result.steps == pytest.approx(5070, rel=0.01)
    assert notes(0.00018, mass_scaling=1e6, **scaled).warnings == []
    assert "not in equilibrium" in notes(0.00018, mass_scaling=1e8, **scaled).warnings[0]


def test_short_windows_lower_the_modulus_more_at_higher_speed():
    moduli = [summed(runs.step_run(speed, 0.005)) for speed in (3, 8, 19)]
    assert moduli == pytest.approx([20900, 21400, 15900], rel=0.02)


@pytest.mark.parametrize(
    "changes",
    [
        {"inner.material": "steel", "inner.E": 210e3, "inner.thickness": 2, "overlap": 35},
        {
            "adhesive.G": 40,
            "adhesive.thickness": 1,
            "load.speed": "0.5 m/s",
            "outer.free_length": 30,
        },
    ],
)
def test_other_joints_converge_on_what_nine_node_statics_gives(case, changes):
    """Other solver: a different element and method."""
    joint = case.with_values({"load.speed": "12 m/s", "fe.refinements": [1, 2, 3]} | changes)
    result = fe_joints.verify(joint, fields=False)
    ours = result.quantities["apparent_modulus"]
    other = fe_joints.verify(joint.with_values({"fe.element": "quad9"}), fields=False)
    expected = other.quantities["apparent_modulus"].fe
    assert result.meshes[-1].steps > 1000
    assert ours.fe.status == "converged"
    assert abs(ours.fe.value - expected.value) < ours.fe.uncertainty + expected.uncertainty
    assert ours.theory["shear_lag_plate_shear"] == pytest.approx(ours.fe.value, rel=0.03)


def test_the_corner_singularity_sets_the_order(case):
    """Closed form: stress as r^-s, with 0 < s < 1/2, gives energy errors of order 2 (1 - s)."""
    result = fe_joints.verify(case.with_values({"fe.refinements": [2, 4, 8]}), fields=False)
    assert 1 < result.quantities["apparent_modulus"].fe.order < 2


@pytest.mark.slow
def test_the_ledger_follows_from_the_numbers():
    result = fe_joints.reproduce("double-lap-rate")
    verdicts = {entry.item: entry.verdict for entry in result.ledger}
    by_fe = [verdicts[f"Table 5: modulus by FE at {speed:g} m/s"] for speed in REFERENCE]
    assert by_fe == ["reproduced", *3 * ["not reproduced"]]
    assert verdicts["Table 4: modulus by theory at 19 m/s"] == "misprint"
    assert verdicts["Table 3: strain rate of the plates at 0.00018 m/s"] == "misprint"
    assert verdicts["Table 6: gap between theory and FE at 0.00018 m/s"] == "cannot be checked"
    assert verdicts["Table 6: gap between theory and FE at 3, 8, 19 m/s"] == "consistent"
    assert verdicts["Fig. 5: mesh study"] == "reproduced"
    assert verdicts["Fig. 6: range of the normalised shear as the rate rises"] == "reproduced"
    assert len(result.table("load_windows").rows) == 12
    (nonlinearity,) = (entry for entry in result.ledger if entry.item == "Geometric nonlinearity")
    assert "does not explain" in nonlinearity.reason


def test_large_displacements_change_the_modulus_alike_in_statics_and_in_explicit_steps():
    """Other solver. The static slope is that between the two ends of the hold."""
    simulation = analysis_of(runs.case_at(3, cell_size=0.5, plate_rows=3)).simulation()
    linear = simulation.solve(1)
    model, pull = linear.solution.model, linear.solution.model.procedure
    model = replace(model, procedure=Impact(pull.duration, pull.amplitude, time_step=2e-8))
    large = simulation.models.probes["summed_strain_modulus"](
        solve(model, simulation.models.gauges(model))
    )
    ends = pull.amplitude(np.array([20e-6, 60e-6])) / 18
    first, last = (row.strain * row.changes[0] for row in nonlinear.study([3], ends))
    change = 100 * (large.value / linear.values["summed_strain_modulus"] - 1)
    assert change == pytest.approx((last - first) / (ends[1] - ends[0]), rel=0.05)
