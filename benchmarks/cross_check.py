"""Solve every joint's deck in CalculiX, and compare with our solution on the same mesh.

python -m benchmarks.cross_check [--solid-bolts] [--write]
"""

import sys
from collections.abc import Sequence

import cyclopts

from benchmarks import tables
from benchmarks.calculix import version
from benchmarks.calculix.cases import CHECKS, SOLID_BOLTS, UNLIKE_ELEMENTS, Check
from benchmarks.calculix.comparison import compare
from fe_joints.decks.topology import Numbering
from fe_joints.errors import FeJointsError

COLUMNS = "Case", "Ours", "CalculiX", "Refinement", "Displacement", "Reaction", "Stress", "Verdict"


def measure(checks: Sequence[Check]) -> tuple[str, bool]:
    """The table, and whether every row is within the tolerances."""
    rows, passed = [], True
    for check in checks:
        print(f"{check.name} ...", file=sys.stderr, flush=True)
        model = check.model()
        found = compare(model)
        passed &= found.acceptable
        theirs = sorted({Numbering(model).element_type(region) for region in model.sections})
        ours = model.element + f", hourglass {model.hourglass:g}" * (model.element == "quad4r")
        ours += ", tied to 20 nodes" * bool(model.pairs)
        differences = (
            _percent(found.displacement),
            _percent(found.reaction),
            ", ".join(f"{name} {_percent(value)}" for name, value in found.stresses.items()),
        )
        verdict = "within" if found.acceptable else "**outside**"
        rows.append([check.name, ours, ", ".join(theirs), check.refinement, *differences, verdict])
        print(*differences, file=sys.stderr, flush=True)
    return tables.markdown(COLUMNS, rows), passed


def main(*, solid_bolts: bool = False, write: bool = False) -> int:
    """`solid_bolts` runs those slow decks in place of the rest. `write` updates docs/export.md."""
    try:
        checked, passed = measure(SOLID_BOLTS if solid_bolts else CHECKS)
        place = "solid-bolts" if solid_bolts else "cross-check"
        found = {place: f"Against CalculiX {version()}:\n\n{checked}"}
        if not solid_bolts:
            found["unlike-elements"], _ = measure(UNLIKE_ELEMENTS)
    except FeJointsError as error:
        print(error, file=sys.stderr)
        return 1
    print(
        *found.values(), sep="\n\nDefault decks whose elements differ from ours (not checks):\n\n"
    )
    for name, table in found.items() if write else ():
        tables.publish("export.md", name, table)
    return 0 if passed else 1


def _percent(share: float) -> str:
    return "< 0.001 %" if share < 1e-5 else f"{100 * share:.3f} %"


if __name__ == "__main__":
    cyclopts.run(main)
