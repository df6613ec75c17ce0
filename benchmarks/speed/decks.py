"""`verify` on a user's deck: a quarter of a plate with a hole, as gmsh meshes it."""

from collections.abc import Iterator

from benchmarks.problems.decks.coarse import Meshing, coarse_deck
from benchmarks.problems.decks.profiles import holed
from benchmarks.speed.measuring import Figure
from benchmarks.speed.releases import against_first_release, saved

# Whether it is a solid, the order and the size of its cells, and the limits on time and memory.
DECKS = (False, 1, 0.0216, 2, None), (False, 2, 0.0438, 2, None), (True, 2, 0.0612, 25, 8)


def figures() -> Iterator[Figure]:
    plate = holed("strain", 0.3, 0.3, 0.3, 2.0)
    for solid, order, size, at_most, gigabytes in DECKS:
        deck = coarse_deck(plate, Meshing(solid, order, False, False, size, 4, True, 0.5))
        (cells,), unknowns = deck.types.values(), (2 + solid) * len(deck.points)
        name = f"a {cells} deck of {unknowns:,} unknowns"
        yield from against_first_release(name, saved("deck.inp", deck.text()), at_most, gigabytes)
