"""The largest inputs accepted. Past them a run is refused before any large allocation.

The limit on plies is `analytic.layup.MOST_PLIES`.
"""

import os

from fe_joints.errors import InputError

FILE_BYTES = 1_000_000
UNKNOWNS = 1_500_000
PLASTIC_UNKNOWNS = 400_000  # by default, as each mesh takes hundreds of factorisations
SOLID_UNKNOWNS = 250_000  # by default, as the factor of a solid is far fuller
FRICTION_UNKNOWNS = 150_000  # by default, as friction makes the dense system nine times as large
TIME_STEPS = 2_000_000
SWEEP_POINTS = 10_000
WORKERS = 256
EVALUATIONS = 1_000_000

DECK_BYTES = 250_000_000  # with each include and each instance counted as often as it is used
DECK_INCLUDE_DEPTH = 16
DECK_FILES = 10_000
DECK_INSTANCES = 500
DECK_SET_MEMBERS = 200_000_000  # over all GENERATE ranges, and all uses of sets
DECK_UNKNOWNS = {2: 600_000, 3: 250_000}  # by dimension, once the user's cells are quadratic
REFINED_SOLID_UNKNOWNS = 500_000  # small patches of fine cells add little to a solid's factor
HELD_COUPLING_NODES = 2_000
BODIES = 500  # that share no node, in the search for a free motion

USUAL_MEMORY = 16e9  # bytes, where the system does not say


def memory() -> float:
    """The machine's, in bytes."""
    if "SC_PHYS_PAGES" not in getattr(os, "sysconf_names", ()):
        return USUAL_MEMORY
    return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")


def check_memory(needed: float, refinement: int) -> None:
    if needed > memory():
        raise InputError(
            f"fe.refinements: refinement {refinement} needs about {needed / 1e9:.3g} GB of memory, "
            f"and this machine has {memory() / 1e9:.3g} GB. Use smaller refinements."
        )
