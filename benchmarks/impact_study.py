"""Do the error bars of an impact hold? Each default result is set against a mesh twice as fine.

    python -m benchmarks.impact_study [--cases 60] [--seed 0] [--first 0] [--write]

It prints each joint as it ends, and exits with 1 on a miss. `--write` updates docs/impact.md.
"""

import json
import time
from collections.abc import Iterator

import cyclopts
import numpy as np

import fe_joints
from benchmarks import tables
from benchmarks.random_cases import random_impact
from fe_joints.joints import analysis_of
from fe_joints.joints.lap.impact.report import IN_BARS
from fe_joints.threads import using_threads

FINER = 8  # the default meshes are 2, 3 and 4
LEAST_COVERAGE = 0.95
GROUPS = {
    "Failure load": ["failure_force"],
    "Absorbed energy": ["absorbed_energy"],
    "Time to failure": ["time_to_failure"],
    "Stresses between bars": list(IN_BARS),
}

Trial = tuple[str, float, float, bool]
"""A quantity, its error and its bar over its value, and whether that bar is rough."""


def trials(number: int, seed: int) -> Iterator[Trial]:
    """A value that the finer mesh does not give counts as a miss."""
    keys = random_impact(number, seed) | {"fe": {"solver": "explicit"}}
    case, started = fe_joints.build_case(keys), time.process_time()
    result = fe_joints.verify(case, threads=1, fields=False)
    with using_threads(1):
        finer = analysis_of(case).simulation().solve(FINER)
    motion, shown = finer.solution.motion, []
    for name, quantity in result.quantities.items():
        if (fe := quantity.fe) and fe.value and fe.uncertainty:
            error, bar = (
                abs(finer.values.get(name, np.inf) / fe.value - 1),
                fe.uncertainty / fe.value,
            )
            missed = f" MISSED {json.dumps([*fe.by_mesh, finer.values.get(name)])}" * (error > bar)
            shown.append(f"{100 * error:.2f} in {100 * bar:.2f}{missed}")
            yield name, error, bar, fe.rough
    shown += (text for text in result.warnings if text.startswith(("Hourglass", "The energy")))
    assert motion
    print(
        f"{number} {case.joint}{', bars' * ('bars' in keys)}, {finer.trace.motion.ending}, "
        f"{time.process_time() - started:.0f} s, balance {100 * motion.energies.imbalance:.3f} %, "
        f"errors and bars in %: {', '.join(shown) or 'none'}",
        flush=True,
    )


def main(*, cases: int = 60, seed: int = 0, first: int = 0, write: bool = False) -> int:
    """The joints are numbered from `first`."""
    found: list[Trial] = []
    failures = 0
    for number in range(first, first + cases):
        try:
            found += trials(number, seed)
        except fe_joints.FeJointsError as error:
            print(f"{number} failed: {error}", flush=True)
            failures += 1

    rows = []
    for label, names in GROUPS.items():
        if group := [numbers for name, *numbers in found if name in names]:
            errors, bars, rough = np.transpose(group)
            shares = np.median(bars), np.median(errors), errors.max()
            counts = f"{len(bars)} ({rough.sum():.0f} rough)", int((errors <= bars).sum())
            rows.append([label, *counts, *(f"{100 * share:.2g} %" for share in shares)])
    columns = "Quantity", "Bars", "That hold", "Median bar", "Median error", "Largest error"
    table = f"{tables.markdown(columns, rows)}\n\n{cases} joints of seed {seed}; {failures} failed."
    print(table)
    if write:
        tables.publish("impact.md", "error bars", table)
    coverage = np.mean([error <= bar for _, error, bar, _ in found])
    return int(failures > 0 or coverage < LEAST_COVERAGE)


if __name__ == "__main__":
    cyclopts.run(main)
