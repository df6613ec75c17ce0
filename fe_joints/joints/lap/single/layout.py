"""The mesh of a plain single lap: three strips of nine-node cells."""

from fe_joints.joints.lap.case import SingleLapCase
from fe_joints.meshing.grading import Span, graded, mirrored
from fe_joints.meshing.strips import Layout, Strip

CORNER_CELL = 1 / 4  # of the thinnest layer
GROWTH = 2.0
FEWEST_CELLS = 4  # along each free length, and along each half of the overlap
PEAK_ZONE, PEAK_CELLS = 1.4, 7  # from each end, in thinnest layers; and the cells along it
LEAN_GROWTH, FREE_GROWTH = 3.0, 4.0  # within the overlap and across the plates; and outside it
ADHESIVE_ROWS = 3  # on each side of the mid-plane


def base_layout(case: SingleLapCase) -> Layout:
    return _lean_layout(case) if case.fe.is_lean else _full_layout(case)


def _lean_layout(case: SingleLapCase) -> Layout:
    """Small, even cells where the stresses peak, just inside each end, and few cells elsewhere."""
    upper, lower, end, bond = case.upper, case.lower, case.overlap, case.adhesive.thickness / 2
    lengths = end / 8, upper.free_length, lower.free_length
    thinnest = min(2 * bond, upper.thickness, lower.thickness, *lengths)
    corner, zone = CORNER_CELL * thinnest, PEAK_ZONE * thinnest

    def free(start: float, length: float) -> list[Span]:
        return graded(start, start + length, first=corner, largest=length / 3, growth=FREE_GROWTH)

    def half_overlap(start: float) -> list[Span]:
        sizes = {"first": LEAN_GROWTH * zone / PEAK_CELLS, "largest": end / 6}
        rest = graded(start + zone, start + end / 2, growth=LEAN_GROWTH, **sizes)
        return [Span(start, start + zone, PEAK_CELLS), *rest]

    def outwards(thickness: float) -> list[Span]:
        pin = bond + thickness / 2
        inner_half = graded(bond, pin, first=corner, largest=thickness / 2, growth=LEAN_GROWTH)
        return [Span(0, bond, ADHESIVE_ROWS), *inner_half, Span(pin, bond + thickness, 1)]

    columns = [
        *mirrored(free(0, upper.free_length)),
        *half_overlap(0),
        *mirrored(half_overlap(-end)),
        *free(end, lower.free_length),
    ]
    rows = [*mirrored(outwards(lower.thickness)), *outwards(upper.thickness)]
    return Layout(columns, rows, _strips(case))


def _full_layout(case: SingleLapCase) -> Layout:
    """Cells that double in size away from the four corners of the adhesive."""
    upper, lower, end, bond = case.upper, case.lower, case.overlap, case.adhesive.thickness / 2
    lengths = end / 2, upper.free_length, lower.free_length
    corner = CORNER_CELL * min(2 * bond, upper.thickness, lower.thickness, *lengths)

    def away_from(start: float, length: float, cells: int = 1) -> list[Span]:
        # The corner cell is a span of its own, so that refinement n cuts it to exactly 1/n.
        knee, largest = start + corner, length / cells
        rest = graded(knee, start + length, first=corner, largest=largest, growth=GROWTH)
        return [Span(start, knee, 1), *rest]

    def towards(stop: float, length: float, cells: int = 1) -> list[Span]:
        return mirrored(away_from(-stop, length, cells))

    def outwards(thickness: float) -> list[Span]:
        """From the mid-plane to an outer face, with a mesh line through the pin."""
        outer_half = Span(bond + thickness / 2, bond + thickness, 1)
        return [*towards(bond, bond), *away_from(bond, thickness / 2), outer_half]

    columns = [
        *towards(0, upper.free_length, FEWEST_CELLS),
        *away_from(0, end / 2, FEWEST_CELLS),
        *towards(end, end / 2, FEWEST_CELLS),
        *away_from(end, lower.free_length, FEWEST_CELLS),
    ]
    rows = [*mirrored(outwards(lower.thickness)), *outwards(upper.thickness)]
    return Layout(columns, rows, _strips(case))


def _strips(case: SingleLapCase) -> list[Strip]:
    upper, lower, end, bond = case.upper, case.lower, case.overlap, case.adhesive.thickness / 2
    return [
        Strip("upper", (-upper.free_length, end), (bond, bond + upper.thickness)),
        Strip("adhesive", (0, end), (-bond, bond)),
        Strip("lower", (0, end + lower.free_length), (-bond - lower.thickness, -bond)),
    ]
