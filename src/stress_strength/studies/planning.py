"""How many units a test needs, to have an 80% chance of showing a required R."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import ceil, log
from typing import NamedTuple

import numpy as np
from scipy.special import betaincc, nctdtr, nctdtrit, ndtri

from stress_strength.inference.problem import Problem
from stress_strength.models.joint import Joint
from stress_strength.models.pair import FixedLoad, Pair
from stress_strength.models.plan import Plan, Series
from stress_strength.models.sample import Sample
from stress_strength.models.system import System
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.quadrature import RESOLUTION
from stress_strength.numerics.streams import Stream
from stress_strength.studies.design import Design
from stress_strength.studies.procedures import Procedure
from stress_strength.text.progress import shown_on, unseen, working

CHANCE = 0.8
_FEWEST, _MOST = 3, 10**15
_SEED = 1
# A simulated test has between so many units, and a search tries at most so many sizes.
_FEWEST_SIMULATED, _MOST_SIMULATED, _MOST_SIZES = 5, 500, 5
_MOST_FAILURES = 10**6


class Size(NamedTuple):
    """A number of units and how it was found, or None and the reason. `how` is a clause."""

    units: int | None
    how: str


NOT_RELIABLE_ENOUGH = Size(None, "the estimate of R is itself no higher than the requirement")
_TOO_MANY = Size(None, "the estimate of R is too close to the requirement")


def fewest(is_enough: Callable[[int], bool], least: int = 1, most: int = _MOST) -> int | None:
    """The smallest whole number from `least` on that is enough, if all above it are too."""
    low, high = least - 1, least
    while not is_enough(high):
        if high >= most:
            return None
        low, high = high, min(2 * high, most)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if is_enough(middle) else (middle, high)
    return high


def by_noncentral_t(failure_probability: float, required: float, level: float) -> Size:
    """For a normal sample against a fixed value, where √n (x̄ − load) / s is a noncentral t."""
    true, needed = -ndtri(max(failure_probability, 1e-300)), ndtri(required)
    if true <= needed:
        return NOT_RELIABLE_ENOUGH

    def is_enough(n: int) -> bool:
        critical = nctdtrit(n - 1, n**0.5 * needed, level)
        # SciPy gives NaN far out in a tail, where the side of the centre decides.
        missed = nctdtr(n - 1, n**0.5 * true, critical)
        return bool(critical < n**0.5 * true if np.isnan(missed) else missed <= 1 - CHANCE)

    units = fewest(is_enough, _FEWEST, 10**7)
    return Size(units, "this is exact, by the noncentral t distribution") if units else _TOO_MANY


def is_binomial(problem: Problem) -> bool:
    """Whether the bound from the data alone is that for independent trials, one for each unit."""
    counted = problem.outcomes
    if counted is None or problem.data.grouped:
        return False
    if counted.least.value == 1:
        return True
    against_a_distribution = not all(isinstance(m, FixedLoad) for m in problem.known.values())
    return problem.data.layout != "unpaired" and not against_a_distribution


def by_the_binomial(
    share: float, required: float, level: float, basis: str = "for the data alone"
) -> Size:
    """For Clopper and Pearson's bound, if each unit holds with the probability `share`.

    The chance is not monotone in the size, and peaks at each size that allows one more failure.
    """
    if share <= required:
        return NOT_RELIABLE_ENOUGH
    first = 0
    while first < _MOST_FAILURES:
        allowed = np.arange(first, 2 * first + 16)
        low, high = allowed * 1.0, np.ceil((2 * allowed + 100) / (1 - required))
        for _ in range(ceil(np.log2(high.max()))):
            middle = np.ceil((low + high) / 2)
            shows = _at_most(allowed, middle, required) <= 1 - level
            low, high = np.where(shows, low, middle), np.where(shows, middle, high)
        if (enough := _at_most(allowed, high, share) >= CHANCE).any():
            units, failures = int(high[enough][0]), int(allowed[enough][0])
            may_fail = f"at most {failures:,}" if failures else "none"
            return Size(units, f"this is exact {basis}, and {may_fail} of them may fail")
        first = int(allowed[-1]) + 1
    return _TOO_MANY


def _at_most(failures: Array, units: Array, reliability: float) -> Array:
    return betaincc(failures + 1, units - failures, 1 - reliability)


@dataclass(frozen=True)
class _Nested(Design):
    """A larger test holds the units of a smaller one, so that chance does not set them apart."""

    widest: Plan

    def samples(self, numbers: range, truths: Joint | None = None) -> Sample:
        parts = []
        for number, (own, widest) in enumerate(
            zip(self.plan.series, self.widest.series, strict=True)
        ):
            turns = max(own.uniforms // len(own.unit), 1)
            for turn in range(turns):
                stream = self.stream.child(f"series {number}, turn {turn}")
                drawn = stream.uniforms(numbers.start, numbers.stop, widest.uniforms // turns)
                parts.append(drawn[:, : own.uniforms // turns])
        return self.plan.draw(truths or self.truth.joint, np.hstack(parts))


def resized(plan: Plan, ratio: float, of_systems: bool) -> Plan:
    """The same test with `ratio` times the units. A Type II test keeps its share of failures."""
    if of_systems:
        components, stresses = plan.series
        n, k = round(ratio * len(stresses.unit)), round(len(components.unit) / len(stresses.unit))
        units = np.arange(n)
        return Plan((replace(components, unit=units.repeat(k)), replace(stresses, unit=units)))
    series, first = list[Series](), 0
    for each in plan.series:
        removed = None if each.removed is None else _withdrawals(each.removed, ratio)
        if removed is None:
            rows = max(round(ratio * len(each.unit)), _FEWEST)
        else:
            rows = len(removed) + int(np.count_nonzero(removed))
        series.append(replace(each, unit=first + np.arange(rows), removed=removed))
        first += rows
    return Plan(tuple(series))


def _withdrawals(removed: Array, ratio: float) -> Array:
    failures = max(round(ratio * len(removed)), _FEWEST)
    reached = np.arange(1, failures + 1) * len(removed) // failures
    return np.diff(np.r_[0, np.round(ratio * np.r_[0, np.cumsum(removed)][reached])]).astype(int)


def by_simulation(
    truth: Pair | System,
    like: Sample,
    procedure: Callable[[Design], Procedure],
    required: float,
    replications: int,
) -> Size:
    """From tests `like` this one, drawn from `truth`. A fit that fails shows nothing.

    The bound that 80% of the tests reach falls short of the true R by about c / √n on the scale of
    normal scores. That law proposes each next size, and extrapolates beyond the largest one.
    """
    if like.groups is not None:
        return Size(None, "the fit does not say how alike the units of a group are")
    if like.plan is None:
        return Size(None, "the data do not show a plan by which the test could be repeated")
    true = -ndtri(max(truth.reliability().failure_probability, RESOLUTION / 10))
    if true <= ndtri(required):
        return NOT_RELIABLE_ENOUGH

    def plan(units: int) -> Plan:
        return resized(like.plan, units / like.size, isinstance(truth, System))

    def shortfall(units: int) -> float:
        """The logarithm of the share of the room above the requirement that the bound uses up."""
        with working(f"Simulating tests of {units} units"), shown_on(unseen):
            own = procedure(_Nested(truth, plan(units), Stream(_SEED), plan(_MOST_SIMULATED)))
            own.two_sided = False
            [kind] = own.kinds.values()
            bounds = own.run(range(replications))[kind]["reliability"]["lower_bound"]
        reached = np.quantile(ndtri(np.nan_to_num(bounds).clip(RESOLUTION)), 1 - CHANCE)
        return log(max((true - reached) / (true - ndtri(required)), 1e-3))

    tried, guess = dict[int, float](), float(like.size)
    for _ in range(_MOST_SIZES):
        units = int(np.clip(round(guess), _FEWEST_SIMULATED, _MOST_SIMULATED))
        if any(abs(units - earlier) <= 0.03 * units for earlier in tried):
            break
        tried[units] = shortfall(units)
        guess = _next_size(tried)
    how = f"this is approximate, from {replications} simulated tests at each of several sizes"
    if guess > 1.1 * _MOST_SIMULATED:
        how += f", and extrapolated from those of {max(tried)} units"
    step = 10 ** max(len(str(ceil(guess))) - 2, 0)  # The simulation supports two digits at most.
    return Size(max(step * ceil(guess / step), _FEWEST_SIMULATED), how)


def _next_size(tried: dict[int, float]) -> float:
    """Where the shortfall's logarithm is 0: between the sizes on either side, or else by c / √n."""
    enough = min((units for units, value in tried.items() if value <= 0), default=None)
    below = [units for units in tried if enough is None or units < enough]
    if enough is None or not below:
        nearest = enough or max(below)
        return float(nearest * np.exp(2 * tried[nearest]))
    short = max(below)
    return float(short * (enough / short) ** (tried[short] / (tried[short] - tried[enough])))
