"""Whether a result shows a required R, at what load it would, and from how many units."""

from collections.abc import Callable
from math import inf, isnan
from typing import Any, NamedTuple

from stress_strength.errors import FitError, InputError
from stress_strength.inference.allowable_load import (
    factor_from_the_data,
    fixed_value,
    greatest_factor,
    has_a_scale,
    refitted,
)
from stress_strength.inference.intervals.kinds import KINDS
from stress_strength.inference.problem import Problem
from stress_strength.inference.solution import Solution
from stress_strength.report.requirement import Requirement
from stress_strength.studies import planning
from stress_strength.studies.planning import Size
from stress_strength.studies.procedures import DEFAULT, Fitting
from stress_strength.text.progress import shown_on, unseen, working

_REPLICATIONS = 400


class Prospects(NamedTuple):
    """How a result's bound would change under other stresses, and in a test of another size.

    Both functions take the required R and the level.
    """

    problem: Problem
    load_factor: Callable[[float, float], float | None]
    units_needed: Callable[[float, float], Size]


def decide(required: float, level: float, bound: float, prospects: Prospects | None) -> Requirement:
    """A bound that the data do not determine shows nothing."""
    factor = load = None
    size, no_factor = Size(None, ""), ""
    if prospects is None or isnan(bound):
        no_factor = "that needs a bound from the likelihood or from the data alone"
        size = Size(None, no_factor)
    else:
        factor, no_factor = _load_factor(required, level, prospects)
        problem, size = prospects.problem, prospects.units_needed(required, level)
        if factor and "stress" in problem.known and problem.load_is_stated:
            value = fixed_value(problem)
            load = value and factor * value
    met = bool(bound >= required)
    return Requirement(required, met, factor, load, size.units, level, bound, no_factor, size.how)


def _load_factor(required: float, level: float, of: Prospects) -> tuple[float | None, str]:
    """The factor, or None and the reason."""
    if not has_a_scale(of.problem):
        return None, "the stresses are not positive"
    try:
        with working("Finding the allowable load"), shown_on(unseen):
            factor = of.load_factor(required, level)
    except (FitError, InputError) as error:
        return None, str(error)
    if factor is None:
        return None, "these data would not show the requirement even under a far lower stress"
    return (None, "no limit was found") if factor == inf else (factor, "")


def from_the_data(problem: Problem) -> Prospects:
    def units_needed(required: float, level: float) -> Size:
        if problem.outcomes is None or not planning.is_binomial(problem):
            return Size(None, "the outcomes are not independent passes and fails")
        size = planning.by_the_binomial(problem.outcomes.least.value, required, level)
        if size.units and problem.data.layout == "unpaired":
            return Size(2 * size.units, f"{size.how}, with half of them in each sample")
        return size

    return Prospects(problem, lambda *asked: factor_from_the_data(problem, *asked), units_needed)


def of_a_fit(fit: Any, like: Callable[[Solution, Problem], Any]) -> Prospects | None:
    """Those of a pair's or a system's fit. `like` makes another such fit from its solution."""
    problem, solution = fit._problem, fit._solution
    if fit.interval_kind is None:
        return None

    def load_factor(required: float, level: float) -> float | None:
        def bound_under(factor: float) -> float:
            scaled = fit if factor == 1 else like(*refitted(solution, problem, factor))
            return float(scaled.lower_bound(level))

        return greatest_factor(
            bound_under, required, 1e-5 if fixed_value(problem) is None else 1e-9
        )

    def units_needed(required: float, level: float) -> Size:
        if fit.interval_kind == "noncentral-t" and fixed_value(problem) is not None:
            return planning.by_noncentral_t(fit.failure_probability, required, level)
        is_costly = problem.minima_only or KINDS[fit.interval_kind].searches
        return planning.by_simulation(
            fit.distribution,
            solution.sample,
            lambda design: Fitting(design, fit._model, fit.method, [DEFAULT], level),
            required,
            _REPLICATIONS // 4 if is_costly else _REPLICATIONS,
        )

    return Prospects(problem, load_factor, units_needed)
