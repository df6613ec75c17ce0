"""What the page and the terminal both say after the answer."""

import re
from collections import Counter
from typing import get_args

from fe_joints.results import Result
from fe_joints.results.labels import listed
from fe_joints.results.ledger import Verdict
from fe_joints.results.overview import Block, Grid, blocks
from fe_joints.results.own_mesh import own_grid


def ledger_count(result: Result) -> str:
    """The ledger's entries, counted by verdict."""
    counts = Counter(entry.verdict for entry in result.ledger)
    parts = [f"{counts[verdict]} {verdict}" for verdict in get_args(Verdict) if counts[verdict]]
    sentence = f"Ledger: {', '.join(parts)}."
    if checked := [entry.fe_verdict for entry in result.ledger if entry.fe_verdict]:
        sentence += f" FE agrees with {checked.count('agrees')} of the {len(checked)} it can check."
    return sentence


def omissions(result: Result) -> list[str]:
    """A sentence for each reason that leaves theories out."""
    by_reason: dict[str, list[str]] = {}
    for theory, reason in result.omitted.items():
        by_reason.setdefault(reason, []).append(theory)
    return [
        f"{listed(names)} do not apply. {re.sub('^It ', 'Each ', reason)}"
        if names[1:]
        else f"{names[0]} does not apply. {reason}"
        for reason, names in by_reason.items()
    ]


def table_blocks(result: Result) -> list[Block]:
    """The main table, unless it would only repeat the answer, as a short mesh study's does."""
    bare = not result.governing and len(result.answer().figures) == len(result.quantities)
    return [] if bare or result.is_deck else blocks(result.quantities)


def deck_table(result: Result) -> Grid:
    """What a deck has in place of the main table."""
    return own_grid(result.quantities) if result.is_deck else []
