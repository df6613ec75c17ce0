"""The cases of the cross-check: the templates of `fe-joints new`, with a few changes."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from fe_joints.fem.model import Model
from fe_joints.joints import analysis_of, build_case, template


@dataclass(frozen=True)
class Check:
    """`changes` go by dotted key, and `without` names a table to leave out."""

    name: str
    template: str
    refinement: int
    changes: Mapping[str, Any] = field(default_factory=dict)
    without: str = ""

    def model(self) -> Model:
        keys = tomllib.loads(template(self.template))
        keys.pop(self.without, None)
        case = build_case(keys).with_values(self.changes)
        return analysis_of(case).simulation().model(self.refinement)


# CalculiX's hourglass stiffness cannot be set, so ours is set to match it.
ONE_POINT = {"fe.element": "quad4r", "fe.hourglass": 0.001}
FULL = {"fe.meshes": "full"}  # on which eight and nine nodes agree
STATIC = {"fe.solver": "static"}
# About one passage of a wave along the joint and back, so that inertia governs.
SHORT_PULL = {"fe.ramp_time": "8 us", "fe.hold_time": "6 us"}
HARDENING = {"adhesive.hardening_shear_modulus": 50}
TRIANGLES = {"fe.element": "tri6"}
LOOSE = {"bolt.clearance": 0.1}
COOLED = {f"{part}.alpha": 23e-6 for part in ("plate", "adhesive")} | {
    "doubler.ply.alpha1": -0.5e-6,
    "doubler.ply.alpha2": 28e-6,
    "load.temperature_change": -100,
}
GRIPPED = {"ends": "clamped", "adhesive.fillet": 0.6}
COLUMN = {"bolt.count": 3, "bolt.clearance": [0, 0.05, 0], "load.force": "6 kN"}
SMALL = {"fe.large_displacement": False, "bolt.clearance": 0, "fe.increments": 1}
CLAMPED = {"bolt.preload": "8 kN", "bolt.friction": 0.2, "bolt.clearance": 0, "fe.increments": 3}

LAPS = [
    Check("Single-lap, grips and fillets", "single-lap", 1, GRIPPED),
    Check("Double-lap, laminate, cooled", "double-lap", 1),
    Check("Single-strap", "single-strap", 1),
    Check("Double-strap, tapered", "double-strap", 1),
    Check("Doubler, tapered laminate, cooled", "doubler", 1, COOLED),
    Check("Stepped-lap", "stepped-lap", 1),
    Check("Scarf", "scarf", 1),
]
CHECKS = [
    Check("Double-lap, rate, static", "double-lap-rate", 1, STATIC | ONE_POINT),
    Check("Double-lap, rate, explicit", "double-lap-rate", 1, SHORT_PULL | ONE_POINT),
    Check("Double-lap, yielding", "double-lap-yield", 2, ONE_POINT),
    Check("Double-lap, hardening", "double-lap-yield", 2, HARDENING | ONE_POINT),
    Check("Single-lap, large displacement", "single-lap", 2, FULL),
    *LAPS,
    Check("Tube, dry", "tube", 2, FULL, without="environment"),
    Check("Tube, warm and wet", "tube", 1, FULL),
    Check("Open hole", "bolted", 1, {"fe.hole": "open"}),
    Check("Pin, neat fit", "bolted", 1, TRIANGLES),
    Check("Pin, 0.1 mm clearance", "bolted", 1, LOOSE | TRIANGLES),
    Check("Three bolts, one loose", "bolted", 1, COLUMN | TRIANGLES | FULL),
]

# The default decks in which CalculiX lacks our element. They measure that, and are not checks.
UNLIKE_ELEMENTS = [
    Check("Double-lap, rate, static", "double-lap-rate", 1, STATIC),
    Check("Double-lap, yielding", "double-lap-yield", 1),
    Check("Tube, dry", "tube", 1, without="environment"),
    Check("Pin, neat fit", "bolted", 1),
    Check("Pin, 0.1 mm clearance", "bolted", 1, LOOSE),
    Check("Single-lap, as a solid", "single-lap", 2, {"fe.dimension": 3}),
]

# Solids with contact, which CalculiX is slow to solve.
SOLID_BOLTS = [
    Check("Neat fit, small displacements", "bolted-solid", 2, SMALL),
    Check("Neat fit, small displacements", "bolted-solid", 3, SMALL),
    Check("0.05 mm clearance", "bolted-solid", 2),
    Check("Preload and friction", "bolted-solid", 2, CLAMPED),
    Check("Preload and friction", "bolted-solid", 3, CLAMPED),
]
