"""Numbers with units, and the field types of a case that accept them."""

import math
import re
import reprlib
from dataclasses import dataclass
from functools import cache
from numbers import Real
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator, Field, PlainSerializer

from fe_joints.inputs.magnitudes import split_quantity
from fe_joints.inputs.unit_spelling import Factors, UnreadableUnit, meanings

LONGEST = 100  # characters in a quantity
SMALLEST, LARGEST = 1e-20, 1e15  # in N, mm, s; beyond them the formulas overflow
# The commonest conversions, for which it is not worth loading pint.
USUAL = {
    ("GPa", "MPa"): 1e3,
    ("kN", "N"): 1e3,
    ("N*m", "N*mm"): 1e3,
    ("m/s", "mm/s"): 1e3,
    ("kg/m^3", "tonne/mm^3"): 1e-12,
    ("days", "s"): 86_400,
}


@dataclass(frozen=True)
class Kind:
    """A physical dimension, and the unit that the product holds it in."""

    noun: str
    unit: str
    example: str
    needs_unit: bool = False
    whole: bool = False
    largest: float = LARGEST

    def read(self, given: Any) -> float:
        """A bare number, which is in `unit`, or a string that carries its own."""
        number, unit = _split(given, self.example)
        if unit:
            number = self._converted(number, unit)
        elif self.needs_unit:
            raise ValueError(f'needs a unit, as in "{self.example}"')
        if not math.isfinite(number):
            raise ValueError(f"must be a finite number, but is {given}")
        if number and not SMALLEST <= abs(number) <= self.largest:
            shown = given.strip() if isinstance(given, str) else f"{number:g}"
            raise ValueError(f"{shown} is far outside any physical range")
        if self.whole and not number.is_integer():
            raise ValueError(f"must be a whole number, but is {given}")
        return int(number) if self.whole else number

    def write(self, value: float) -> float | str:
        """The value as `read` takes it back."""
        return f"{value!r} {self.unit}" if self.needs_unit else value

    def _converted(self, number: float, typed: str) -> float:
        if typed == self.unit:
            return number
        if factor := USUAL.get((typed, self.unit)):
            return _rounded(number * factor)
        advice = f'try "{self.example}"'
        try:
            readings = self._meanings(typed)
        except UnreadableUnit:
            raise ValueError(f"the unit '{typed}' cannot be read; {advice}") from None
        if not all(_is_known(name) for factors in readings for name, _ in factors):
            raise ValueError(f"the unit '{typed}' is not known; {advice}")
        values = {_convert(number, factors, self.unit) for factors in readings}
        fitting = [value for value in values if value is not None]
        if not fitting:
            raise ValueError(f"'{typed}' is not a unit of {self.noun}; {advice}")
        if len(fitting) > 1:
            raise ValueError(f"the unit '{typed}' has two meanings: add brackets, or {advice}")
        return fitting[0]

    def _meanings(self, typed: str) -> set[Factors]:
        # A lone "nm" is a nanometre, or a newton metre in lower case.
        return meanings(typed) | (meanings("N*m") if typed == "nm" else set())


class SwellingKind(Kind):
    """Strain for each 1 % of water. A strain alone, such as "0.3 %", is for 1 % as well."""

    def _meanings(self, typed: str) -> set[Factors]:
        if re.search(r"\b(k?g|lb|rh)\b", typed, re.IGNORECASE):
            raise ValueError(f'must be the strain for 1 % of water, as in "{self.example}"')
        readings = meanings(typed)
        return readings | {(*factors, ("percent_water", -1)) for factors in readings}


class DifferenceKind(Kind):
    """A change of temperature, in which the zero of the scale plays no part."""

    def _converted(self, number: float, typed: str) -> float:
        change = super()._converted(number, typed) - super()._converted(0.0, typed)
        return round(change, 10)


class ToughnessKind(Kind):
    """Energy for each area of crack. A data sheet may give a stress intensity under that name."""

    def _converted(self, number: float, typed: str) -> float:
        if re.search(r"√|sqrt|\^ ?\(?(0?\.5|1\.5|[13] ?/ ?2)|m ?[13]/2", typed):
            raise ValueError(
                f"'{typed}' is a unit of the stress intensity K. Give the energy release rate, "
                f'K² (1 - nu²) / E, as in "{self.example}"'
            )
        return super()._converted(number, typed)


def _split(given: Any, example: str) -> tuple[float, str]:
    if isinstance(given, Real) and not isinstance(given, bool):
        try:
            return float(given), ""
        except OverflowError:
            raise ValueError("is far outside any physical range") from None
    if isinstance(given, str) and len(given.strip()) <= LONGEST:
        found = split_quantity(given.strip())
        if found and re.match(r"(?:±|\+/?-|-|to|\.\.+|…) ?[\d.]", found[1]):
            raise ValueError(f"must be one value, with no range or tolerance, but is {given!r}")
        if found:
            return found
    raise ValueError(f'must be a finite number, such as "{example}", but is {reprlib.repr(given)}')


def _is_known(name: str) -> bool:
    return bool(_registry().parse_unit_name(name))


def _convert(number: float, factors: Factors, unit: str) -> float | None:
    """The number in `unit`, or None if the factors have another dimension."""
    import pint

    (target,) = meanings(unit) if unit else [()]
    try:
        converted = _registry().Quantity(number, _product(factors)).m_as(_product(target))
    except (pint.PintError, OverflowError):
        return None
    return _rounded(converted)


def _rounded(converted: float) -> float:
    """Without the rounding error of the conversion."""
    return float(f"{converted:.15g}")


def _product(factors: Factors) -> str:
    return " * ".join(f"{name} ** {power}" for name, power in factors)


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry(Path(__file__).with_name("units.txt"))


LENGTH = Kind("length", "mm", "2 mm", largest=1e6)
STRESS = Kind("stress", "MPa", "70 GPa")
FORCE = Kind("force", "N", "5 kN")
TOUGHNESS = ToughnessKind("toughness", "N/mm", "430 J/m^2")
TORQUE = Kind("torque", "N*mm", "1000 N*m")
TIME = Kind("time", "s", "30 s")
SPEED = Kind("speed", "mm/s", "3 m/s", needs_unit=True)
DENSITY = Kind("density", "tonne/mm^3", "7800 kg/m^3", needs_unit=True)
TEMPERATURE = Kind("temperature", "degC", "75 degC")
TEMPERATURE_CHANGE = DifferenceKind("temperature", "K", "-100 K", largest=1e4)
EXPANSION = Kind("thermal expansion", "1/K", "40e-6 /K")
DIFFUSIVITY = Kind("diffusivity", "mm^2/s", "1e-6 mm^2/s")
SWELLING = SwellingKind("swelling", "1/%", "3e-3 /%")
PLAIN = Kind("a plain number", "", "0.3")
COUNT = Kind("a count", "", "3", whole=True)
MASS = Kind("mass", "tonne", "80 g", needs_unit=True)

Number = Annotated[float, BeforeValidator(PLAIN.read)]
Count = Annotated[int, BeforeValidator(COUNT.read), Field(ge=1)]
Length = Annotated[float, BeforeValidator(LENGTH.read), Field(gt=0)]
Gap = Annotated[float, BeforeValidator(LENGTH.read), Field(ge=0)]
Stress = Annotated[float, BeforeValidator(STRESS.read), Field(gt=0)]
StressOrZero = Annotated[float, BeforeValidator(STRESS.read), Field(ge=0)]
Force = Annotated[float, BeforeValidator(FORCE.read)]
Toughness = Annotated[float, BeforeValidator(TOUGHNESS.read), Field(gt=0)]
Torque = Annotated[float, BeforeValidator(TORQUE.read)]
Time = Annotated[float, BeforeValidator(TIME.read), Field(ge=0)]
Temperature = Annotated[float, BeforeValidator(TEMPERATURE.read), Field(gt=-273.15)]
TemperatureChange = Annotated[float, BeforeValidator(TEMPERATURE_CHANGE.read)]
Expansion = Annotated[float, BeforeValidator(EXPANSION.read)]
Swelling = Annotated[float, BeforeValidator(SWELLING.read)]
Diffusivity = Annotated[float, BeforeValidator(DIFFUSIVITY.read), Field(gt=0)]
PoissonRatio = Annotated[Number, Field(gt=-1, lt=0.5)]
Speed = Annotated[float, BeforeValidator(SPEED.read), Field(gt=0), PlainSerializer(SPEED.write)]
Density = Annotated[
    float, BeforeValidator(DENSITY.read), Field(gt=0), PlainSerializer(DENSITY.write)
]
