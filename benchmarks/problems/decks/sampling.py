"""The study's decks, each drawn from its own seed."""

import numpy as np

from benchmarks.problems.decks.coarse import CoarseDeck, Meshing, coarse_deck
from benchmarks.problems.decks.profiles import KINDS

SOLID_SHARE = 0.35


def kind_of(number: int) -> str:
    return list(KINDS)[number % len(KINDS)]


def random_deck(number: int, seed: int) -> CoarseDeck:
    """The kinds take turns. Proportions, cells, coarseness and the form of the load are random."""
    rng = np.random.default_rng([seed, number])
    draw, states = KINDS[kind_of(number)]
    solid = bool(rng.random() < SOLID_SHARE)
    states = [state for state in states if not (solid and state == "stress")]
    profile = draw(rng, states[rng.integers(len(states))], round(rng.uniform(0.2, 0.4), 2))
    order = int(rng.integers(1, 3))
    # Bricks cannot be swept round an axis that they touch.
    meets_axis = solid and profile.is_ring and min(e.start[0] for e in profile.loops[0]) == 0
    meshing = Meshing(
        solid=solid,
        order=order,
        boxes=bool(rng.random() < 0.5) and not meets_axis,
        reduced=bool(rng.random() < 0.3),
        size=rng.uniform(0.12, 0.3) * (1.5 if order == 2 else 1) * (1.3 if solid else 1),
        per_quarter=int(rng.integers(2, 5) if order == 2 else rng.integers(3, 9)),
        nodal=bool(rng.random() < 0.5),
        thickness=round(rng.uniform(0.2, 0.6), 2),
    )
    return coarse_deck(profile, meshing)
