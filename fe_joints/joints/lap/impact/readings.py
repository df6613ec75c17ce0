"""What is read from a joint that was broken in explicit steps."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, NamedTuple, cast

import numpy as np

from analytic.hopkinson import Reduction, Signals
from fe_joints.arrays import Floats
from fe_joints.fem.model import X
from fe_joints.fem.parts import Part
from fe_joints.joints.lap.failure import model as static
from fe_joints.joints.lap.failure.specimen import BOND
from fe_joints.joints.lap.impact import loading
from fe_joints.joints.lap.impact.case import ImpactCase
from fe_joints.joints.lap.pull import Statics
from fe_joints.probes.run import OptionalProbe, Reading, Run

if TYPE_CHECKING:
    from fe_joints.fem.explicit.impact import ImpactMotion  # which loads numba

PULLED, HELD = "pulled", "held"
NOISE = 2e-3  # of a value: how far ringing, and cracks that pass from point to point, move it


class StaticTrace(NamedTuple):
    reason: Statics
    trace: static.Trace


class Laboratory(NamedTuple):
    """At every step: the gauges, their reduction, and the truth in the bond that fails."""

    signals: Signals
    reduction: Reduction
    mean_shear: Floats
    peak_shear: Floats
    mean_strain: Floats


class Trace(NamedTuple):
    """The tension at each end at every step, and when the bond parted at each `x`, if it did.

    The steps `in_test` end when the last of the bond's force has reached the held end.

    `imbalance` is the difference of the end forces over the greatest force: at that instant, and
    at its worst while a wave crossed the joint just before.
    """

    motion: "ImpactMotion"
    in_test: slice
    pulled: Floats
    held: Floats
    imbalance: tuple[float, float]
    x: Floats
    broke_at: Floats
    laboratory: Laboratory | None

    @property
    def greatest(self) -> float:
        return float(self.held[self.in_test].max())


def probes(case: ImpactCase) -> dict[str, OptionalProbe]:
    at_break: dict[str, Callable[[ImpactMotion, int], float]] = {
        "failure_force": lambda m, _: m.reactions[HELD, X][_in_test(case, m)].max(),
        "absorbed_energy": lambda m, step: m.absorbed[step],
        "time_to_failure": lambda m, step: m.times[step],
    }
    in_bars: dict[str, Callable[[Laboratory], Floats]] = {
        "one_wave_shear": lambda found: found.reduction.one_wave,
        "three_wave_shear": lambda found: found.reduction.three_wave,
        "true_mean_shear": lambda found: found.mean_shear,
        "true_peak_shear": lambda found: found.peak_shear,
    }
    found: dict[str, OptionalProbe] = {k: partial(_if_broken, read) for k, read in at_break.items()}
    if case.bars:
        found |= {name: partial(_greatest, case, read) for name, read in in_bars.items()}
    return found


def trace(case: ImpactCase, run: Run) -> Trace:
    motion = _motion(run)
    pulled, held = -run.reaction(PULLED, X), run.reaction(HELD, X)
    in_test = _in_test(case, motion)
    peak, crossing = int(held[in_test].argmax()), loading.axial_period(case) / 4
    first = int(np.searchsorted(motion.times, motion.times[peak] - crossing))
    apart = np.abs(pulled - held)[first : peak + 1] / max(held[peak], 1e-9 * np.abs(pulled).max())
    x = np.concatenate([Part(run.model, bond).x.ravel() for bond in motion.layers])
    broke_at = np.concatenate([layer.broke_at.ravel() for layer in motion.layers.values()])
    imbalance, order = (float(apart[-1]), float(apart.max())), np.argsort(x)
    laboratory = _laboratory(case, run) if case.bars else None
    return Trace(motion, in_test, pulled, held, imbalance, x[order], broke_at[order], laboratory)


def _in_test(case: ImpactCase, motion: "ImpactMotion") -> slice:
    end = motion.times[motion.broken[1]] + loading.delay(case) if motion.broken else np.inf
    return slice(int(np.searchsorted(motion.times, end, "right")))


def _laboratory(case: ImpactCase, run: Run) -> Laboratory:
    assert case.bars
    motion, bar = _motion(run), case.bars.bar
    free_speed = np.gradient(loading.free_travel(case)(run.times), run.times)
    faces = -run.reaction(PULLED, X), run.reaction(HELD, X)
    signals = bar.signals(bar.incident_force(1.0) * free_speed, *faces)
    reduction = bar.reduced(run.times, signals, case.bond_area, case.adhesive.thickness)
    layer = motion.layers[motion.broken[0] if motion.broken else BOND]
    sign = np.sign(layer.mean_shear.sum())
    truth = sign * layer.mean_shear, layer.peak_shear, sign * layer.mean_slip
    return Laboratory(signals, reduction, *truth)


def _if_broken(read: Callable[["ImpactMotion", int], float], run: Run) -> Reading | None:
    motion = _motion(run)
    return _reading(read(motion, motion.broken[1])) if motion.broken else None


def _greatest(case: ImpactCase, read: Callable[[Laboratory], Floats], run: Run) -> Reading:
    return _reading(read(_laboratory(case, run))[_in_test(case, _motion(run))].max())


def _reading(value: float) -> Reading:
    return Reading(float(value), NOISE * abs(float(value)))


def _motion(run: Run) -> "ImpactMotion":
    return cast("ImpactMotion", run.motion)
