"""How the end of the inner plate is moved, and whether explicit steps can follow it."""

import math

from fe_joints.joints.lap.double.case import DoubleLapCase
from fe_joints.joints.lap.pull import QUASI_STATIC_PERIODS, Pull, Statics

RAMP_PERIODS, HOLD_PERIODS = 2, 4
ELASTIC_STRAIN = 1e-3  # about where a metal yields


def axial_period(case: DoubleLapCase) -> float:
    """An upper bound on the first axial period: the slower plate as a bar held at one end.

    Each plate is given the whole mass of the adhesive that touches it.
    """
    adhesive = (case.adhesive.density or 0.0) * case.adhesive.thickness
    periods = []
    for plate, thickness in (
        (case.inner, case.inner.thickness / 2),
        (case.outer, case.outer.thickness),
    ):
        density = case.fe.mass_scaling * ((plate.density or 0.0) + adhesive / thickness)
        periods.append(4 * (plate.free_length + case.overlap) * math.sqrt(density / plate.E))
    return max(periods)


def plan_pull(case: DoubleLapCase) -> Pull:
    period = axial_period(case)
    ramp = RAMP_PERIODS * period if case.fe.ramp_time is None else case.fe.ramp_time
    return Pull(case.speed, ramp, case.fe.hold_time or HOLD_PERIODS * period)


def elastic_time(case: DoubleLapCase) -> float:
    """How long the joint takes to reach `ELASTIC_STRAIN`."""
    return ELASTIC_STRAIN * case.length / case.speed


def reason_for_statics(case: DoubleLapCase) -> Statics | None:
    """None if the case itself allows explicit steps. Its mesh may still need too many."""
    if case.fe.solver != "auto":
        return "solver" if case.fe.solver == "static" else None
    if case.fe.backend == "scikit-fem":
        return "backend"
    if case.mass() is None:
        return "density"
    if case.fe.element != "quad4r":
        return "element"
    return "speed" if elastic_time(case) > QUASI_STATIC_PERIODS * axial_period(case) else None
