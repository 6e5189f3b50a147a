"""Say when R disagrees with the outcomes, or rests on values that the test never reached."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.special import betainc, expit, log_expit, logit

from stress_strength.data.dataset import Dataset, Variable
from stress_strength.data.samples import called, minima_of
from stress_strength.errors import Caveat
from stress_strength.inference.averaging.headline import ENOUGH_FAILURES
from stress_strength.inference.model_free import who_held
from stress_strength.inference.problem import Problem
from stress_strength.models.pair import FixedLoad, Pair
from stress_strength.models.system import System
from stress_strength.numerics.quadrature import RESOLUTION
from stress_strength.text.numbers import DOWN, UP, probability_text

_UNLIKELY = 0.1


def about_outcomes(problem: Problem, reliability: float) -> Iterator[Caveat]:
    """Set a model's R against the pairs or systems that held."""
    counted = problem.outcomes
    if counted is None or problem.data.layout not in ("paired", "system"):
        return
    unit = "system" if problem.s_of_k else "pair"
    if counted.decided and counted.least.value in (0, 1):
        if counted.least.value:
            outcome, limit = "held", f"above {probability_text(counted.bound(0.05), 3, DOWN)}"
        else:
            outcome, limit = "failed", f"below {probability_text(counted.bound(0.95), 3, UP)}"
        yield Caveat(
            "one-outcome",
            f"Every {unit} in the sample {outcome}, so R rests on the fitted tails, which the data "
            "cannot check, and its default interval may be very wide. Try other margins and "
            f"copulas, and a bootstrap. With no model at all, R is {limit} with 95% confidence.",
        )
    # The share and R follow the same sample, so a right model conflicts with the share far less
    # often than once in twenty.
    elif counted.conflicts_with(reliability):
        yield Caveat(
            "conflict",
            f"{who_held(counted, problem.data)}, which is hard to reconcile with R = "
            f"{reliability:.4g}. The model may not fit: look at the plots, and try other margins "
            "and copulas.",
        )


def about_unlikely_failures(problem: Problem, reliability: float) -> Iterator[Caveat]:
    """A few failures can refute a tail long before they put R outside the share's interval."""
    counted = problem.outcomes
    if counted is None or problem.data.layout == "unpaired":  # Its pairings are not independent.
        return
    units = round(counted.most.units)
    failed = int((1 - counted.most.value) * units + 1e-9)
    if not 0 < failed < ENOUGH_FAILURES:
        return
    if (chance := betainc(failed, units - failed + 1, 1 - reliability)) < _UNLIKELY:
        yield Caveat(
            "unlikely-failure",
            f"{failed} of the {units:,} units failed, and under the fitted tail the chance of so "
            f"many is only {chance:.2g}. Find the cause before you rely on that tail. With no "
            f"model at all, R is at least {probability_text(counted.bound(0.05), 4, DOWN)} with "
            "95% confidence.",
        )


def about_resolution(reliability: float) -> Iterator[Caveat]:
    if min(reliability, 1 - reliability) < RESOLUTION:
        yield Caveat(
            "beyond-resolution",
            f"R is within {RESOLUTION:g} of {reliability:.0f}, and is computed no more finely.",
        )


_CONSEQUENCE = "R rests there on the fitted tail, which the data cannot check; try other margins."
# The shares of the rarer outcome beyond which that is said. Some of it always lies beyond the
# most extreme value of a complete sample.
_PAST_CENSORING, _PAST_THE_SAMPLE = 0.25, 0.75
_NODES = 400


class Limit(NamedTuple):
    """The furthest value that a variable's test reached, and whether it was censored there."""

    value: float
    censored: bool
    name: str


def _limit(part: str, variable: Variable, side: int) -> Limit:
    """`side` is 1 for the top, and −1 for the bottom."""
    rows = variable.unfolded()
    near, far = (rows.lower, rows.upper) if side > 0 else (-rows.upper, -rows.lower)
    reached = np.where(np.isfinite(far), far, near)
    censored = bool(np.isinf(far[reached == reached.max()]).any())
    if side < 0 and rows.entry is not None and np.isfinite(entered := rows.entry.min()):
        return Limit(float(entered), True, called(part, variable))
    return Limit(side * float(reached.max()), censored, called(part, variable))


def _nearer_limit(data: Dataset, side: int) -> Limit:
    """The strength's limit, or the stress's if its censoring sets a nearer one."""
    strength, *stress = (_limit(part, v, side) for part, v in data.variables.items())
    return min([strength, *(s for s in stress if s.censored)], key=lambda s: side * s.value)


def about_overlap(data: Dataset) -> Iterator[Caveat]:
    """Two separate samples show who wins only over the range that they share."""
    strength, stress = (variable.unfolded() for variable in data.variables.values())
    for side, high, low in ("above", strength, stress), ("below", stress, strength):
        if high.lower.min() > low.upper.max():
            yield Caveat(
                "extrapolation",
                f"Every strength is {side} every stress, so R rests on a range between them that "
                "neither sample reached. The data cannot check the fitted tails; try other "
                "margins.",
            )


def about_pair_reach(data: Dataset, pair: Pair) -> Iterator[Caveat]:
    words = "load", "strength", "the units that hold", "the failures"
    if data.layout == "known-strength":  # The sample is then of the loads, which win by failing.
        pair = Pair(pair.stress, pair.strength)
        words = "capacity", "stress", "the failures", "the units that hold"
    found = pair.reliability()
    rare = min(found.value, found.failure_probability)
    for side, beyond in (1, "above"), (-1, "below"):
        limit = _nearer_limit(data, side)
        where = f"{beyond} {limit.value:.6g}, where the test of {limit.name} did not reach"
        if isinstance(pair.stress, FixedLoad):
            if side * float(pair.stress.load) > side * limit.value:
                yield Caveat("extrapolation", f"The {words[0]} lies {where}. {_CONSEQUENCE}")
            continue
        holds, fails = _within(pair, limit.value, side)
        share = 1 - (holds if found.value < 0.5 else fails) / rare if rare else 0
        if share > (_PAST_CENSORING if limit.censored else _PAST_THE_SAMPLE):
            what = words[2] if found.value < 0.5 else words[3]
            yield Caveat(
                "extrapolation",
                f"Under the fit, {share:.0%} of {what} have a {words[1]} {where}. {_CONSEQUENCE}",
            )


def _within(pair: Pair, limit: float, side: int) -> tuple[float, float]:
    """The chances to hold and to fail with a strength on the near side of `limit`.

    This is R's integral, cut short, by the midpoint rule in the log odds of the strength's CDF.
    """
    cut = float(np.clip(logit(pair.strength.cdf(limit)), -36, 36))
    edges = np.linspace(-40, cut, _NODES + 1) if side > 0 else np.linspace(cut, 40, _NODES + 1)
    odds = (edges[None, 1:] + edges[None, :-1]) / 2
    with np.errstate(all="ignore"):
        chances = pair.holds_at(pair.joint, log_expit(odds), log_expit(-odds))
    holds, fails = (float(np.sum(chance * np.diff(expit(edges)))) for chance in chances)
    return holds, fails


def about_system_reach(data: Dataset, system: System, reliability: float) -> Iterator[Caveat]:
    """Where a component and the stress both lie past the censoring, the fit alone says who wins."""
    minima = minima_of(data)
    for side, beyond in (1, "above"), (-1, "below"):
        limit = _nearer_limit(minima, side)
        if not limit.censored:
            continue
        cdfs = np.ravel([system.component_cdf(limit.value), system.stress.cdf(limit.value)])
        unseen = np.prod(1 - cdfs if side > 0 else cdfs)
        if unseen > 2 * _PAST_CENSORING * min(reliability, 1 - reliability):
            yield Caveat(
                "extrapolation",
                f"Under the fit, a component and its stress both lie {beyond} {limit.value:.6g}, "
                f"where the test of {limit.name} did not reach, with probability {unseen:.2g}. "
                f"{_CONSEQUENCE}",
            )
