"""The history of an impact."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from fe_joints.arrays import Floats
from fe_joints.fem.explicit.motion import Motion
from fe_joints.fem.parts import State

Ending = Literal["broken", "yield", "time"]
"""Why an `Impact` stops: a layer has broken, a solid has flowed too far, or its time is up."""


class LayerHistory(NamedTuple):
    """At every step: the mean shear stress and strain, with their signs, and the peak's size.

    `broke_at` is the time at which each point [cell, point] parted, and infinite if it has not.
    """

    mean_shear: Floats
    mean_slip: Floats
    peak_shear: Floats
    broke_at: Floats


@dataclass(frozen=True, eq=False)
class ImpactMotion(Motion):
    """A grip's force is among the `reactions`, and its travel among the `gauges`.

    `absorbed` is all that flow and damage have spent by each step. `broken` is the layer that
    ended the run and the step at which it did, if one did.
    """

    ending: Ending
    absorbed: Floats
    layers: dict[str, LayerHistory]
    broken: tuple[str, int] | None
    frame_state: Callable[[int, str], State]

    def states(self, frames: slice = slice(None)) -> list[dict[str, State]]:
        numbers = range(len(self.displacements))[frames]
        return [{name: self.frame_state(k, name) for name in self.model.sections} for k in numbers]
