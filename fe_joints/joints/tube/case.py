"""The case file of a bonded tube joint."""

import math
from operator import attrgetter
from typing import Annotated, Any, Literal

from pydantic import Field, field_validator

from analytic.moisture import MOST_MOISTURE, Exposure, saturation
from fe_joints.inputs.adhesives import CLIMATE, OWN_SHEAR_MODULUS, Adhesive, adhesive_taking
from fe_joints.inputs.case import Case, LeanSettings
from fe_joints.inputs.composites import SOLID_PLY
from fe_joints.inputs.plates import Plate, plate_taking
from fe_joints.inputs.schema import Block, Remarks
from fe_joints.inputs.solids import length_cautions, mass_of
from fe_joints.inputs.units import Count, Length, Number, Temperature, Time, Torque

LENGTHS = (
    *("overlap", "inner.mid_radius", "inner.free_length", "outer.free_length"),
    *("inner.thickness", "outer.thickness", "adhesive.thickness"),
)
WIDEST_RANGE = 1e6  # the longest length over the shortest, that double precision can bear
LARGE_SWELLING = 0.05
STATIONS = {"start": 0.0, "middle": 0.5, "end": 1.0}  # along the overlap
READ_AT = {"shear": tuple(STATIONS), "peel": ("start", "end")}
WALL_KEYS = "free_length", "alpha", "layup", *SOLID_PLY


class Load(Block):
    torque: Torque


class Environment(Block):
    """Without an `exposure_time`, the bondline is saturated."""

    temperature: Temperature = math.nan
    reference_temperature: Temperature = 25.0
    relative_humidity: Annotated[Number, Field(ge=0)] = 0.0
    exposure_time: Time | None = None

    @field_validator("relative_humidity")
    @classmethod
    def _fraction(cls, humidity: float) -> float:
        if humidity > 1:
            hint = f". For {humidity:g} %, write {humidity / 100:g}" if humidity <= 100 else ""
            raise ValueError(f"must be a fraction from 0 to 1, but is {humidity:g}{hint}")
        return humidity

    def complete(self) -> dict[str, Any]:
        return {"temperature": self.reference_temperature} if math.isnan(self.temperature) else {}

    @property
    def warming(self) -> float:
        return self.temperature - self.reference_temperature

    @property
    def is_neutral(self) -> bool:
        """Dry, and at the temperature at which the joint is free of stress."""
        return not (self.warming or self.relative_humidity)


class Settings(LeanSettings):
    refinements: tuple[Count, ...] = (1, 2, 3)
    wall_layers: Annotated[Count, Field(ge=3)] = 24


class TubeCase(Case):
    """The plies of a wall are listed from the inside out."""

    joint: Literal["tube"] = "tube"
    overlap: Length
    inner: Annotated[Plate, plate_taking(*WALL_KEYS, "mid_radius")]
    outer: Annotated[Plate, plate_taking(*WALL_KEYS)]
    adhesive: Annotated[Adhesive, adhesive_taking(*CLIMATE, OWN_SHEAR_MODULUS)]
    load: Load
    environment: Environment = Environment()
    fe: Settings = Settings()

    @property
    def walls(self) -> dict[str, Plate]:
        return {"inner": self.inner, "outer": self.outer}

    @property
    def bond_faces(self) -> tuple[float, float]:
        """The inner and outer radius of the adhesive."""
        inside = self.inner.mid_radius + self.inner.thickness / 2
        return inside, inside + self.adhesive.thickness

    @property
    def is_hub(self) -> bool:
        """Whether the outer wall is at least as thick as its bore is wide."""
        return self.outer.thickness >= 2 * self.bond_faces[1]

    @property
    def stations(self) -> dict[str, tuple[str, float]]:
        """The stress and the x of each quantity along the bondline."""
        return {
            f"{stress}_{place}": (stress, STATIONS[place] * self.overlap)
            for stress, places in READ_AT.items()
            for place in places
        }

    @property
    def saturation(self) -> float:
        """The most water that the adhesive takes up in this climate, in per cent."""
        adhesive, humidity = self.adhesive, self.environment.relative_humidity
        return saturation(adhesive.saturation_a, adhesive.saturation_b, humidity)

    def exposure(self) -> Exposure:
        adhesive, climate = self.adhesive, self.environment
        penetration = math.inf
        if climate.exposure_time is not None and adhesive.diffusivity is not None:
            penetration = math.sqrt(adhesive.diffusivity * climate.exposure_time)
        return Exposure(
            self.overlap,
            climate.temperature,
            climate.reference_temperature,
            self.saturation,
            penetration,
            adhesive.alpha,
            adhesive.beta,
            adhesive.glass_transition,
            adhesive.degradation_exponent,
        )

    def free_strain(self, wall: Plate) -> tuple[float, float]:
        return wall.free_strain(self.environment.warming, self.environment.relative_humidity)

    def mass(self) -> float | None:
        inner, outer, (inside, outside) = self.inner, self.outer, self.bond_faces
        rings = (
            (inner, inside - inner.thickness, inner.free_length),
            (self.adhesive, inside, 0.0),
            (outer, outside, outer.free_length),
        )
        return mass_of(
            (part, math.pi * ((bore + part.thickness) ** 2 - bore**2) * (self.overlap + free))
            for part, bore, free in rings
        )

    def problems(self) -> Remarks:
        if self.inner.thickness >= (diameter := 2 * self.inner.mid_radius):
            limit = f"the tube's mid-wall diameter of {diameter:g} mm"
            yield "inner.thickness", f"is {self.inner.thickness:g} mm, but must be under {limit}"
        if self.load.torque == 0 and self.environment.is_neutral:
            yield "load.torque", "is zero and there is no heat or moisture, so nothing loads it"
        lengths = {key: attrgetter(key)(self) for key in LENGTHS}
        shortest, *_, longest = sorted(lengths, key=lengths.__getitem__)
        if lengths[longest] > WIDEST_RANGE * lengths[shortest]:
            yield longest, f"is over {WIDEST_RANGE:,.0f} times {shortest}. Check the units of both"
        yield from self._climate_problems()

    def _climate_problems(self) -> Remarks:
        adhesive, climate = self.adhesive, self.environment
        transition, reference = adhesive.glass_transition, climate.reference_temperature
        if self.saturation and climate.exposure_time is not None and adhesive.diffusivity is None:
            yield "adhesive.diffusivity", "is missing, and environment.exposure_time needs it"
            return
        key = "environment.temperature"
        if transition is not None and transition <= reference:
            key = "adhesive.glass_transition"
        elif self.saturation > MOST_MOISTURE:
            key = "adhesive.saturation_a"
        try:
            self.exposure()
        except ValueError as error:
            yield key, str(error)

    def complete(self) -> dict[str, Any]:
        return {"fe": self.fe.completed({}, None if self.adhesive.is_rubbery else {})}

    def cautions(self) -> Remarks:
        yield from length_cautions("overlap", self.overlap, 0.5, 5000)
        yield from length_cautions("inner.mid_radius", self.inner.mid_radius, 0.5, 5000)
        climate = self.environment
        if climate.is_neutral:
            return
        if self.adhesive.glass_transition is None:
            yield "adhesive.glass_transition", "is not given, so the adhesive keeps its stiffness"
        if climate.relative_humidity and not self.saturation:
            yield "adhesive.saturation_a", "is zero, so the adhesive takes up no water"
        swelling = {name: max(map(abs, self.free_strain(w))) for name, w in self.walls.items()}
        swelling["adhesive"] = abs(float(self.exposure().free_strain(0.0)))
        for name, strain in swelling.items():
            if climate.warming and not strain:
                yield name, "has no alpha, so it does not expand with heat"
            elif strain > LARGE_SWELLING:
                hint = "Check alpha, and that beta is the strain per 1 % of water"
                yield name, f"swells by {100 * strain:.3g} %, which is no small strain. {hint}"
