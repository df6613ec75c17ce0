"""The fields of a model as it breaks: its solids, and its cohesive layer with the damage."""

from dataclasses import replace

import numpy as np

from fe_joints.arrays import Floats
from fe_joints.fem.damage import bond_of, damage_of
from fe_joints.fem.elements import ELEMENTS
from fe_joints.fem.materials import von_mises
from fe_joints.fem.materials.cohesive import BROKEN
from fe_joints.fem.solution import Solution
from fe_joints.meshing.cells import HALVES
from fe_joints.pipeline.frames import field_set, padded
from fe_joints.probes.run import Run
from fe_joints.results import FieldSet, Frame
from fe_joints.results.fields import DAMAGE, DISPLACEMENT, STRESS, VON_MISES

MOST_FRAMES = 16


def damage_series(run: Run) -> FieldSet:
    """Some of the steps, with the peak among them. Their numbers are the times, as force falls.

    The solids are six-node triangles. The layer's stress is in its own axes.
    """
    model, force = run.model, run.times[1:]
    spread = np.linspace(0, len(force) - 1, MOST_FRAMES - 1).round().astype(int)
    numbers = np.unique([*spread, force.argmax()])
    steps = [run[number] for number in numbers]
    solids = [name for name in model.sections if model.element_of(name) != "interface6"]
    frames = field_set(Run(model, steps), regions=solids, load=1.0).frames
    return FieldSet(
        "failure", list(map(_with_layer, frames, steps)), numbers.astype(float).tolist()
    )


def impact_series(run: Run) -> list[FieldSet]:
    """The frames of an explicit run in time, and alone the first of them that has a crack.

    All its cells have four nodes. The layers' stress is in their own axes.
    """
    assert run.motion
    series, model, frames = field_set(run, "failure"), run.model, []
    layers = [name for name in model.sections if model.element_of(name) == "interface4"]
    for frame, states in zip(series.frames, run.motion.states(), strict=True):
        damage = np.zeros(len(frame.points))
        for name in layers:  # a node takes the most of the points beside it
            cells = frame.cells[frame.cell_data["region"] == list(model.sections).index(name)]
            np.maximum.at(damage, cells, damage_of(states[name])[:, [0, 1, 1, 0]])
        frames.append(replace(frame, point_data=frame.point_data | {DAMAGE: damage}))
    cracked = [frame for frame in frames if frame.point_data[DAMAGE].max() >= BROKEN]
    return [replace(series, frames=frames), *(FieldSet("first_crack", [f]) for f in cracked[:1])]


def _with_layer(solids: Frame, step: Solution) -> Frame:
    """Each interface cell of the bond becomes two triangles on nine nodes of its own."""
    model, element, (region, _) = step.model, ELEMENTS["interface6"], bond_of(step.model)
    cells, state = model.mesh.cells_of(region), step.states[region]
    assert element.embedding is not None
    # A node takes the values of the nearest integration point, which keeps damage within 0 and 1.
    nearest = np.abs(element.basis.doflocs[:, :1] - element.points[0]).argmin(axis=1)
    stress = _listed(state.stress[:, nearest], 6)
    in_layer = {
        DISPLACEMENT: _listed(element.embedding @ step.displacement[cells], 3),
        STRESS: stress,
        VON_MISES: von_mises(stress),
        DAMAGE: damage_of(state)[:, nearest].ravel(),
    }
    in_solids = solids.point_data | {DAMAGE: np.zeros(len(solids.points))}
    points = _listed(element.embedding @ model.mesh.points[cells], 3)
    halves = len(solids.points) + np.arange(len(points)).reshape(-1, 9)[:, HALVES].reshape(-1, 6)
    fill = {"region": list(model.sections).index(region)}
    return Frame(
        np.concatenate([solids.points, points]),
        np.concatenate([solids.cells, halves]),
        solids.cell_type,
        {key: np.concatenate([in_solids[key], values]) for key, values in in_layer.items()},
        {
            key: np.append(values, np.full(len(halves), fill.get(key, 0)))
            for key, values in solids.cell_data.items()
        },
    )


def _listed(by_cell: Floats, columns: int) -> Floats:
    """Values [cell, node, component] as one row for each node, padded with zeros."""
    return padded(by_cell.reshape(-1, by_cell.shape[-1]), columns)
