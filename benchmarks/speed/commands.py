"""Whole commands, from the start of the process to the finished report."""

from collections.abc import Iterator
from functools import partial

import fe_joints
from benchmarks.speed.measuring import Figure, in_turns, ratio
from benchmarks.speed.releases import (
    against_first_release,
    first_release,
    released_template,
    saved,
    timed,
)
from fe_joints.papers import PAPERS

SWEEP = "--vary", "overlap=15:40:10", "--vary", "adhesive.thickness=0.1:0.4:10"
SIXTEEN_PLIES = """
joint = "single-lap"
width = 25
overlap = 25
adhesive = { thickness = 0.2, E = 2400, nu = 0.37 }
load = { force = 2500 }
""" + "".join(
    f"""
[{plate}]
free_length = 50
layup = "[0/45/-45/90]2s"
ply_thickness = 0.125
ply = {{ E1 = 140e3, E2 = 10e3, G12 = 5e3, nu12 = 0.3 }}
"""
    for plate in ("upper", "lower")
)


def templates() -> Iterator[Figure]:
    """Both sides run the first release's own case files."""
    cases = {name: released_template(name) for name in PAPERS}
    timed("verify", cases["double-lap-rate"])  # compiles the kernel
    sides = None, first_release()
    timings = (
        partial(timed, "verify", case, source=side) for case in cases.values() for side in sides
    )
    ours, theirs = in_turns(*timings, rounds=5).reshape(len(cases), 2, -1).swapaxes(0, 1)
    for name, now, then in zip(cases, ours, theirs, strict=True):
        yield ratio(f"`verify`, {name}", then, now)
    yield ratio("**All five**", theirs.sum(axis=0), ours.sum(axis=0), at_least=2)


def figures() -> Iterator[Figure]:
    failure = fe_joints.template("single-lap-failure")
    for name, text in (
        ("two 16-ply laminates", SIXTEEN_PLIES),
        ("a failure load with the stresses", failure),
        ("a failure load alone", failure.partition("[load]")[0]),
    ):
        yield from against_first_release(name, saved("case.toml", text), at_most=2)
    default = partial(timed, "verify", saved("case.toml", fe_joints.template("double-lap-yield")))
    met, plain = in_turns(partial(default, "--tolerance", "1%"), default)
    yield ratio(
        "`--tolerance 1%` on double-lap-yield, over its default run", met, plain, at_most=10
    )
    cases = [saved(f"{name}.toml", fe_joints.template(name)) for name in PAPERS]
    times = in_turns(*(partial(timed, "verify", case, "--theory-only") for case in cases))
    yield Figure("`--theory-only`, the slowest of the five", times.max(axis=0), "s", at_most=1.5)


def studies() -> Iterator[Figure]:
    """These take minutes, so they have one round."""

    def now_and_then(*arguments: object) -> tuple:
        sides = (partial(timed, *arguments, source=side) for side in (None, first_release()))
        return tuple(in_turns(*sides, rounds=1))

    released_template("double-lap-rate")
    now, then = now_and_then("reproduce")
    yield ratio("`reproduce`, over the first release's", now, then, at_most=1.5)
    now, then = now_and_then("sweep", released_template("single-lap"), *SWEEP)
    yield ratio(
        "Points a minute in a `sweep` of 100 single laps, over the first release's",
        then,
        now,
        at_least=3,
    )
