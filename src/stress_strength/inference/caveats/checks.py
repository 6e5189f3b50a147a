"""Which checks are made of a fit, and which of an average of models."""

from collections.abc import Iterator

from stress_strength.copulas.consistency import about_formulas
from stress_strength.errors import Caveat
from stress_strength.inference.caveats.bounds import about_parameters
from stress_strength.inference.caveats.data import (
    about_misfit,
    about_order,
    about_size,
    about_ties,
)
from stress_strength.inference.caveats.margins import about_margins
from stress_strength.inference.caveats.model import about_the_copula, about_undetermined
from stress_strength.inference.caveats.reliability import (
    about_outcomes,
    about_overlap,
    about_pair_reach,
    about_resolution,
    about_system_reach,
    about_unlikely_failures,
)
from stress_strength.inference.problem import Problem
from stress_strength.inference.solution import Solution
from stress_strength.models.system import System


def about_a_fit(
    problem: Problem, solution: Solution, method: str, reliability: float | None
) -> Iterator[Caveat]:
    data, model = problem.data, solution.estimator.model
    yield from about_parameters(model, solution.point)
    yield from about_margins(*solution)
    yield from about_undetermined(solution)
    for text in about_formulas(model.at(solution.point).copula.take(0)):
        yield Caveat("inconsistent-formulas", text)
    if reliability is not None:
        yield from about_the_copula(problem, solution)
        yield from about_resolution(reliability)
        yield from about_outcomes(problem, reliability)
        yield from about_unlikely_failures(problem, reliability)
        if data.layout == "unpaired" and (apart := list(about_overlap(data))):
            yield from apart
        elif data.layout != "paired" or any(data.censored.values()):
            yield from _about_reach(problem, solution)
    yield from about_size(data)
    yield from about_order(data)
    yield from about_misfit(data, solution)
    yield from about_ties(data, method)


def about_an_average(problem: Problem, best: Solution, reliability: float) -> Iterator[Caveat]:
    """Of the best fit's warnings, those that another choice of model would not mend."""
    data = problem.data
    yield from about_size(data)
    yield from about_order(data)
    yield from about_ties(data, "mle")
    yield from about_misfit(data, best)
    yield from about_margins(*best)
    yield from about_resolution(reliability)
    yield from about_unlikely_failures(problem, reliability)
    on_bounds = about_parameters(best.estimator.model, best.point)
    yield from (each for each in on_bounds if each.code in ("on-bound", "search-limit"))
    if data.truncated or any(data.censored.values()):
        yield from _about_reach(problem, best)


def _about_reach(problem: Problem, solution: Solution) -> Iterator[Caveat]:
    fitted = solution.fitted
    if isinstance(fitted, System):
        return about_system_reach(problem.data, fitted, fitted.reliability().value)
    return about_pair_reach(problem.data, fitted)
