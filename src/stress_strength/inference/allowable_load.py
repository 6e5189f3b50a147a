"""The greatest factor on the stresses at which a lower bound for R still meets a requirement."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache
from math import exp, log

import numpy as np
from scipy.special import ndtri

from stress_strength.data.dataset import Variable
from stress_strength.errors import FitError
from stress_strength.inference.problem import Problem
from stress_strength.inference.solution import Solution, solve
from stress_strength.models.pair import FixedLoad
from stress_strength.numerics.quadrature import RESOLUTION

# In the logarithm of the factor. The search ends at a millionth, and at a million times.
_FIRST_STEP, _FARTHEST = 0.05, log(1e6)


def fixed_value(problem: Problem) -> float | None:
    """The load or the capacity, if one of them is a single known number."""
    margin = next(iter(problem.known.values()), None)
    return float(margin.load) if isinstance(margin, FixedLoad) else None


def has_a_scale(problem: Problem) -> bool:
    """Whether a greater factor means a greater stress, which it does not for a negative one."""
    if known := problem.known.get("stress"):
        return bool(known.quantile(0.5) > 0)
    return bool(np.median(problem.data.variables["stress"].typical) > 0)


def under(problem: Problem, factor: float) -> Problem:
    """The same problem with every stress multiplied by `factor`.

    Dividing every strength by it gives the same R, and is done where that is the simpler.
    """
    if (value := fixed_value(problem)) is not None:
        [part] = problem.known
        return replace(problem, known={part: FixedLoad(value * _multiple(part, factor))})
    part, data = _sampled_part(problem), problem.data
    scaled = _scaled(data.variables[part], _multiple(part, factor))
    return replace(problem, data=replace(data, variables=data.variables | {part: scaled}))


def _sampled_part(problem: Problem) -> str:
    return "strength" if "stress" in problem.known else "stress"


def _multiple(part: str, factor: float) -> float:
    return factor if part == "stress" else 1 / factor


def _scaled(rows: Variable, multiple: float) -> Variable:
    entry = None if rows.entry is None else rows.entry * multiple
    return replace(rows, lower=rows.lower * multiple, upper=rows.upper * multiple, entry=entry)


def refitted(solution: Solution, problem: Problem, factor: float) -> tuple[Solution, Problem]:
    """The same model's fit `under` that factor, or a `FitError` if the model cannot follow it."""
    estimator, scaled = solution.estimator, under(problem, factor)
    if fixed_value(problem) is not None:
        reporting = estimator.reporting(replace(estimator.model, known=scaled.known))
        return solution._replace(estimator=reporting), scaled
    found, part = solve(estimator, scaled.sample), _sampled_part(problem)

    def place_and_spread(of: Solution) -> list[float]:
        margin = of.fitted.joint.margins[part]
        low, middle, high = np.ravel(margin.quantile(np.array([0.1, 0.5, 0.9])))
        return [middle, high - low]

    expected = np.multiply(place_and_spread(solution), _multiple(part, factor))
    if not np.allclose(place_and_spread(found), expected, rtol=0.01, atol=0):
        raise FitError(
            f"the {part}'s fitted distribution cannot be rescaled, as when its scale is fixed"
        )
    return found, scaled


def greatest_factor(
    bound_under: Callable[[float], float],
    required: float,
    tolerance: float = 1e-9,
    guesses: Iterable[float] = (),
) -> float | None:
    """The last factor whose bound is at least `required`, going out from 1.

    It is None if no factor shows the requirement, and infinite if every one does. The bound may
    move in steps. A factor that is returned has been tried, and did show it. Any `guesses` are
    tried first, which saves most of the search if one of them is right.
    """
    from scipy.optimize import brentq

    tried: dict[float, bool] = {}

    @cache
    def surplus(t: float) -> float:
        """On the scale of normal scores, where the bound is nearly linear in log factor `t`."""
        bound = np.nan_to_num(bound_under(exp(t)))
        tried[t] = shown = bool(bound >= required)
        distance = abs(ndtri(np.clip(bound, RESOLUTION, 1 - RESOLUTION)) - ndtri(required))
        return float(max(distance, 1e-300) * (1 if shown else -1))

    side = 1 if surplus(0.0) > 0 else -1
    for t in map(log, guesses):
        if t * side >= 0 and surplus(t) > 0 > surplus(t + tolerance):
            return exp(t)
    near, far = 0.0, side * _FIRST_STEP
    while surplus(far) * side > 0:
        if abs(far) >= _FARTHEST:
            return np.inf if side > 0 else None
        near, far = far, side * min(3 * abs(far), _FARTHEST)
    root = brentq(surplus, near, far, xtol=tolerance)
    return exp(min((t for t in tried if tried[t]), key=lambda t: abs(t - root)))


def factor_from_the_data(problem: Problem, required: float, level: float) -> float | None:
    """The same for the bound that uses no model."""

    def bound_under(factor: float) -> float:
        counted = under(problem, factor).outcomes
        return counted.bound(tail_of(level)) if counted else 0.0

    found = greatest_factor(bound_under, required, 1e-12)
    if found is None or found == np.inf:
        return found
    # The step is often at a round load, such as that of a proof test, which itself still holds.
    unit = abs(fixed_value(problem) or 1) if "stress" in problem.known else 1
    rounded = float(f"{found * unit:.10g}") / unit
    return rounded if rounded > found and bound_under(rounded) >= required else found


def tail_of(level: float) -> float:
    """The probability below a one-sided lower bound."""
    return min(1 - level, 0.5 - 1e-12)
