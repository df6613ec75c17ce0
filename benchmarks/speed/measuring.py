"""A measured figure against its target, and how timings are taken."""

import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fe_joints.arrays import Floats

ROUNDS = 3


@dataclass(frozen=True)
class Figure:
    """The median of the `values` counts. `basis` gives the raw timings."""

    name: str
    values: ArrayLike
    unit: str
    basis: str = ""
    at_least: float | None = None
    at_most: float | None = None

    @property
    def value(self) -> float:
        return float(np.median(np.asarray(self.values)))

    @property
    def met(self) -> bool:
        return (self.at_least or 0) <= self.value <= (self.at_most or float("inf"))

    def row(self) -> list[str]:
        target, values = "", np.ravel(self.values)
        if self.at_least or self.at_most:
            target = f"≥ {self.at_least:g}" if self.at_least else f"≤ {self.at_most:g}"
        return [
            self.name,
            f"{_short(self.value)} {self.unit}",
            f"{_short(values.min())} to {_short(values.max())}" if len(values) > 1 else "",
            target + ("" if self.met else " **missed**"),
            self.basis,
        ]


def ratio(name: str, over: Floats, under: Floats, unit: str = "s", **target: float) -> Figure:
    """One timing over another, round by round."""
    basis = f"{_short(np.median(over))} and {_short(np.median(under))} {unit}"
    return Figure(name, over / under, "×", basis, **target)


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def in_turns(*timings: Callable[[], float], rounds: int = ROUNDS) -> Floats:
    """[timing, round]. They take turns, so that a slow spell hits them all alike."""
    return np.array([[timing() for timing in timings] for _ in range(rounds)]).T


def _short(value: float) -> str:
    return f"{value:.0f}" if value >= 100 else f"{value:.3g}"
