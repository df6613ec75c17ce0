"""The cohesive law, its cells and the path past a peak. Expected values are closed forms."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from fe_joints.errors import SolveError
from fe_joints.fem import fracture
from fe_joints.fem.kinematics import part_of
from fe_joints.fem.materials import XY, YY, Cohesive, Isotropic
from fe_joints.fem.model import Fracture, Link, Model, Section, Support, X, Y
from fe_joints.fem.static import solve_steps
from fe_joints.meshing.columns import Polygon
from fe_joints.meshing.interfaces import Seam, seamed_mesh

LAW = Cohesive(1850, 560, 0.2, 21.63, 17.9, 0.43, 4.7)
LAWS = [LAW, replace(LAW, plateau=0.5)]
LENGTH, WIDTH, HEIGHT = 4.0, 3.0, 10.0


def strains(opening, slip):
    strain = np.zeros((*np.shape(opening), 4))
    strain[..., YY], strain[..., XY] = opening, slip
    return strain


def blocks(law, modulus, axis, fall=0.999):
    """Two blocks on the layer. The top face is pulled along one axis, and nothing else moves."""
    face = law.thickness / 2

    def block(name, bottom, top):
        return Polygon(name, [(0, bottom), (LENGTH, bottom), (LENGTH, top), (0, top)])

    polygons = [block("upper", face, face + HEIGHT), block("lower", -face - HEIGHT, -face)]
    seam = Seam("bond", ((0, 0), (LENGTH, 0)), law.thickness)
    mesh = seamed_mesh(polygons, [seam], [0, LENGTH / 2, LENGTH], {})
    solid = Section(Isotropic(modulus, 0.0), "strain", WIDTH)
    sections = {"upper": solid, "lower": solid, "bond": Section(law, "strain", WIDTH, "interface6")}
    supports = [
        Support("base", mesh.nodes_at(y=-face - HEIGHT), axis),
        Support("guide", np.arange(len(mesh.points)), X + Y - axis),
    ]
    pull = Link("pull", mesh.nodes_at(y=face + HEIGHT), axis, 1.0)
    return Model(mesh, "tri6", sections, supports, links=[pull], procedure=Fracture(fall=fall))


@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize("angle", [0, 20, 45, 70, 90])
def test_a_fixed_mix_parts_by_the_linear_energy_rule(law, angle):
    size = np.linspace(0, 1, 40_001) ** 2 * 4
    strain = strains(size * np.sin(np.radians(angle)), size * np.cos(np.radians(angle)))
    state, _ = law.respond(strain, None)
    G_I, G_II = (law.thickness * np.trapezoid(state.stress[:, k], strain[:, k]) for k in (YY, XY))
    assert G_I / law.G_Ic + G_II / law.G_IIc == approx(1, rel=1e-4)
    used = np.hypot(
        state.stress[:, YY] / law.tensile_strength, state.stress[:, XY] / law.shear_strength
    )
    assert used.max() == approx(1, rel=1e-3)


@pytest.mark.parametrize("law", LAWS)
@given(opening=st.floats(-0.05, 0.15), slip=st.floats(-1.5, 1.5))
def test_the_tangent_is_the_slope_of_the_stress(law, opening, slip):
    strain, step = strains([opening + 1.234e-4], [slip + 1.234e-4]), 1e-8
    _, tangent = law.respond(strain, None)
    for k in YY, XY:
        ahead, behind = (law.respond(strain + s * step * np.eye(4)[k], None)[0] for s in (1, -1))
        assert tangent[0, :, k] == approx((ahead.stress - behind.stress)[0] / (2 * step), abs=1e-3)


def test_damage_never_heals_and_a_crack_closes_at_full_stiffness():
    opened, _ = LAW.respond(strains([0.1], [0.0]), None)
    eased, _ = LAW.respond(strains([0.05], [0.0]), opened)
    assert eased.damage == opened.damage > 0
    assert eased.stress == approx(opened.stress / 2)
    pressed, _ = replace(LAW, cracked=True).respond(strains([-0.01], [0.3]), None)
    assert pressed.stress[0, [YY, XY]] == approx([-0.01 * LAW.E, 0], abs=1e-6)


def test_a_turned_cell_has_no_strain_and_a_strained_one_is_in_balance():
    model = replace(blocks(LAW, 1e5, Y), procedure=Fracture(large_displacement=True))
    part = part_of(model, "bond")
    turn = np.array([[np.cos(1.0), np.sin(1.0)], [-np.sin(1.0), np.cos(1.0)]])
    turned = part.coordinates @ turn
    assert part.deformation((turned - part.coordinates).reshape(2, -1))[0] == approx(0, abs=1e-12)

    places = turned + np.random.default_rng(0).normal(0, 0.004, turned.shape)
    forces = part.respond((places - part.coordinates).reshape(2, -1), None, 1.0)[0].reshape(2, 6, 2)
    moments = places[..., X] * forces[..., Y] - places[..., Y] * forces[..., X]
    assert np.abs(forces).max() > 10
    assert (forces.sum(axis=1), moments.sum(axis=1)) == (approx(0, abs=1e-9), approx(0, abs=1e-9))


@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize("modulus", [1e6, 1e3], ids=["stable", "snap-back"])
@pytest.mark.parametrize("axis", [X, Y], ids=["shear", "opening"])
def test_the_peak_is_the_strength_and_the_work_is_the_toughness(law, modulus, axis, monkeypatch):
    monkeypatch.setattr(fracture.path, "DAMAGE_STEP", 0.01)  # for the trapezoidal rule
    model = blocks(law, modulus, axis, fall=0.98)
    steps = solve_steps(model)
    force = np.array([step.load_fraction for step in steps])
    travel = np.array([step.displacement[model.links[0].nodes[0], axis] for step in steps])
    strength, toughness = [(law.shear_strength, law.G_IIc), (law.tensile_strength, law.G_Ic)][axis]
    assert steps[-1].ending == "peak"
    assert force.max() == approx(strength * LENGTH * WIDTH, rel=3e-4)
    assert (np.diff(travel) < 0).any() == (modulus == 1e3)

    # The fall is straight, so what is left of it follows from the last two steps.
    end = travel[-1] - force[-1] * (travel[-1] - travel[-2]) / (force[-1] - force[-2])
    work = np.trapezoid([*force, 0], [*travel, end])
    assert work == approx(toughness * LENGTH * WIDTH, rel=0.005)


def test_a_path_that_is_lost_before_its_peak_raises(monkeypatch):
    monkeypatch.setattr(fracture, "MAX_STEPS", 2)
    with pytest.raises(SolveError, match="lost before it showed a peak") as lost:
        solve_steps(blocks(LAW, 1e5, Y))
    assert all(step.ending is None for step in lost.value.partial)
