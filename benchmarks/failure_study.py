"""Does every joint get to its peak, and do the bars of the failure load hold?

    python -m benchmarks.failure_study paths [--cases 200] [--seed 0] [--write]
    python -m benchmarks.failure_study bars [--cases 28] [--seed 0] [--write]

`paths` follows each random joint on its coarsest default mesh. `bars` sets each default result
against a much finer mesh. Each exits with 1 on a miss, and `--write` updates docs/failure.md.
"""

import json
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

import cyclopts
import numpy as np

import fe_joints
from benchmarks import tables
from benchmarks.random_cases import Draw, Keys, lap_family
from fe_joints.joints import analysis_of
from fe_joints.joints.lap.case import TYPES
from fe_joints.sweeps.workers import on_processes
from fe_joints.threads import available_cores, using_threads

FINER = 10  # the default meshes are 2, 3 and 4
LEAST_COVERAGE = 0.95
ENDINGS = {
    "peak": "Past the peak",
    "crack": "A doubler cracks",
    "yield": "The plate governs",
    "free strain": "Heat alone cracks it",
    "lost": "Lost",
}

app = cyclopts.App(help=__doc__)


def random_joint(number: int, seed: int) -> Keys:
    """The types take turns. Adhesives run from brittle to ductile, and most metals can yield.

    It has no force, and its adhesive no nu, so that FE finds the failure load alone.
    """
    draw = Draw([seed, number])
    keys = lap_family(list(TYPES)[number % len(TYPES)], draw)
    thickness, E = min(keys["adhesive"]["thickness"], 0.5), draw.between(400, 5000)
    peel = draw.between(0.8, 1.25) * 0.55 * E**0.5
    shear, G = peel * draw.between(0.7, 1.1), E / 3.05
    G_Ic = max(draw.between(0.08, 3), peel**2 * thickness / E)
    keys["adhesive"] = {
        **{"thickness": thickness, "E": E, "G": G, "alpha": 60e-6},
        **{"tensile_strength": peel, "shear_strength": shear, "G_Ic": G_Ic},
        "G_IIc": max(G_Ic * draw.between(1.5, 10), shear**2 * thickness / G),
        "law": draw.one_of("triangular", "trapezoidal"),
    }
    for plate in (
        table for table in keys.values() if isinstance(table, dict) and "material" in table
    ):
        hardening = {"hardening_modulus": draw.one_of(0, draw.between(300, 3000))}
        plate["yield_stress"] = draw.one_of(1e4, draw.between(60, 300), draw.between(300, 900))
        plate |= hardening
    keys["load"].pop("force")
    return keys


@app.command
def paths(*, cases: int = 200, seed: int = 0, write: bool = False) -> int:
    """Count how the runs end."""
    endings: dict[str, Counter[str]] = {joint: Counter() for joint in TYPES}
    for joint, ending in _outcomes(_path, cases, seed):
        endings[joint][ending or "lost"] += 1
    endings["All"] = sum(endings.values(), Counter())
    rows = [[joint, n.total(), *(n[key] for key in ENDINGS)] for joint, n in endings.items()]
    table = tables.markdown(["Joint", "Cases", *ENDINGS.values()], rows)
    _publish("paths", table, cases, seed, write)
    return int(endings["All"]["lost"] > 0)


@app.command
def bars(*, cases: int = 28, seed: int = 0, write: bool = False) -> int:
    """Count the bars that contain the finer value."""
    outcomes = [trials for _, trials in _outcomes(_bars, cases, seed)]
    trials = [trial for found in outcomes for trial in found or ()]
    rows, groups = [], {"Bond": "failure_force", "First ply": "first_ply", "All": ""}
    for name, prefix in groups.items():
        group = [numbers for quantity, *numbers in trials if quantity.startswith(prefix)]
        error, bar, rough = np.reshape(group, (-1, 3)).T
        shares = np.median(bar), np.median(error), error.max(initial=0)
        counts = f"{len(bar)} ({rough.sum():.0f} rough)", int((error <= bar).sum())
        rows.append([name, *counts, *(f"{100 * share:.2g} %" for share in shares)])
    columns = "Failure load", "Bars", "That hold", "Median bar", "Median error", "Largest error"
    _publish("bars", tables.markdown(columns, rows), cases, seed, write)
    return int(None in outcomes or (error <= bar).mean() < LEAST_COVERAGE)


def _path(job: str) -> str:
    case = fe_joints.build_case(random_joint(*json.loads(job)))
    with using_threads(1):
        run = analysis_of(case).simulation().solve(case.fe.refinements[0])
    return json.dumps(run.solution.solution.ending)


def _bars(job: str) -> str:
    """Each quantity, with its error and its bar over its value, and whether that bar is rough."""
    case = fe_joints.build_case(random_joint(*json.loads(job)))
    result = fe_joints.verify(case, threads=1, fields=False)
    with using_threads(1):
        finer = analysis_of(case).simulation().solve(FINER).values
    found = []
    for name, quantity in result.quantities.items():
        if (fe := quantity.fe) and fe.value and fe.uncertainty:
            error, bar = abs(finer.get(name, np.inf) / fe.value - 1), fe.uncertainty / fe.value
            found.append((name, error, bar, fe.rough))
            if error > bar:
                print(f"Missed: {job} {name}: {fe.by_mesh}, then {finer.get(name)}", flush=True)
    return json.dumps(found)


def _outcomes(work: Callable[[str], str], cases: int, seed: int) -> Iterator[tuple[str, Any]]:
    """Each joint's type and outcome, which is None if it failed."""
    jobs = [json.dumps([number, seed]) for number in range(cases)]
    for job, outcome in on_processes(work, jobs, available_cores()):
        joint = random_joint(*json.loads(job))["joint"]
        print(job, joint, outcome if isinstance(outcome, str) else f"failed: {outcome}", flush=True)
        yield joint, None if isinstance(outcome, BaseException) else json.loads(outcome)


def _publish(name: str, table: str, cases: int, seed: int, write: bool) -> None:
    print(table)
    if write:
        command = f"python -m benchmarks.failure_study {name} --cases {cases} --seed {seed}"
        tables.publish("failure.md", name, f"{table}\n\nFrom `{command}`.")


if __name__ == "__main__":
    app()
