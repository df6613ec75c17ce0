"""The double-lap joint: an inner plate, loaded at the left, between two outer plates."""

from pathlib import Path
from typing import Any

from fe_joints.joints import lap
from fe_joints.joints.lap.case import LapCase
from fe_joints.joints.lap.double.case import DoubleLapCase
from fe_joints.joints.lap.double.rate import theories as rate
from fe_joints.joints.lap.double.rate.report import RateReport
from fe_joints.joints.lap.double.yielding import theories as yielding
from fe_joints.joints.lap.double.yielding.report import YieldReport
from fe_joints.pipeline.joint import Joint
from fe_joints.pipeline.problem import Problem, on_first_use
from fe_joints.pipeline.report import Report

HERE = Path(__file__).parent
TEMPLATES = {
    "double-lap": lap.TEMPLATES["double-lap"],
    "double-lap-bars": lap.TEMPLATES["double-lap-bars"],
    "double-lap-rate": HERE / "rate" / "template.toml",
    "double-lap-yield": HERE / "yielding" / "template.toml",
}


def problem(case: DoubleLapCase | LapCase) -> Problem:
    if isinstance(case, LapCase):
        return lap.problem(case)
    if case.load.force:
        models = on_first_use(f"{__name__}.yielding.model:models", case)
        return Problem(yielding.theories_of(case), models)
    # The adhesive's modulus at this rate is material data, which FE needs as the theories do.
    models = on_first_use(f"{__name__}.rate.model:models", case, rate.shear_modulus(case))
    return Problem(rate.theories_of(case), models)


def report(case: DoubleLapCase | LapCase) -> Report[Any]:
    if isinstance(case, LapCase):
        return lap.report(case)
    return YieldReport(case) if case.load.force else RateReport(case)


JOINT = Joint(DoubleLapCase, problem, report, TEMPLATES)
