"""The lean meshes are the default, and listed refinements keep the meaning that they had."""

import tomllib

import pytest

import fe_joints
from fe_joints import limits
from fe_joints.joints import analysis_of

# Regression only: the cells of refinement 1 in the first release.
BASE_CELLS = {"double-lap-rate": 716, "double-lap-yield": 224, "single-lap": 476, "tube": 821}
LOOSE_COLUMN = {
    "joint": "bolted",
    "width": 80,
    "edge_distance": 40,
    "pitch": 60,
    "plate": {"material": "steel", "thickness": 10},
    "bolt": {"material": "steel", "diameter": 22, "count": 10, "clearance": 2.2},
    "load": {"force": 125_000},
}


def case_of(name, **fe):
    return fe_joints.build_case(tomllib.loads(fe_joints.template(name)), fe=fe)


def base_cells(case):
    return len(analysis_of(case).simulation().model(1).mesh.cells)


@pytest.mark.parametrize(("name", "cells"), BASE_CELLS.items())
def test_listed_refinements_cut_the_first_releases_base_mesh(name, cells):
    lean, listed = case_of(name), case_of(name, refinements=[1, 2, 3])
    assert base_cells(listed) == base_cells(lean.on_full_meshes()) == cells != base_cells(lean)
    for case in lean, listed, lean.on_full_meshes():
        assert fe_joints.build_case(case.as_dict()) == case
    assert base_cells(case_of(name, refinements=[2, 3, 4], meshes="lean")) == base_cells(lean)


@pytest.mark.slow
@pytest.mark.parametrize("name", BASE_CELLS)
def test_the_bars_of_both_families_meet(name):
    """Other route. No lean bar is wider than both 0.5 % and the full one."""
    lean, full = (fe_joints.verify(case_of(name, meshes=m), fields=False) for m in ("lean", "full"))
    for key, quantity in lean.quantities.items():
        ours, theirs = quantity.fe, full.quantities[key].fe
        if theirs and theirs.uncertainty is not None:
            assert abs(ours.value - theirs.value) <= ours.uncertainty + theirs.uncertainty, key
            assert ours.uncertainty <= max(0.005 * abs(ours.value), theirs.uncertainty), key


@pytest.mark.slow
def test_the_yielding_template_meets_one_per_cent_with_one_more_mesh():
    """Regression only."""
    result = fe_joints.verify(case_of("double-lap-yield"), tolerance=0.01, fields=False)
    assert len(result.meshes) == 4


def test_lean_meshes_that_a_case_lacks_draw_a_warning():
    (warning,) = case_of("scarf", meshes="lean").warnings
    assert warning.startswith("fe.meshes: has no effect")


def test_a_sweep_keeps_the_points_of_the_full_meshes(tmp_path):
    options = {"vary": {"overlap": [20, 30]}, "out": tmp_path, "theory_only": True}
    fe_joints.sweep(case_of("single-lap", refinements=[2, 4, 6]), **options)
    before = sorted(tmp_path.rglob("*.json"))
    fe_joints.sweep(case_of("single-lap"), **options)
    assert sorted(tmp_path.rglob("*.json")) == before != []


def test_a_loose_column_fits_4_gb_and_is_refused_in_less(monkeypatch):
    case = fe_joints.build_case(LOOSE_COLUMN)
    monkeypatch.setattr(limits, "memory", lambda: 4e9)
    analysis_of(case).simulation().check_size(case.fe.refinements[-1])
    monkeypatch.setattr(limits, "memory", lambda: 2e9)
    with pytest.raises(fe_joints.InputError, match="GB of memory, and this machine has 2 GB"):
        fe_joints.verify(case)
