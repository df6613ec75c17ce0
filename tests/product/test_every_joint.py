"""What each joint gets from the shared layers, and what every release must keep."""

import json
import math
import tomllib
from pathlib import Path

import pytest

import fe_joints
from benchmarks.random_cases import GENERATORS, random_case
from fe_joints.inputs.schema import Block
from fe_joints.joints.lap.case import TYPES
from fe_joints.papers import PAPERS
from fe_joints.results.storage import to_json

STORED = Path(__file__).parents[1] / "stored"
TEMPLATES = list(
    dict.fromkeys([*PAPERS, *TYPES, "single-lap-failure", "dcb", "enf", "mmb", "bolted-solid"])
)
TEMPLATES += ["double-lap-bars", pytest.param("single-lap-impact", marks=pytest.mark.slow)]


def template_case(name):
    return fe_joints.build_case(tomllib.loads(fe_joints.template(name)))


def numeric_keys(block, prefix=""):
    for key, value in block:
        if isinstance(value, Block):
            yield from numeric_keys(value, f"{prefix}{key}.")
        elif isinstance(value, float) and not key.endswith(("density", "speed")):
            yield prefix + key, value


@pytest.mark.parametrize("name", TEMPLATES)
def test_a_template_is_sound_and_its_filled_in_case_is_the_same_case(name):
    case = template_case(name)
    again = fe_joints.build_case(json.loads(json.dumps(case.as_dict())))
    assert case.warnings == again.warnings == []
    assert to_json(fe_joints.verify(again, theory_only=True)) == to_json(
        fe_joints.verify(case, theory_only=True)
    )


@pytest.mark.parametrize("name", GENERATORS)
def test_random_cases_survive_the_trip_to_a_worker(name):
    for number in range(10):
        keys = fe_joints.build_case(random_case(name, number, seed=99)).as_dict()
        assert fe_joints.build_case(keys).as_dict() == keys


@pytest.mark.parametrize("name", TEMPLATES)
def test_every_numeric_key_can_be_swept(name):
    case = template_case(name)
    for key, value in numeric_keys(case):
        result = fe_joints.sweep(case, {key: [value]}, theory_only=True)
        assert result.table("sweep").rows[0][0] == value


@pytest.mark.parametrize("name", TEMPLATES)
@pytest.mark.filterwarnings("error")
def test_a_wild_value_is_refused_or_gives_finite_theories(name):
    """As when a unit is wrong by a factor of a thousand or a million."""
    case = template_case(name)
    for key, value in numeric_keys(case):
        for wild in (0, -value, *((value or 1) * factor for factor in (1e-6, 1e-3, 1e3, 1e6))):
            try:
                result = fe_joints.verify(case.with_values({key: wild}), theory_only=True)
            except fe_joints.InputError:
                continue
            except Exception as error:
                pytest.fail(f"{key} = {wild}: {error!r}")
            assert all(
                math.isfinite(v) for q in result.quantities.values() for v in q.theory.values()
            )


def test_a_formula_of_ones_own_joins_the_theories():
    result = fe_joints.load_result(STORED / "format-1")
    value = result.quantities["apparent_modulus"].fe.value
    assert "+10 %" in repr(result.with_theory("mine", {"apparent_modulus": 1.1 * value}))
    with pytest.raises(fe_joints.InputError, match="modulus: is no quantity"):
        result.with_theory("mine", {"modulus": 1.0})


@pytest.mark.parametrize("folder", sorted(STORED.glob("format-*")), ids=lambda path: path.name)
def test_stored_results_open_whole(folder, stored):
    """Regression only. Never edit these files: they stand for what users have kept."""
    result, record = fe_joints.load_result(folder), stored(folder)

    def holds(new, old):
        if isinstance(old, dict):
            return all(key in new and holds(new[key], old[key]) for key in old if key != "format")
        if isinstance(old, list):
            return len(new) == len(old) and all(map(holds, new, old))
        return new == old

    assert holds(json.loads(to_json(result)), record)
    assert "stress_MPa" in result.fields[0].frames[0].point_data
    assert holds(fe_joints.build_case(result.case).as_dict(), record["case"])
