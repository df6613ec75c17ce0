"""*BOUNDARY, as supports along the model's axes and as constraints along any others."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from fe_joints.arrays import Floats, Indices
from fe_joints.decks.reading.cards import Card, Line
from fe_joints.decks.reading.constraints import constraint
from fe_joints.decks.reading.freedoms import Freedoms, freedom_in
from fe_joints.decks.reading.places import Problems
from fe_joints.fem.model import Constraint, Support

NAMED = {
    "ENCASTRE": (1, 2, 3, 4, 5, 6),
    "PINNED": (1, 2, 3),
    "XSYMM": (1, 5, 6),
    "YSYMM": (2, 4, 6),
    "ZSYMM": (3, 4, 5),
    "XASYMM": (2, 3, 4),
    "YASYMM": (1, 3, 5),
    "ZASYMM": (1, 2, 6),
}


@dataclass(frozen=True, eq=False)
class Hold:
    """One of the deck's freedoms 1 to 3 of some nodes: its direction at each, and its value."""

    name: str
    freedom: int
    nodes: Indices
    directions: Floats
    values: Floats


def holds_of(cards: list[Card], freedoms: Freedoms, problems: Problems) -> list[Hold]:
    """A hold is named after its set, or else its card. The last value of a freedom holds."""
    values = np.zeros((len(freedoms.points), 3))
    named: dict[str, list[Indices]] = {}
    for card in cards:
        with problems:
            card.choice("TYPE", ["DISPLACEMENT"])
            for line in card.lines():
                nodes = freedoms.nodes.named(line.text(0), line.place)
                name = str(card.place) if line.text(0).isdecimal() else line.text(0)
                held, value = _held(line)
                for freedom in held:
                    carriers, directions = freedoms.of(nodes, freedom)
                    exists = directions.any(axis=1)
                    if value and not exists.all():
                        raise line.place.error("moves a degree of freedom that the node lacks.")
                    entries = 3 * carriers[exists] + (freedom - 1) % 3
                    values.flat[entries] = value
                    named.setdefault(name, []).append(entries)

    holds = []
    for name, pieces in named.items():
        nodes, axes = np.divmod(np.unique(np.concatenate(pieces)), 3)
        for axis in np.unique(axes).tolist():
            own = nodes[axes == axis]
            directions = freedoms.directions[own, axis]
            holds.append(Hold(name, axis + 1, own, directions, values[own, axis]))
    return holds


def supports_of(holds: Iterable[Hold]) -> tuple[list[Support], list[Constraint]]:
    supports, constraints = [], []
    for hold in holds:
        name, nodes, directions, moves = hold.name, hold.nodes, hold.directions, hold.values
        is_skew = np.count_nonzero(directions, axis=1) > 1
        for component, along in enumerate(directions.T):
            if (own := (along != 0) & ~is_skew).any():
                supports.append(Support(name, nodes[own], component, moves[own] / along[own]))
        for k in np.flatnonzero(is_skew):
            constraints.append(constraint(name, nodes[[k]], directions[[k]], moves[k]))
    return supports, constraints


def _held(line: Line) -> tuple[tuple[int, ...], float]:
    """The degrees of freedom of a line, and their value."""
    if line.text(1) in NAMED and len(line.fields) == 2:
        return NAMED[line.text(1)], 0.0
    first, last = freedom_in(line, 1), freedom_in(line, 2, line.text(1))
    if last < first:
        raise line.place.error("the last degree of freedom comes before the first.")
    return tuple(range(first, last + 1)), line.numbers(1, start=3)[0]
