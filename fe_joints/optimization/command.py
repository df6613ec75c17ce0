"""The `optimize` command: read its aims, choose the search, and have FE check the outcome."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from analytic.bees import PAPER_SETTINGS, BeesSettings
from fe_joints import limits
from fe_joints.errors import InputError, SolveError
from fe_joints.inputs.adhesives import card_key
from fe_joints.inputs.case import Case, require_case
from fe_joints.inputs.text import choose, match_name
from fe_joints.inputs.units import MASS
from fe_joints.inputs.variation import Spec, Variation, ranges
from fe_joints.optimization.bounds import MARGIN, AtLeast, Bound, read_bounds
from fe_joints.optimization.confirmation import Study
from fe_joints.optimization.search import Goal, search
from fe_joints.optimization.sizing import size
from fe_joints.optimization.sizing_report import verdict, with_bounds
from fe_joints.optimization.survey import Survey
from fe_joints.progress import Progress, silent
from fe_joints.results import Result
from fe_joints.results.quantity import theory_names
from fe_joints.threads import using_threads
from fe_joints.verification import verify


def optimize(
    case: Case,
    vary: Mapping[str, Spec],
    *,
    minimize: str | None = None,
    maximize: str | None = None,
    theory: str | None = None,
    max_mass: str | None = None,
    settings: BeesSettings = PAPER_SETTINGS,
    seed: int = 0,
    theory_only: bool = False,
    progress: Progress = silent,
    at_least: AtLeast = (),
) -> Result:
    """Search the ranges in `vary` on a theory, for the best value of a quantity or a varied key.

    The result is that of `verify` on the optimum, with the comparison in its headline and tables.
    If the goal is a quantity, the starting case is `related["start"]`. `max_mass` carries its unit,
    as in "80 g".

    `at_least` bounds other quantities, as in {"failure_force": "8 kN"}. If the goal is a key, the
    margin of safety must also be at least 0. The search is repeated until FE confirms the bounds;
    if it never does, a `SolveError` carries the nearest design as its `partial`.

    The `settings` are those of the bees algorithm. A direct search takes its place under bounds,
    and for a failure load by the adhesive's card.
    """
    require_case(case, "optimize")
    if (minimize is None) == (maximize is None):
        raise InputError("minimize: name one quantity, either to minimize or to maximize.")
    if seed < 0:
        raise InputError(f"seed: must be 0 or more, but is {seed}.")
    if settings.evaluations > limits.EVALUATIONS:
        raise InputError(f"evaluations: the limit is {limits.EVALUATIONS:,}.")
    variations = ranges(case, vary)
    start = verify(case, theory_only=True)
    sign, typed = 1 if minimize else -1, minimize or maximize or ""
    goal, bounds = _aims(case, start, variations, typed, sign, theory, max_mass, at_least)
    is_strength = goal.quantity in ("failure_force", MARGIN) and card_key(
        start.case.get("adhesive", {})
    )
    survey = Survey(case, variations, goal, bounds, seed, progress)
    study = Study(case, variations, goal, seed, settings, bool(bounds or is_strength))
    if bounds:
        return _sized(study, start, survey, theory_only)

    with using_threads(None):
        if study.is_direct:
            found = survey.search([])
        else:
            found = search(case, variations, goal, settings, seed, progress)
    by_theory = study.reported(found, start, verify(found.case, theory_only=True))
    if theory_only:
        return by_theory
    try:
        checks = verify(case, progress=progress), verify(found.case, progress=progress)
    except (InputError, SolveError) as error:
        message = f"The search is done, but FE could not check it. {error}"
        raise SolveError(
            message, replace(by_theory, warnings=[message, *by_theory.warnings])
        ) from None
    return study.reported(found, *checks)


def _aims(
    case: Case,
    start: Result,
    variations: Sequence[Variation],
    typed: str,
    sign: int,
    theory: str | None,
    max_mass: str | None,
    at_least: AtLeast,
) -> tuple[Goal, list[Bound]]:
    option, keys = "minimize" if sign > 0 else "maximize", [v.key for v in variations]
    key = None
    if not match_name(typed, start.quantities):
        with suppress(InputError):
            key = case.resolve(typed)
        if key and key not in keys:
            raise InputError(f"{option}: {key} is not varied. Give its range, as in {key}=A:B.")
        key = key or choose(typed, [*start.quantities, *keys], option)
    known = theory and match_name(theory, theory_names(start.quantities))
    bounds = read_bounds(start, at_least, known, margin=key is not None)
    if key is None:
        return Goal.chosen(start, typed, theory, sign, _mass_limit(max_mass)), bounds
    if not bounds:
        raise InputError(
            f"{option}: nothing limits {key}. For a margin of safety, give [load] force and the "
            'adhesive\'s card; or give a bound, as in --at-least "failure_force=8 kN".'
        )
    if theory:
        offered = (name for bound in bounds for name in start.quantities[bound.quantity].theory)
        choose(theory, offered, "theory")
    return Goal(key, "", sign, _mass_limit(max_mass)), bounds


def _sized(study: Study, start: Result, survey: Survey, theory_only: bool) -> Result:
    sizing = size(survey, theory_only)
    best, warnings = sizing.best, []
    if sizing.checked and not study.goal.is_key:
        try:
            start = verify(study.case, progress=survey.progress)
        except (InputError, SolveError) as error:
            warnings.append(f"FE could not check the start. {error}")
    result = study.reported(best.found, start, best.result, sizing.succeeded)
    result = with_bounds(replace(result, warnings=warnings + result.warnings), sizing)
    if not sizing.succeeded:
        raise SolveError(f"{verdict(sizing)} {sizing.failure}".strip(), result)
    return result


def _mass_limit(typed: str | None) -> float | None:
    try:
        mass = None if typed is None else MASS.read(typed)
    except ValueError as error:
        raise InputError(f"max-mass: {error}.") from None
    if mass is not None and mass <= 0:
        raise InputError(f"max-mass: must be greater than 0, but is {typed}.")
    return mass
