"""The step: its procedure, its loads and its output."""

from dataclasses import replace

import numpy as np

from fe_joints.arrays import Floats
from fe_joints.decks.cards import Cards, Row, in_rows
from fe_joints.decks.temperatures import Temperatures
from fe_joints.decks.topology import Numbering
from fe_joints.fem.loads import external_force
from fe_joints.fem.model import Explicit, Impact, Model, Static

AMPLITUDE_INTERVALS = 500
MOST_INCREMENTS = 100_000_000  # as an output frequency, it leaves the last increment only
SMALLEST_INCREMENT = 1e-5  # of the first
CONTACT_TOLERANCE = 1e-4  # on the residual and on the correction
CONTACT_ITERATIONS = 100


def add_step(
    cards: Cards, numbering: Numbering, moved: list[Row], temperatures: Temperatures
) -> None:
    model, procedure = numbering.model, numbering.model.procedure
    if isinstance(procedure, Explicit):
        _open_explicit(cards, procedure)
    else:
        if any(pair.preload for pair in model.pairs):
            cards.comment("The preload comes on first, with no load.")
            _open_static(cards, model, replace(procedure, increments=1))
            cards.add("END STEP")
        _open_static(cards, model, procedure)
    timing = ", AMPLITUDE=HISTORY" * isinstance(procedure, Explicit)
    if moved:
        cards.add(f"BOUNDARY{timing}", moved)
    if loads := _load_rows(numbering):
        cards.comment("Dead loads, as forces at the nodes.")
        cards.add(f"CLOAD{timing}", loads)
    temperatures.add_final(cards)

    last = f"FREQUENCY={MOST_INCREMENTS}"
    cards.comment("The end of the step, as fields and then as tables in the .dat file.")
    if numbering.is_sector:
        cards.comment(
            "In CalculiX's .dat file, U and RF are radial, hoop and axial, and S is in the axes of "
            "each section's ORIENTATION. Its .frd file is in the global x, y and z, which in the "
            "middle of the sector are axial, radial and hoop."
        )
    cards.add(f"OUTPUT, FIELD, {last}")
    cards.add("NODE OUTPUT", [["U", "RF"]])
    cards.add("ELEMENT OUTPUT", [["S"]])
    cards.add(f"NODE PRINT, NSET=ALL_NODES, {last}", [["U", "RF"]])
    cards.add(f"EL PRINT, ELSET=ALL_ELEMENTS, {last}", [["S"]])
    cards.add("END STEP")


def nodal_loads(model: Model) -> Floats:
    """The model's distributed loads, with those of centre nodes passed to their cells' edges."""
    return Numbering(model).filling.T @ external_force(model)


def _open_static(cards: Cards, model: Model, procedure: Static) -> None:
    if model.is_linear_static and not model.has_contact:
        cards.comment("Linear statics.")
        cards.add("STEP")
        cards.add("STATIC")
        return
    size = 1 / procedure.increments
    cards.comment("Nonlinear statics, in equal increments unless one must be cut back.")
    geometry = "YES" if procedure.large_displacement else "NO"
    cards.add(f"STEP, NLGEOM={geometry}, INC={max(1000, 10 * procedure.increments)}")
    cards.add("STATIC", [[size, 1.0, SMALLEST_INCREMENT * size, size]])
    if model.has_contact:
        cards.comment("Iterate until no gap changes, though the residual may rise on the way.")
        cards.add("CONTROLS, PARAMETERS=FIELD", [[CONTACT_TOLERANCE, CONTACT_TOLERANCE]])
        cards.add("CONTROLS, PARAMETERS=TIME INCREMENTATION", [[CONTACT_ITERATIONS] * 5])


def _open_explicit(cards: Cards, procedure: Explicit) -> None:
    times = np.linspace(0, procedure.duration, AMPLITUDE_INTERVALS + 1)
    history = np.column_stack([times, procedure.amplitude(times)])
    cards.comment("Explicit dynamics from rest. HISTORY multiplies every load and displacement.")
    cards.add("AMPLITUDE, NAME=HISTORY", in_rows(history.ravel().tolist(), 8))
    geometry = "YES" if isinstance(procedure, Impact) else "NO"
    cards.add(f"STEP, NLGEOM={geometry}, INC={MOST_INCREMENTS}")
    longest: Row = ["", procedure.time_step] if procedure.time_step else []
    first = procedure.time_step or times[1]  # CalculiX asks for it, and then finds its own
    cards.add("DYNAMIC, EXPLICIT", [[first, times[-1], *longest]])
    cards.comment(
        "CalculiX has no bulk viscosity. For Abaqus, add a BULK VISCOSITY card here, with the data "
        f"{procedure.bulk_viscosity:g}, 0."
    )


def _load_rows(numbering: Numbering) -> list[Row]:
    model = numbering.model
    if model.loads and numbering.is_sector:
        raise ValueError("A sector takes its loads through links and supports only.")
    force = nodal_loads(model)
    rows = [(numbering.nodes[0, n], numbering.dofs[k], force[n, k]) for n, k in np.argwhere(force)]
    for link, node in zip(model.links, numbering.link_nodes, strict=True):
        rows.append((node, 1, numbering.share * link.force))
    for pin, node in zip(model.pins, numbering.rigid_nodes, strict=False):
        rows += [(node, dof, float(part)) for dof, part in enumerate(pin.force, 1)]
    return [row for row in rows if row[-1]]
