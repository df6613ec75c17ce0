"""python -m benchmarks.speed [explicit] [impact] [static] [solid] [commands] [--write]

It exits with 1 if a target is missed. `--write` updates docs/performance.md.
"""

from typing import Literal

import cyclopts

from benchmarks import tables
from benchmarks.speed import commands, explicit, solid, static

GROUPS = {
    "explicit": explicit.figures,
    "impact": explicit.impact_figures,
    "static": static.figures,
    "solid": solid.figures,
    "commands": commands.figures,
}


def main(
    *groups: Literal["explicit", "impact", "static", "solid", "commands"], write: bool = False
) -> int:
    """Measure the named groups of figures, or all of them."""
    missed = False
    for name in groups or GROUPS:
        figures = list(GROUPS[name]())
        columns = "Figure", "Measured", "Target", "From"
        print(table := tables.markdown(columns, [figure.row() for figure in figures]), end="\n\n")
        if write:
            tables.publish("performance.md", name, table)
        missed |= not all(figure.met for figure in figures)
    return int(missed)


if __name__ == "__main__":
    cyclopts.run(main)
