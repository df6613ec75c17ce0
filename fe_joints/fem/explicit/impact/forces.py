"""The compiled forces of one strip of cells: one-point solids, or a cohesive layer.

A strip's cells have consecutive nodes at each corner. Its constants and its state lie in one flat
table, in rows `PITCH` apart, and it is padded with cells of no volume to a whole number of vectors.
So the loops vectorise with no gather and no remainder.
"""

import math

import numpy as np

from fe_joints.arrays import Floats
from fe_joints.fem.explicit.impact import laws
from fe_joints.fem.explicit.impact.compiling import compiled
from fe_joints.fem.materials.cohesive import BROKEN

LONGEST, VECTOR = 128, 8  # cells in a strip, and in the widest vector
PITCH = LONGEST + VECTOR  # not a power of two, at which rows would evict each other from the cache


def _rows(first: int, count: int) -> tuple[np.uint64, ...]:
    """Unsigned indices spare the check for negative ones, which would stop vectorisation."""
    return tuple(np.uint64(row * PITCH) for row in range(first, first + count))


# A solid's rows: the linear kernel's first seven, then its own. Plastic strain has five components.
BX1, BX2, BY1, BY2, HX, HY, VOLUME, BENDING_X, BENDING_Y, VISCOSITY = _rows(0, 10)
PLASTIC, (EQUIVALENT, DILATATION) = _rows(10, 5), _rows(15, 2)
ROWS = 17
# A layer's rows, beside VOLUME. Each of its two points has the last five.
LENGTH, THICKNESS = _rows(0, 2)
POINTS = _rows(7, 5), _rows(12, 5)
OPENING, SLIP, SHEAR, DAMAGE, STEPS_WHOLE = range(5)
CORNERS = _rows(0, 8)  # of the forces: x at each corner, then y
NEAR, FAR = (1 + 3**-0.5) / 2, (1 - 3**-0.5) / 2  # the shares of a Gauss point's two ends


@compiled(forceinline=True)
def _gradient(shape: tuple, u: tuple) -> tuple:
    """d/dX, d/dY and the hourglass amplitude of one component, from its values at the corners."""
    bx1, bx2, by1, by2, hx, hy = shape
    d_dx = bx1 * (u[0] - u[2]) + bx2 * (u[1] - u[3])
    d_dy = by1 * (u[0] - u[2]) + by2 * (u[1] - u[3])
    return d_dx, d_dy, (u[0] + u[2]) - (u[1] + u[3]) - hx * d_dx - hy * d_dy


@compiled(forceinline=True)
def _spread(shape: tuple, on_x: float, on_y: float, h: float) -> tuple:
    """The transpose of `_gradient`: the forces at the corners."""
    bx1, bx2, by1, by2, hx, hy = shape
    tx, ty = on_x - hx * h, on_y - hy * h
    p, q = bx1 * tx + by1 * ty, bx2 * tx + by2 * ty
    return p + h, q - h, h - p, -q - h


@compiled(inline="always")
def _at_corners(u: Floats, nodes: tuple, k: int) -> tuple:
    return u[nodes[0] + k], u[nodes[1] + k], u[nodes[2] + k], u[nodes[3] + k]


@compiled(inline="always")
def _store(out: Floats, k: int, x: tuple, y: tuple) -> None:
    out[CORNERS[0] + k], out[CORNERS[1] + k], out[CORNERS[2] + k], out[CORNERS[3] + k] = x
    out[CORNERS[4] + k], out[CORNERS[5] + k], out[CORNERS[6] + k], out[CORNERS[7] + k] = y


@compiled(no_cpython_wrapper=True)
def solid_forces(
    t: Floats, count: int, nodes: tuple, constants: tuple, u: Floats, v: Floats, out: Floats
) -> tuple:
    """Total Lagrangian, as `finite_strain.py`. The hourglass modes q are seen in the material's
    axes, as Fᵀq, so they turn with the cell.

    It returns the energy stored, and that in those modes; and what this step has spent on flow,
    on flow in those modes, and on viscosity.
    """
    G, yield_stress, H = constants[3:6]
    stored = bent = flowed = bent_flow = damped = 0.0
    for k in range(count):
        shape = t[BX1 + k], t[BX2 + k], t[BY1 + k], t[BY2 + k], t[HX + k], t[HY + k]
        ux, uy, qu = _gradient(shape, _at_corners(u, nodes, k))
        vx, vy, qv = _gradient(shape, _at_corners(v, nodes, k))
        volume, wx, wy = t[VOLUME + k], t[BENDING_X + k], t[BENDING_Y + k]
        exx, eyy = ux + (ux * ux + vx * vx) / 2, vy + (uy * uy + vy * vy) / 2
        Fxx, Fyy = 1 + ux, 1 + vy
        gxy, hx, hy = Fxx * uy + vx * Fyy, wx * (Fxx * qu + vx * qv), wy * (uy * qu + Fyy * qv)

        r0, r1, r2, r3, r4 = PLASTIC
        old, equivalent = (t[r0 + k], t[r1 + k], t[r2 + k], t[r3 + k], t[r4 + k]), t[EQUIVALENT + k]
        stress, new, flow = laws.solid(constants, (exx, eyy, gxy, hx, hy), old, equivalent)
        t[r0 + k], t[r1 + k], t[r2 + k], t[r3 + k], t[r4 + k] = new
        t[EQUIVALENT + k] = equivalent + flow
        sxx, syy, sxy, tx, ty = stress

        ezz = new[0] + new[1]  # elastic
        szz = sxx + 2 * G * (ezz - exx + new[0])
        stored += volume * (sxx * (exx - new[0]) + syy * (eyy - new[1]) + szz * ezz)
        stored += volume * sxy * (gxy - new[2])
        bent += volume * (tx * tx + ty * ty)
        flowed += volume * flow * (yield_stress + H * (equivalent + flow / 2))
        bent_flow += volume * (tx * (new[3] - old[3]) + ty * (new[4] - old[4]))
        swelling = exx + eyy - t[DILATATION + k]
        viscous, t[DILATATION + k] = t[VISCOSITY + k] * swelling, exx + eyy
        damped += volume * viscous * swelling

        sxx, syy, sxy = volume * (sxx + viscous), volume * (syy + viscous), volume * sxy
        Qx, Qy = volume * wx * tx, volume * wy * ty
        Pxx, Pxy = Fxx * sxx + uy * sxy + qu * Qx, Fxx * sxy + uy * syy + qu * Qy
        Pyx, Pyy = vx * sxx + Fyy * sxy + qv * Qx, vx * sxy + Fyy * syy + qv * Qy
        along_x = _spread(shape, Pxx, Pxy, Fxx * Qx + uy * Qy)
        _store(out, k, along_x, _spread(shape, Pyx, Pyy, vx * Qx + Fyy * Qy))
    return stored / 2, bent / (2 * G), flowed, bent_flow, damped


@compiled(inline="always")
def _point(t: Floats, k: int, rows: tuple, constants: tuple, e: tuple, gap: tuple) -> tuple:
    """At one point of a layer along `e`: the traction, its couple, and per volume the energy that
    is stored and that which this step has spent."""
    along, across = gap[0] * e[0] + gap[1] * e[1], gap[1] * e[0] - gap[0] * e[1]
    opening, old = across - 1, t[rows[DAMAGE] + k]
    peel, shear, damage = laws.layer(constants, opening, along, old)
    before = t[rows[OPENING] + k]
    opened = before * opening if (before > 0) & (opening > 0) else 0.0
    spent = (damage - old) * (constants[0] * opened + constants[1] * t[rows[SLIP] + k] * along) / 2
    t[rows[OPENING] + k], t[rows[SLIP] + k] = opening, along
    t[rows[SHEAR] + k], t[rows[DAMAGE] + k] = shear, damage
    t[rows[STEPS_WHOLE] + k] += 1.0 if damage < BROKEN else 0.0
    traction = shear * e[0] - peel * e[1], shear * e[1] + peel * e[0]
    return traction, shear * across - peel * along, (peel * opening + shear * along) / 2, spent


@compiled(no_cpython_wrapper=True)
def layer_forces(
    t: Floats, count: int, nodes: tuple, constants: tuple, u: Floats, v: Floats, out: Floats
) -> tuple:
    """The kinematics of `interface.py`, for rectangles along x. Gaps are over the thickness.

    It returns the energy stored, and what this step has spent on damage.
    """
    stored = spent = 0.0
    for k in range(count):
        (u1, u2, u3, u4), (v1, v2, v3, v4) = _at_corners(u, nodes, k), _at_corners(v, nodes, k)
        cx, cy = t[LENGTH + k] + (u2 + u3 - u1 - u4) / 2, (v2 + v3 - v1 - v4) / 2
        per_length, per_gap = 1 / math.sqrt(cx * cx + cy * cy), 1 / t[THICKNESS + k]
        e, half = (cx * per_length, cy * per_length), t[VOLUME + k] / 2
        lx, ly = (u4 - u1) * per_gap, (v4 - v1) * per_gap + 1
        rx, ry = (u3 - u2) * per_gap, (v3 - v2) * per_gap + 1
        a = _point(t, k, POINTS[0], constants, e, (NEAR * lx + FAR * rx, NEAR * ly + FAR * ry))
        b = _point(t, k, POINTS[1], constants, e, (FAR * lx + NEAR * rx, FAR * ly + NEAR * ry))
        stored, spent = stored + half * (a[2] + b[2]), spent + half * (a[3] + b[3])

        near, far, turn = NEAR * half * per_gap, FAR * half * per_gap, half * (a[1] + b[1])
        lx, ly = near * a[0][0] + far * b[0][0], near * a[0][1] + far * b[0][1]
        rx, ry = far * a[0][0] + near * b[0][0], far * a[0][1] + near * b[0][1]
        nx, ny = -e[1] * turn * per_length / 2, e[0] * turn * per_length / 2
        _store(out, k, (-lx - nx, nx - rx, rx + nx, lx - nx), (-ly - ny, ny - ry, ry + ny, ly - ny))
    return stored, spent
