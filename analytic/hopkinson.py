"""The split Hopkinson tension bar, and a laboratory's reduction of its gauges, in N, mm, MPa, s.

Source: one-dimensional waves, derived here. Range: elastic bars that are thin beside the length of
the pulse, and so long that no reflection from their far ends returns. Tension is positive, and each
signal is shifted to the time at which it passes the specimen's face.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from analytic.arrays import Array


class Signals(NamedTuple):
    """The strains εi, εr and εt of the three waves."""

    incident: Array
    reflected: Array
    transmitted: Array


class Reduction(NamedTuple):
    """The bond's mean shear stress (MPa) in two ways, and its shear strain."""

    one_wave: Array
    three_wave: Array
    strain: Array


@dataclass(frozen=True)
class Bar:
    """Each of two equal round bars, and a striker of the same impedance."""

    diameter: float
    E: float
    density: float

    @property
    def area(self) -> float:
        """A = π d² / 4 (mm²)."""
        return math.pi * self.diameter**2 / 4

    @property
    def wave_speed(self) -> float:
        """c = √(E/ρ) (mm/s)."""
        return math.sqrt(self.E / self.density)

    @property
    def impedance(self) -> float:
        """Z = ρ c A (N s/mm): the force of a wave over the speed that it gives the bar."""
        return self.density * self.wave_speed * self.area

    def incident_force(self, striker_speed: float) -> float:
        """Fi = Z V / 2 (N)."""
        return self.impedance * striker_speed / 2

    def pulse_time(self, striker_length: float) -> float:
        """2 Ls / c (s)."""
        return 2 * striker_length / self.wave_speed

    def signals(self, incident: Array, input_face: Array, output_face: Array) -> Signals:
        """From the forces (N) of the incident wave, and on the two faces.

        F_input = E A (εi + εr)      F_output = E A εt
        """
        EA = self.E * self.area
        return Signals(incident / EA, (input_face - incident) / EA, output_face / EA)

    def reduced(self, times: Array, signals: Signals, area: float, bondline: float) -> Reduction:
        """For a bond of this `area` (mm²) and thickness (mm).

            one wave     τ = E A εt / area
            three waves  τ = E A (εi + εr + εt) / (2 area)
            strain       γ = c ∫ (εi - εr - εt) dt / bondline

        They take the specimen to be in equilibrium, and its plates to be rigid.
        """
        (ei, er, et), EA = signals, self.E * self.area
        apart = self.wave_speed * (ei - er - et)
        travel = np.cumsum(np.diff(times) * (apart[1:] + apart[:-1]) / 2)
        stresses = EA * et / area, EA * (ei + er + et) / (2 * area)
        return Reduction(*stresses, np.append(0.0, travel) / bondline)


def transmitted_by_spring(stiffness: float, impedance: float, times: ArrayLike) -> Array:
    """1 - exp(-2 k t / Z): the share of a step that a massless spring (N/mm) passes on."""
    return -np.expm1(-2 * stiffness * np.asarray(times, dtype=float) / impedance)
