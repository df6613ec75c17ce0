"""python -m benchmarks.speed [GROUP ...] [--write]

It exits with 1 if a target is missed. `--write` updates docs/performance.md.
"""

from typing import Literal

import cyclopts

from benchmarks import tables
from benchmarks.speed import columns, commands, decks, explicit, solid, static

Group = Literal[
    "templates", "commands", "studies", "columns", "decks", "solid", "static", "explicit", "impact"
]
GROUPS = {
    "templates": commands.templates,
    "commands": commands.figures,
    "studies": commands.studies,
    "columns": columns.figures,
    "decks": decks.figures,
    "solid": solid.figures,
    "static": static.figures,
    "explicit": explicit.figures,
    "impact": explicit.impact_figures,
}


def main(*groups: Group, write: bool = False) -> int:
    """Measure the named groups of figures, or all of them."""
    missed = False
    for name in groups or GROUPS:
        figures = list(GROUPS[name]())
        headings = "Figure", "Median", "Range", "Target", "From"
        print(table := tables.markdown(headings, [figure.row() for figure in figures]), end="\n\n")
        if write:
            tables.publish("performance.md", name, table)
        missed |= not all(figure.met for figure in figures)
    return int(missed)


if __name__ == "__main__":
    cyclopts.run(main)
