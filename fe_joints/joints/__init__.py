"""The joints. Each is one folder that defines `JOINT`, and one line in `JOINTS`."""

from collections.abc import Mapping
from importlib import import_module
from os import PathLike
from pathlib import Path
from typing import Any

from fe_joints.errors import InputError
from fe_joints.inputs.case import Case, read_case
from fe_joints.inputs.text import choose, match_name
from fe_joints.inputs.toml_file import read_keys
from fe_joints.pipeline.analysis import Analysis
from fe_joints.pipeline.joint import Joint

JOINTS = {
    "double-lap": "fe_joints.joints.lap.double",
    "single-lap": "fe_joints.joints.lap",
    "single-strap": "fe_joints.joints.lap",
    "double-strap": "fe_joints.joints.lap",
    "doubler": "fe_joints.joints.lap",
    "stepped-lap": "fe_joints.joints.lap",
    "scarf": "fe_joints.joints.lap",
    **dict.fromkeys(["dcb", "enf", "mmb"], "fe_joints.joints.lap.coupon"),
    "tube": "fe_joints.joints.tube",
    "bolted": "fe_joints.joints.bolted",
}
EXAMPLE_DECKS = Path(__file__).parents[1] / "decks" / "examples"


def find_joint(name: str) -> Joint:
    return import_module(JOINTS[choose(name, JOINTS, "joint")]).JOINT


def load_case(path: str | PathLike[str]) -> Case:
    """Read and check a case file. An `InputError` lists everything that is wrong with it."""
    if is_deck(path):
        raise InputError(f"{path}: is a deck, which only verify takes (in Python, by load_deck).")
    keys, warnings = read_keys(Path(path))
    return read_case(_case_type(keys).from_keys, keys, warnings, Path(path).parent)


def is_deck(path: str | PathLike[str]) -> bool:
    return Path(path).suffix.lower() == ".inp"


def build_case(keys: Mapping[str, Any] | None = None, /, **more: Any) -> Case:
    """A case from the keys of a case file, given as a mapping, as arguments or both."""
    keys = {**(keys or {}), **more}
    return read_case(_case_type(keys).from_keys, keys, [], Path())


def analysis_of(case: Case) -> Analysis:
    joint = find_joint(case.joint)
    return Analysis(case, joint.problem(case), joint.report(case))


def template(name: str) -> str:
    """The text of a commented case file to start from, or of an example deck."""
    joints = [joint for joint in JOINTS if name.startswith(joint)] or JOINTS
    paths = {key: path for joint in joints for key, path in find_joint(joint).templates.items()}
    paths |= {path.stem: path for path in sorted(EXAMPLE_DECKS.glob("*.inp"))}
    return paths[choose(name, paths, "name")].read_text(encoding="utf-8")


def _case_type(keys: Mapping[str, Any]) -> type[Case]:
    key = match_name("joint", keys)
    if key is None:
        raise InputError(f"joint: is missing. Choose from: {', '.join(JOINTS)}.")
    return find_joint(str(keys[key])).case
