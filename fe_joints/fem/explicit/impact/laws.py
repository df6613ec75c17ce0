"""The laws of `fem.materials` at one point, with no branch, so that loops over them vectorise.

Tests hold each equal to the static law that it restates.
"""

import math

from fe_joints.fem.explicit.impact.compiling import compiled
from fe_joints.fem.materials import XX, XY, YY, Cohesive, VonMises
from fe_joints.fem.materials.cohesive import BROKEN
from fe_joints.fem.model import Section

NEVER_YIELDS = 1e100  # the yield stress of an elastic solid


def constants_of(section: Section) -> tuple[float, ...]:
    """The seven numbers that `solid` or `layer` takes."""
    m, D = section.material, section.moduli
    if isinstance(m, Cohesive):
        in_peel = 2 * m.E * m.G_Ic / (m.thickness * m.tensile_strength**2)
        in_shear = 2 * m.G * m.G_IIc / (m.thickness * m.shear_strength**2)
        per_strain = m.E / m.tensile_strength, m.G / m.shear_strength
        return m.E, m.G, *per_strain, 1 / in_peel, 1 / in_shear, m.plateau
    strength, H = (m.yield_stress, m.hardening) if isinstance(m, VonMises) else (NEVER_YIELDS, 0.0)
    return D[XX, XX], D[XX, YY], D[YY, YY], D[XY, XY], strength, H, 1 / (3 * D[XY, XY] + H)


@compiled(forceinline=True)
def solid(constants: tuple, strain: tuple, plastic: tuple, equivalent: float) -> tuple:
    """Von Mises by radial return: the stress, the new plastic strain, and the flow in this step.

    The tensors are xx, yy and three engineering shears: xy, and the two hourglass modes, which so
    yield with the rest. The total zz strain is zero, and flow keeps the volume.
    """
    D11, D12, D22, G, yield_stress, H, flow_per_stress = constants
    exx, eyy, ezz = strain[0] - plastic[0], strain[1] - plastic[1], plastic[0] + plastic[1]
    sxx, syy = D11 * exx + D12 * (eyy + ezz), D22 * eyy + D12 * (exx + ezz)
    t1, t2 = G * (strain[2] - plastic[2]), G * (strain[3] - plastic[3])
    t3 = G * (strain[4] - plastic[4])

    mean = (exx + eyy + ezz) * (1 / 3)
    dxx, dyy = 2 * G * (exx - mean), 2 * G * (eyy - mean)  # the deviator
    strength = yield_stress + H * equivalent
    trial = math.sqrt(3 * (dxx * dxx + dxx * dyy + dyy * dyy + t1 * t1 + t2 * t2 + t3 * t3))
    q = trial if trial > strength else strength
    flow = (q - strength) * flow_per_stress
    per_stress = 3 * flow / q  # plastic shear strain; a normal strain is half of it
    back, kept = G * per_stress, 1 - G * per_stress
    return (
        (sxx - back * dxx, syy - back * dyy, kept * t1, kept * t2, kept * t3),
        (
            plastic[0] + per_stress / 2 * dxx,
            plastic[1] + per_stress / 2 * dyy,
            plastic[2] + per_stress * t1,
            plastic[3] + per_stress * t2,
            plastic[4] + per_stress * t3,
        ),
        flow,
    )


@compiled(forceinline=True)
def layer(constants: tuple, opening: float, slip: float, old_damage: float) -> tuple:
    """The cohesive law: peel, shear and damage, at an opening and a slip over the thickness."""
    E, G, p_per_strain, q_per_strain, over_peel, over_shear, plateau = constants
    apart = opening if opening > 0 else 0.0
    p2, q2 = (p_per_strain * apart) ** 2, (q_per_strain * slip) ** 2 + 1e-60
    size, ductility = math.sqrt(p2 + q2), (p2 + q2) / (p2 * over_peel + q2 * over_shear)
    softens_at = 1 + plateau * (ductility - 1) / 2
    breaks_at = ductility + 1 - softens_at
    left = (breaks_at - size) / (breaks_at - softens_at)
    damage = 1 - (left if left < 1 else 1.0) / size
    damage = damage if damage > old_damage else old_damage
    damage = damage if damage < BROKEN else BROKEN
    return E * (opening - damage * apart), (1 - damage) * G * slip, damage
