"""Quantities, curves and tables as CSV."""

import csv
import io
import math
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from fe_joints.results import Chart, Result
from fe_joints.results.figures import Cell
from fe_joints.results.own_mesh import own_error
from fe_joints.results.printable import printable
from fe_joints.results.trust import compare

FORMULA_STARTS = "=", "+", "-", "@", "\n"
QUANTITY_COLUMNS = (
    *("quantity", "unit", "fe_status", "fe_value", "fe_uncertainty", "fe_order"),
    *("theory", "theory_value", "difference_percent", "verdict"),
)
DECK_COLUMNS = (
    *("quantity", "your_mesh", "your_error_percent"),
    *("fe_status", "fe_value", "fe_uncertainty", "fe_order", "x", "y", "z", "cause"),
)
LEDGER_COLUMNS = (
    *("item", "unit", "published", "ours", "difference_percent", "verdict", "reason"),
    *("fe", "fe_verdict"),
)


def write_csv_files(result: Result, folder: Path) -> None:
    if result.quantities and result.is_deck:
        write_csv(folder / "quantities.csv", DECK_COLUMNS, _deck_rows(result))
    elif result.quantities:
        write_csv(folder / "quantities.csv", QUANTITY_COLUMNS, _quantity_rows(result))
    if result.ledger:
        ledger = [
            (
                *(e.item, e.unit, e.published, e.ours, _percent(e.difference), e.verdict, e.reason),
                *(e.fe, e.fe_verdict),
            )
            for e in result.ledger
        ]
        write_csv(folder / "ledger.csv", LEDGER_COLUMNS, ledger)
    for table in result.tables:
        write_csv(folder / f"{table.name}.csv", table.columns, table.rows)
    for chart in result.charts:
        columns = "curve", chart.x_label, chart.y_label
        write_csv(folder / "curves" / f"{chart.name}.csv", columns, _curve_rows(chart))


def write_csv(path: Path, columns: Sequence[str], rows: Iterable[Sequence[Cell]]) -> None:
    """UTF-8, which Excel reads as such only after a byte-order mark. Plain ASCII needs none."""
    buffer = io.StringIO()
    csv.writer(buffer).writerows(map(_field, row) for row in [columns, *rows])
    text = buffer.getvalue()
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(text.encode("ascii" if text.isascii() else "utf-8-sig"))


def _field(cell: Cell) -> Cell:
    """An apostrophe keeps a spreadsheet from running text as a formula."""
    if isinstance(cell, str):
        text = printable(cell)
        return f"'{text}" if text.lstrip(" ").startswith(FORMULA_STARTS) else text
    if cell is None or not math.isfinite(cell):
        return None
    return cell.item() if isinstance(cell, np.generic) else cell


def _quantity_rows(result: Result) -> Iterable[Sequence[Cell]]:
    for name, q in result.quantities.items():
        fe = (q.fe.status, q.fe.value, q.fe.uncertainty, q.fe.order) if q.fe else (None,) * 4
        if not q.theory:
            yield name, q.unit, *fe, None, None, None, None
        for theory, value in q.theory.items():
            comparison = compare(q, theory)
            yield (
                name,
                q.unit,
                *fe,
                theory,
                value,
                _percent(comparison.relative),
                comparison.verdict,
            )


def _deck_rows(result: Result) -> Iterable[Sequence[Cell]]:
    for name, q in result.quantities.items():
        if fe := q.fe:
            own, place = (fe.by_mesh[0], _percent(own_error(q))), [*(q.location or ()), *[None] * 3]
            yield name, *own, fe.status, fe.value, fe.uncertainty, fe.order, *place[:3], q.cause


def _curve_rows(chart: Chart) -> Iterable[Sequence[Cell]]:
    for series in chart.series:
        for x, y in zip(series.x, series.y, strict=True):
            yield series.label, x, y


def _percent(fraction: float | None) -> float | None:
    return None if fraction is None else 100 * fraction
