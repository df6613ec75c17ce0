"""The solid bolted joint against CalculiX, and against a plane joint."""

from collections.abc import Iterator

import fe_joints
from benchmarks import calculix
from benchmarks.calculix.cases import Check
from benchmarks.speed.measuring import Figure, in_turns, ratio, seconds
from benchmarks.speed.releases import against_first_release, saved
from fe_joints.decks import build_deck
from fe_joints.decks.pairs import with_penalty
from fe_joints.fem.static import solve_static
from fe_joints.threads import using_threads


def figures() -> Iterator[Figure]:
    with using_threads(1):
        yield _against_calculix()
    case = saved("solid.toml", fe_joints.template("bolted-solid"))
    yield from against_first_release("the solid bolted template", case, 8, gigabytes=4)


def _against_calculix() -> Figure:
    """From rest, with the deck's penalty, and with no coarser solution to start from."""
    model = with_penalty(Check("", "bolted-solid", 2).model())
    deck = build_deck(model)
    ours, theirs = in_turns(
        lambda: seconds(lambda: solve_static(model)), lambda: calculix.run(deck).seconds
    )
    name = f"Solid bolted joint against CalculiX on the same mesh, {len(model.mesh.cells)} bricks"
    return ratio(name, theirs, ours, at_least=10)
