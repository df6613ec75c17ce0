"""The base mesh of a double-lap joint under a given force: the half above the centre line."""

from dataclasses import replace

from fe_joints.joints.lap.double.case import DoubleLapCase
from fe_joints.joints.lap.double.model import base_layout, element_order
from fe_joints.joints.lap.double.yielding.bars import run_bars
from fe_joints.joints.lap.ends import ENDS
from fe_joints.meshing.grading import Span, graded, mirrored
from fe_joints.meshing.strips import Layout

SMALLEST_CELL, LEAN_CELL = 0.5, 0.7  # of the bondline's thickness
COARSENESS = {1: 1.5, 2: 3.0}  # by the order of the element
BAND, BAND_CELLS = (0.7, 1.3), 5  # round a plastic front, in plastic lengths; and its cells
BOND_GROWTH = 3.0  # along the adhesive alone
GROWTH, PLATE_GROWTH = 2.0, 5.0  # along the bond; and across the plates and their free lengths


def yielding_layout(case: DoubleLapCase) -> Layout:
    """The lean mesh has short cells where bars and springs put each front, and few elsewhere."""
    thickness, fe = case.adhesive.thickness, case.fe
    coarseness = COARSENESS[element_order(case)]
    full = base_layout(case, SMALLEST_CELL * thickness, half=True, coarseness=coarseness)
    if not fe.is_lean or fe.cell_size or fe.plate_rows:
        return full
    (core, bond, face), end = case.heights, case.overlap
    smallest = min(LEAN_CELL * thickness, core / 3, case.outer.thickness / 3, end / 20)

    def away(start: float, length: float) -> list[Span]:
        return graded(start, start + length, first=smallest, largest=length, growth=PLATE_GROWTH)

    lengths = run_bars(case, case.force).values
    left, right = (_half_bond(end / 2, smallest, lengths[f"plastic_length_{e}"]) for e in ENDS)
    columns = [
        *mirrored(away(0, case.inner.free_length)),
        *left,
        *(replace(s, start=end + s.start, end=end + s.end) for s in mirrored(right)),
        *away(end, case.outer.free_length),
    ]
    rows = [
        *mirrored(away(-core, core)),
        Span(core, bond, fe.adhesive_rows),
        *away(bond, face - bond),
    ]
    return replace(full, columns=columns, rows=rows)


def bond_layout(case: DoubleLapCase, joint: Layout) -> Layout:
    """The adhesive alone. Between rigid faces only its ends matter, so a lean mesh has no bands."""
    alone = replace(joint, strips=[strip for strip in joint.strips if strip.region == "adhesive"])
    if not case.fe.is_lean:
        return alone
    smallest, end = alone.smallest_cell("adhesive")[0], case.overlap
    sizes = {"first": smallest, "last": smallest, "largest": end}
    return replace(alone, columns=graded(0, end, growth=BOND_GROWTH, **sizes))


def _half_bond(half: float, smallest: float, plastic_length: float) -> list[Span]:
    """From an end to the middle. A front close to either gets no band of its own."""
    start, stop = (share * plastic_length for share in BAND)
    if start < 2 * smallest or stop > 0.9 * half:
        return graded(0, half, first=smallest, largest=half / 6, growth=GROWTH)
    beyond = GROWTH * (stop - start) / BAND_CELLS
    return [
        *graded(0, start, first=smallest, largest=start, growth=GROWTH),
        Span(start, stop, BAND_CELLS),
        *graded(stop, half, first=beyond, largest=half / 2, growth=GROWTH),
    ]
