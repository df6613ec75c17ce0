"""The compiled time loop. Supports, loads, gauges and the move are those of the linear kernel."""

from typing import NamedTuple

import numpy as np

from fe_joints.arrays import Floats, Indices
from fe_joints.fem.explicit.impact.compiling import compiled
from fe_joints.fem.explicit.impact.forces import (
    PITCH,
    POINTS,
    SHEAR,
    SLIP,
    VOLUME,
    layer_forces,
    solid_forces,
)
from fe_joints.fem.explicit.kernel import Tile, apply_conditions, move

# Columns of the energies. The first three are held at a step, and the rest are spent in it.
KINETIC, STORED, BENT, FLOWED, BENT_FLOW, DAMPED, CRACKED = range(7)
# What is recorded of each layer: two integrals over its volume, and a peak.
SHEAR_SUM, SLIP_SUM, PEAK_SHEAR = range(3)


class Strips(NamedTuple):
    """The cells and the grips."""

    table: Floats  # [strip, row and cell]
    nodes: Indices  # [strip, corner], of the first cell
    cells: Indices  # [strip]: how many, with the padding
    layer: Indices  # [strip]: the number of its cohesive region, or -1
    constants: Floats  # [strip, constant]
    gripped: Indices  # the nodes of each grip in turn
    grip_starts: Indices
    grips: Floats  # [grip, (value, 1 / impedance, pinned)]


class Records(NamedTuple):
    """What each step leaves behind."""

    conditions: Floats  # [step, column], as in the linear kernel
    energies: Floats  # [step, column]; the kinetic is taken at the last step of a call only
    grips: Floats  # [step, grip, (force, travel)]
    layers: Floats  # [step, layer, column]


@compiled(no_cpython_wrapper=True)
def _add_forces(
    strips: Strips, u: Floats, force: Floats, out: Floats, energies: Floats, layers: Floats
) -> None:
    along_x, along_y = u[0], u[1]
    for strip in range(len(strips.cells)):
        t, count, n = strips.table[strip], strips.cells[strip], strips.nodes
        nodes, c = (n[strip, 0], n[strip, 1], n[strip, 2], n[strip, 3]), strips.constants[strip]
        constants = c[0], c[1], c[2], c[3], c[4], c[5], c[6]
        if strips.layer[strip] < 0:
            found = solid_forces(t, count, nodes, constants, along_x, along_y, out)
            for column in range(5):
                energies[STORED + column] += found[column]
        else:
            stored, spent = layer_forces(t, count, nodes, constants, along_x, along_y, out)
            energies[STORED] += stored
            energies[CRACKED] += spent
            _read_layer(t, count, layers[strips.layer[strip]])
        for corner in range(4):
            for axis in range(2):
                node, row = nodes[corner], np.uint64((4 * axis + corner) * PITCH)
                for k in range(count):
                    force[axis, node + k] += out[row + k]


@compiled(no_cpython_wrapper=True)
def _read_layer(t: Floats, count: int, record: Floats) -> None:
    shear = slip = 0.0
    peak = record[PEAK_SHEAR]
    a, b = POINTS
    for k in range(count):
        volume, left, right = t[VOLUME + k], t[a[SHEAR] + k], t[b[SHEAR] + k]
        shear += volume * (left + right) / 2
        slip += volume * (t[a[SLIP] + k] + t[b[SLIP] + k]) / 2
        if volume and (abs(left) > peak or abs(right) > peak):
            peak = max(abs(left), abs(right))
    record[SHEAR_SUM] += shear
    record[SLIP_SUM] += slip
    record[PEAK_SHEAR] = peak


@compiled(inline="always")
def _drive(tile: Tile, strips: Strips, dt: float, speed: float, record: Floats) -> None:
    """Add each grip's force R = Z (value × speed - v), v being its mean speed over two steps."""
    for grip in range(len(strips.grips)):
        members = range(strips.grip_starts[grip], strips.grip_starts[grip + 1])
        mass = momentum = resistance = moment = 0.0
        for k in members:
            node = strips.gripped[k]
            m = tile.owned_mass[node]
            mass, resistance = mass + m, resistance + tile.force[0, node]
            momentum, moment = momentum + m * tile.v[0, node], moment + m * tile.u[0, node]
        lag = strips.grips[grip, 0] * speed - (momentum - dt / 2 * resistance) / mass
        R = lag / (strips.grips[grip, 1] + dt / 2 / mass)
        for k in members:
            node = strips.gripped[k]
            share = tile.owned_mass[node] / mass
            own = tile.force[0, node] if strips.grips[grip, 2] else share * resistance
            tile.force[0, node] = own - share * R
        record[grip, 0], record[grip, 1] = R, moment / mass


@compiled()
def advance(tile: Tile, strips: Strips, dt: float, amplitude: Floats, records: Records) -> None:
    """Take one step for each row of the `records`. `amplitude` has one more at either end."""
    out, bands, steps = np.zeros(8 * PITCH), len(tile.bands) - 1, len(records.energies)
    for step in range(steps):
        _add_forces(strips, tile.u, tile.force, out, records.energies[step], records.layers[step])
        before, now, after = amplitude[step], amplitude[step + 1], amplitude[step + 2]
        for band in range(bands):
            apply_conditions(tile, band, dt, now, after, records.conditions[step])
        _drive(tile, strips, dt, (after - before) / (2 * dt), records.grips[step])
        if step == steps - 1:
            for axis in range(2):
                for n in range(len(tile.owned_mass)):
                    v = tile.v[axis, n] - dt / 2 * tile.force[axis, n] * tile.inverse_mass[n]
                    records.energies[step, KINETIC] += tile.owned_mass[n] * v * v / 2
        for band in range(bands):
            move(tile, band, dt)
