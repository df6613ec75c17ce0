"""The US customary unit that stands for each of ours. The factors are exact by definition."""

import re
from dataclasses import dataclass
from typing import Any

INCH, POUND = 25.4, 0.45359237  # mm, kg
LBF = POUND * 9.80665  # N
PSI = LBF / INCH**2  # MPa


@dataclass(frozen=True)
class Conversion:
    """Call it on a number, an array or None."""

    unit: str
    factor: float = 1.0
    offset: float = 0.0

    def __call__(self, value: Any) -> Any:
        return value * self.factor + self.offset if self.converts and value is not None else value

    def difference(self, value: Any) -> Any:
        """Convert an error bar or a change, which takes no offset."""
        return None if value is None else value * self.factor

    @property
    def converts(self) -> bool:
        return self.factor != 1


IN_MPA = {"MPa": 1.0, "N/mm²": 1.0, "GPa": 1000.0}
STRESSES = ("psi", 1, 2e4), ("ksi", 1e3, 1e6), ("Msi", 1e6, float("inf"))  # size and limit, in psi
CONVERSIONS = {
    "mm": Conversion("in", 1 / INCH),
    "µm": Conversion("mil", 1 / INCH),
    "mm²": Conversion("in²", INCH**-2),
    "N": Conversion("lbf", 1 / LBF),
    "kN": Conversion("lbf", 1000 / LBF),
    "N/mm": Conversion("lbf/in", INCH / LBF),
    "kN/mm": Conversion("lbf/in", 1000 * INCH / LBF),
    "mm/N": Conversion("in/lbf", LBF / INCH),
    **dict.fromkeys(["N mm", "N*mm", "N·mm"], Conversion("lbf·in", 1 / (LBF * INCH))),
    **dict.fromkeys(["N m", "N*m", "N·m"], Conversion("lbf·in", 1000 / (LBF * INCH))),
    "mm/s": Conversion("in/s", 1 / INCH),
    "m/s": Conversion("in/s", 1000 / INCH),
    **dict.fromkeys(["mm²/s", "mm^2/s"], Conversion("in²/s", INCH**-2)),
    "kg": Conversion("lb", 1 / POUND),
    "kg/m³": Conversion("lb/in³", (INCH / 1000) ** 3 / POUND),
    "tonne/mm^3": Conversion("lb/in³", 1000 * INCH**3 / POUND),
    **dict.fromkeys(["°C", "degC"], Conversion("°F", 1.8, 32)),
    "K": Conversion("°F", 1.8),
    "1/K": Conversion("/°F", 1 / 1.8),
    "MPa^-3": Conversion("psi⁻³", PSI**3),
}
UNITS = [*IN_MPA, *CONVERSIONS]

# Beside these words, degrees may be a difference, to which the 32 °F must not be added.
TEMPERATURE_CHANGE = re.compile(
    r"change|differ|ris(e|ing)|drop|fall|cool|heat|warm|cold|hotter|within|Δ|±|\bby [-−+]?\d"
    r"|°C (above|below|over|under|of|from|more|less)",
    re.IGNORECASE,
)
INPUT_UNITS = {
    "mm": r"overlap|width|pitch|clearance|gap|fillet|lever"
    r"|(\w+_)?(thickness|length|radius|diameter|distance|height)",
    "MPa": r"[EG]\d*|[XY][tc]|S|\w+_(stress|strength|yield|modulus)",
    "N": "force|preload",
    "N/mm": "G_I+c",
    "N*mm": "torque",
    "mm/s": "(striker_)?speed",
    "tonne/mm^3": "density",
    "degC": r"(\w+_)?temperature|glass_transition",
    "K": "temperature_change",
    "1/K": r"alpha\d?",
    "mm^2/s": "diffusivity",
    "MPa^-3": "shear_nonlinearity",
}


def conversion(unit: str, size: float = 0.0, about: str = "") -> Conversion:
    """From `unit`, which stays if it has no counterpart.

    The `size` of a stress chooses psi, ksi or Msi. The words `about` a temperature say whether it
    may be a difference, which stays in °C. Kelvins convert only if they are called a change.
    """
    if unit in IN_MPA:
        psi = IN_MPA[unit] / PSI
        name, step, _ = next((s for s in STRESSES if size * psi < s[2]), STRESSES[-1])
        return Conversion(name, psi / step)
    if unit == "K" and "change" not in about:
        return Conversion(unit)
    found = CONVERSIONS.get(unit, Conversion(unit))
    return Conversion(unit) if found.offset and TEMPERATURE_CHANGE.search(about) else found


def labelled(label: str, size: float) -> tuple[str, Conversion]:
    """The new form of a label such as "Load (N)", and the conversion of the numbers under it."""
    match = re.fullmatch(r"(.*)\(([^()]+)\)", label, re.DOTALL)
    if match is None:
        return label, Conversion("")
    change = conversion(match[2], size, label)
    return f"{match[1]}({change.unit})", change


def input_unit(key: str) -> str:
    """The unit of a bare number under a case key, dotted or not; none if US units share it."""
    name = key.rpartition(".")[2]
    return next((unit for unit, keys in INPUT_UNITS.items() if re.fullmatch(keys, name)), "")
