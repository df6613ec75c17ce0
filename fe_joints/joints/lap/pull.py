"""A pull at a given speed, and what may rule out explicit steps for it."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from fe_joints.arrays import Floats

QUASI_STATIC_PERIODS = 100  # axial periods; in a pull that takes more, inertia plays no part

Statics = Literal["solver", "backend", "density", "element", "speed", "steps"]
"""What rules out explicit steps."""


@dataclass(frozen=True)
class Pull:
    """The speed rises as 3z² - 2z³ during `ramp`, z = time / ramp, then holds for `hold`."""

    speed: float
    ramp: float
    hold: float

    @property
    def duration(self) -> float:
        return self.ramp + self.hold

    def travel(self, time: Floats) -> Floats:
        z = np.minimum(time / self.ramp, 1.0) if self.ramp else np.ones_like(time)
        return self.speed * (self.ramp * (z**3 - z**4 / 2) + np.maximum(time - self.ramp, 0.0))
