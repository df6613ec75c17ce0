"""Turn a run into fields for VTK, keeping the materials apart."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from operator import itemgetter

import numpy as np

from fe_joints.arrays import Floats
from fe_joints.fem.materials import von_mises
from fe_joints.fem.parts import State
from fe_joints.fem.recovery import Recovery
from fe_joints.probes.run import Run
from fe_joints.results import FieldSet, Frame
from fe_joints.results.fields import DISPLACEMENT, PLASTIC_STRAIN, STRESS, VON_MISES


def field_set(
    run: Run, name: str = "joint", regions: Sequence[str] = (), load: float | None = None
) -> FieldSet:
    """The end of a static run, or with the full `load` each of its steps. A motion is a series.

    The `regions`, by default all, are numbered as the sections.
    """
    if run.motion:
        times = run.motion.frame_times
        displacements, states = run.motion.displacements, run.motion.states()
    else:
        steps = run.steps[-1:] if load is None else run.steps
        times = np.array([]) if load is None else load * run.times[1:]
        displacements, states = [s.displacement for s in steps], [s.states for s in steps]

    model, mesh = run.model, run.model.mesh
    nodes = {region: mesh.nodes(region) for region in regions or model.sections}
    firsts = np.cumsum([0, *map(len, nodes.values())])
    blocks = [
        first + np.searchsorted(nodes[region], mesh.cells_of(region))
        for region, first in zip(nodes, firsts, strict=False)
    ]
    (cell_type, cells), *more_cells = (
        (kind, np.concatenate([block for _, block in alike]))
        for kind, alike in groupby(
            zip(map(mesh.type_of, nodes), blocks, strict=True), itemgetter(0)
        )
    )
    source = np.concatenate(list(nodes.values()))
    points = padded(mesh.points[source], 3)
    numbers = np.repeat(list(map(list(model.sections).index, nodes)), list(map(len, blocks)))
    recover = {region: Recovery(model, region) for region in nodes}

    def frame(displacement: Floats, state: Mapping[str, State]) -> Frame:
        by_region = [recover[name](state[name].stress)[nodes[name]] for name in nodes]
        stress = padded(np.concatenate(by_region), 6)
        point_data = {
            DISPLACEMENT: padded(displacement[source], 3),
            STRESS: stress,
            VON_MISES: von_mises(stress),
        }
        cell_data = {"region": numbers}
        if any(s.equivalent_plastic_strain is not None for s in state.values()):
            cell_data[PLASTIC_STRAIN] = np.concatenate([_plastic(state[name]) for name in nodes])
        return Frame(points, cells, cell_type, point_data, cell_data, more_cells)

    return FieldSet(name, list(map(frame, displacements, states)), times.tolist())


def _plastic(state: State) -> Floats:
    """The largest plastic strain in each cell; extrapolating it to nodes would turn it negative."""
    if state.equivalent_plastic_strain is None:
        return np.zeros(len(state.stress))
    return state.equivalent_plastic_strain.max(axis=1)


def padded(array: Floats, columns: int) -> Floats:
    """With columns of zeros, up to this many."""
    return np.pad(array, [(0, 0), (0, columns - array.shape[1])])
