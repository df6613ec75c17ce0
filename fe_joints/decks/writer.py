"""A whole deck, and its export to a file."""

from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral
from os import PathLike
from pathlib import Path

from fe_joints.decks.cards import Cards
from fe_joints.decks.constraints import add_constraints
from fe_joints.decks.contact import add_contact
from fe_joints.decks.materials import add_materials
from fe_joints.decks.pairs import add_pairs
from fe_joints.decks.step import add_step
from fe_joints.decks.temperatures import Temperatures
from fe_joints.decks.topology import Numbering, add_mesh
from fe_joints.errors import InputError
from fe_joints.fem.model import Fracture, Impact, Model
from fe_joints.inputs.case import Case, require_case
from fe_joints.joints import analysis_of
from fe_joints.report.folder import check_writable
from fe_joints.report.single_file import deck_seal, save
from fe_joints.version import __version__


@dataclass(frozen=True)
class Deck:
    text: str
    numbering: Numbering


def build_deck(model: Model, title: str = "", notes: Sequence[str] = ()) -> Deck:
    """The deck of a model, and where the model's nodes are in it."""
    procedure = model.procedure
    if isinstance(procedure, Fracture) or (isinstance(procedure, Impact) and procedure.grips):
        raise InputError(
            "adhesive.G_Ic: cannot go with export, as CalculiX has no cohesive layer. A joint with "
            "load.force and adhesive.nu exports its elastic model."
        )
    cards, numbering = Cards(title), Numbering(model)
    temperatures = Temperatures(numbering)
    cards.comment(f"Written by fe-joints {__version__}, in N, mm, MPa, s and tonne.")
    for note in notes:
        cards.comment(note)
    add_mesh(cards, numbering)
    add_materials(cards, numbering, temperatures)
    held, moved = add_constraints(cards, numbering)
    held += add_contact(cards, numbering) + add_pairs(cards, numbering)
    if held:
        cards.comment("Held throughout.")
        cards.add("BOUNDARY", held)
    temperatures.add_initial(cards)
    add_step(cards, numbering, moved, temperatures)
    return Deck(cards.text, numbering)


def export(case: Case, out: str | PathLike[str], *, refinement: int | None = None) -> None:
    """Write the FE model of a case as a deck, by default on the coarsest of its meshes."""
    require_case(case, "export")
    path = Path(out)
    if path.suffix != ".inp":
        raise InputError(f"out: '{path}' must end in .inp, as Abaqus and CalculiX expect.")
    if path.is_dir():
        raise InputError(f"out: '{path}' is a folder. Name the file to write.")
    check_writable(path.parent)

    key = "fe.refinements" if refinement is None else "refinement"
    if refinement is None:
        refinement = min(case.fe.refinements)
    if not isinstance(refinement, Integral) or refinement < 1:
        raise InputError(f"refinement: must be a whole number, 1 or more, not {refinement!r}.")
    simulation = analysis_of(case).simulation()
    simulation.check_unknowns(int(refinement), key)
    model, title = simulation.model(int(refinement)), case.title or f"{case.joint} joint"
    deck = build_deck(model, title, simulation.report.export_notes())
    save(path, deck.text.encode("ascii"), deck_seal)
