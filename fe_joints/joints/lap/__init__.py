"""The lap family: flat plates that are bonded side by side, and pulled along the bond."""

from pathlib import Path

from fe_joints.joints.lap.case import TYPES, LapCase
from fe_joints.joints.lap.failure import theories as criteria
from fe_joints.joints.lap.failure.report import FailureReport
from fe_joints.joints.lap.impact.case import AnyLapCase, ImpactCase
from fe_joints.joints.lap.impact.report import ImpactReport
from fe_joints.joints.lap.impact.theories import theories_of as impact_theories
from fe_joints.joints.lap.report import LapReport
from fe_joints.joints.lap.solid.report import SolidLapReport
from fe_joints.joints.lap.theories import Theories, analytic_lap, theories_of
from fe_joints.pipeline.joint import Joint
from fe_joints.pipeline.problem import Problem, on_first_use

HERE = Path(__file__).parent
TEMPLATES = {name: HERE / "templates" / f"{name}.toml" for name in (*TYPES, "single-lap-failure")}
TEMPLATES |= {path.stem: path for path in sorted(HERE.glob("impact/templates/*.toml"))}


def problem(case: LapCase) -> Problem:
    if isinstance(case, ImpactCase):
        models = on_first_use(f"{__name__}.impact.model:models", case)
        return Problem(impact_theories(case), models)
    theories = Theories(theories_of(case) if case.has_stresses else {})
    module = __name__
    if case.adhesive.is_cohesive:
        theories, module = Theories(criteria.theories_of(case) | theories), f"{__name__}.failure"
    elif case.is_solid:
        module = f"{__name__}.solid"
    # The strain across the width is part of the load, which FE needs as the theories do.
    width_strain = analytic_lap(case).width_strain
    return Problem(theories, on_first_use(f"{module}.model:models", case, width_strain))


def report(case: LapCase) -> LapReport | FailureReport | ImpactReport:
    if isinstance(case, ImpactCase):
        return ImpactReport(case)
    if case.is_solid:
        return SolidLapReport(case)
    return FailureReport(case) if case.adhesive.is_cohesive else LapReport(case)


JOINT = Joint(AnyLapCase, problem, report, TEMPLATES)
