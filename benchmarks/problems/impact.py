"""Impacts with known answers: a plastic wave, a spring between bars, and a layer pulled apart."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from fe_joints.arrays import Floats
from fe_joints.fem.explicit import Motion, solve_explicit
from fe_joints.fem.materials import XX, Cohesive, Isotropic, VonMises
from fe_joints.fem.model import Grip, Impact, Model, Section, Support, X, Y
from fe_joints.meshing.strips import Strip, in_rows

STEEL = VonMises(200_000, 0.3, 400, density=7.8e-9)
ALUMINIUM = VonMises(70_000, 0.33, 60, 7000, density=2.7e-9)
LAYER = Cohesive(1850, 560, 0.2, 21.63, 17.9, 0.43, 4.7, density=1.2e-9)


@dataclass(frozen=True)
class PlasticWave:
    """A slab of `material` in uniaxial strain, 1 mm long, whose left face is pushed at `speed`."""

    speed: float
    material: VonMises = STEEL

    @property
    def wave_speeds(self) -> tuple[float, float]:
        """Of the elastic precursor, √((K + 4G/3)/ρ), and of the plastic wave, √(K/ρ)."""
        m = self.material
        assert m.density
        K = m.E / (3 * (1 - 2 * m.nu))
        return math.sqrt((K + 4 * m.G / 3) / m.density), math.sqrt(K / m.density)

    @property
    def pressures(self) -> tuple[float, float]:
        """Behind each: the Hugoniot elastic limit σH, and σH + ρ cp (V - σH / (ρ cL))."""
        m, (cL, cp) = self.material, self.wave_speeds
        assert m.density
        limit = m.yield_stress * (1 - m.nu) / (1 - 2 * m.nu)
        return limit, limit + m.density * cp * (self.speed - limit / (m.density * cL))

    def solved(self, cells: int) -> tuple[Floats, Floats, Motion]:
        """The centres and the pressures of the cells, once the precursor has run 0.9 mm."""
        mesh = in_rows([Strip("slab", (0, 1), (0, 1 / cells))], np.linspace(0, 1, cells + 1))
        procedure = Impact(
            0.9 / self.wave_speeds[0],
            lambda time: self.speed * time,
            bulk_viscosity=0.2,
            grips=[Grip("face", mesh.nodes_at(x=0), 1.0)],
        )
        sections = {"slab": Section(self.material, "strain", 1.0)}
        walls = [Support("walls", mesh.nodes("slab"), Y)]
        motion = solve_explicit(Model(mesh, "quad4r", sections, walls, procedure=procedure))
        return mesh.centres[:, X], -motion.states()[-1]["slab"].stress[:, 0, XX], motion


def spring_between_bars(stiffness: float, impedance: float, speed: float, density: float) -> Motion:
    """A unit cube, struck through the bar "input" by a step, for four time constants."""
    mesh = in_rows([Strip("spring", (0, 1), (0, 1))], [0, 1])
    grips = [
        Grip("input", mesh.nodes_at(x=0), -1.0, impedance),
        Grip("output", mesh.nodes_at(x=1), 0.0, impedance),
    ]
    procedure = Impact(2 * impedance / stiffness, lambda time: speed * time, grips=grips)
    sections = {"spring": Section(Isotropic(stiffness, 0.0, density=density), "strain", 1.0)}
    return solve_explicit(Model(mesh, "quad4r", sections, procedure=procedure))


def layer_between_faces(layer: Cohesive, path: tuple[float, float], steps: int = 4000) -> Model:
    """A layer 3 mm by 2 mm, whose upper face goes steadily along `path`."""
    mesh = in_rows([Strip("layer", (0, 3), (0, layer.thickness))], [0, 1, 2, 3])
    lower, upper = mesh.nodes_at(y=0), mesh.nodes_at(y=layer.thickness)
    supports = [Support("lower", lower, axis) for axis in (X, Y)]
    supports += [Support("upper", upper, axis, path[axis]) for axis in (X, Y)]
    procedure = Impact(1.0, lambda time: time, time_step=1 / steps)
    sections = {"layer": Section(layer, "strain", 2.0)}
    return Model(mesh, "interface4", sections, supports, procedure=procedure)


def intact_lap(refinement: int = 1, share: float = 1.0) -> Model:
    """A single lap with a solid elastic adhesive, pulled until its plates have bent and yielded.

    It has 2n rows to a plate, and runs for a `share` of the whole pull.
    """
    t, ta, overlap, free, rise = 1.0, 0.25, 6.0, 6.0, 2e-5
    heights = np.linspace(ta / 2, ta / 2 + t, 2 * refinement + 1)
    strips = [Strip("adhesive", (0, overlap), (-ta / 2, ta / 2))]
    for low, high in pairwise(heights):
        strips += [Strip("upper", (-free, overlap), (low, high))]
        strips += [Strip("lower", (0, overlap + free), (-high, -low))]
    mesh = in_rows(strips, np.linspace(-free, overlap + free, 36 * refinement + 1))
    plate = Section(ALUMINIUM, "strain", 1.0)
    adhesive = replace(plate, material=Isotropic(2000, 0.35, density=1.2e-9))
    left, right = mesh.nodes_at(x=-free), mesh.nodes_at(x=overlap + free)
    supports = [Support("pulled", left, X, -0.08), Support("pulled", left, Y)]
    supports += [Support("held", right, X), Support("held", right, Y)]
    procedure = Impact(share * rise, lambda time: np.sin(np.pi / 2 * time / rise) ** 2)
    sections = {"upper": plate, "adhesive": adhesive, "lower": plate}
    return Model(mesh, "quad4r", sections, supports, procedure=procedure)
