"""Line up the cells that form no strip in chords, each of which joins the next by opposite sides.

Any mesh of quadrilaterals has them. Neighbours in a chord share two nodes, so the kernel gathers
and scatters half as much as it would cell by cell.
"""

from dataclasses import replace

import numpy as np

from fe_joints.arrays import Indices
from fe_joints.fem.explicit.kernel import CELL, LOOSE, STRIP_CELLS, compiled
from fe_joints.fem.explicit.partition import Piece


def with_chords(piece: Piece, material: Indices) -> Piece:
    """Its `loose` becomes [chord, (first cell, cells)]. No chord leaves its band or material."""
    if len(piece.loose) == 0:
        return replace(piece, loose=np.empty((0, 2), dtype=np.int64))
    band = np.repeat(np.arange(len(piece.bands) - 1), np.diff(piece.bands[:, CELL]))
    kinds = np.column_stack([band, material[piece.cells]])[piece.loose]
    entries, is_first = _walk(_across(piece.corners[piece.loose], kinds), STRIP_CELLS)
    walked, corners = piece.loose[entries // 4], piece.corners.copy()
    corners[walked] = corners[walked[:, None], (entries[:, None] + [1, 2, 3, 4]) % 4]

    rank = np.zeros(len(band), dtype=int)
    rank[walked] = 1 + np.arange(len(walked))
    order = np.lexsort((rank, band))
    place, strips, bands = np.argsort(order), piece.strips.copy(), piece.bands.copy()
    strips[:, 0] = place[strips[:, 0]]
    lengths = np.diff(np.flatnonzero(is_first), append=len(walked))
    chords = np.column_stack([place[walked[is_first]], lengths])
    bands[:, LOOSE] = np.searchsorted(chords[:, 0], bands[:, CELL])
    return Piece(
        piece.nodes, piece.owned, piece.cells[order], corners[order], strips, chords, bands
    )


def _across(corners: Indices, kinds: Indices) -> Indices:
    """For side 4 c + k, from corner k of cell c, its twin in a cell of the same kind, or -1."""
    ends = np.sort([corners.ravel(), np.roll(corners, -1, axis=1).ravel()], axis=0)
    keys = np.vstack([ends, np.repeat(kinds, 4, axis=0).T])
    order = np.lexsort(keys)
    twins = np.flatnonzero(~np.diff(keys[:, order]).any(axis=0))
    across = np.full(corners.size, -1)
    across[order[twins]], across[order[twins + 1]] = order[twins + 1], order[twins]
    return across


@compiled()
def _walk(across: Indices, longest: int) -> tuple[Indices, Indices]:
    """The side by which each cell is entered, chord by chord, and whether it starts a chord.

    Of the two chords through a cell that is left, the longer is taken. Side s lies opposite s ^ 2.
    """
    count = len(across) // 4
    entries, is_first = np.empty(count, np.int64), np.zeros(count, np.bool_)
    is_taken, done = np.zeros(count, np.bool_), 0
    for cell in range(count):
        while not is_taken[cell]:
            entry, best = 0, 0
            for side in range(4 * cell, 4 * cell + 2):
                end, _ = _last(across, is_taken, side, longest)
                _, length = _last(across, is_taken, end ^ 2, longest)
                if length > best:
                    entry, best = end ^ 2, length
            is_first[done], stop = True, done + best
            while done < stop and not is_taken[entry // 4]:  # a chord may cross itself
                entries[done], is_taken[entry // 4] = entry, True
                entry, done = across[entry ^ 2], done + 1
    return entries, is_first


@compiled()
def _last(across: Indices, is_taken: Indices, entry: int, longest: int) -> tuple[int, int]:
    """The entry to the last free cell straight ahead, and how many cells that makes."""
    length = 1
    while length < longest and across[entry ^ 2] >= 0 and not is_taken[across[entry ^ 2] // 4]:
        entry, length = across[entry ^ 2], length + 1
    return entry, length
