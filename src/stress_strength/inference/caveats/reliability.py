"""Say when R disagrees with the outcomes, or rests on values that the test never reached."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.special import betainc, expit, log_expit, logit

from stress_strength.data.dataset import Dataset, Variable
from stress_strength.data.samples import called, minima_of
from stress_strength.models.pair import FixedLoad, Pair
from stress_strength.models.system import System
from stress_strength.numerics.quadrature import RESOLUTION
from stress_strength.text.numbers import probability_text


def about_outcomes(
    held: int, failed: int, n: int, reliability: float, grouped: bool, unit: str
) -> Iterator[str]:
    """Set R against the units that are known to have held, and to have failed, out of n."""
    if n in (held, failed):
        # Clopper and Pearson's one-sided bound
        bound = 0.05 ** (1 / n)
        limit = f"above {probability_text(bound, 3)}" if held else f"below {1 - bound:.3g}"
        model_free = "" if grouped else f" With no model at all, R is {limit} with 95% confidence."
        yield (
            f"Every {unit} in the sample {'held' if held else 'failed'}, so R rests on the fitted "
            "tails, which the data cannot check, and its default interval may be very wide. Try "
            f"other margins and copulas, and a bootstrap.{model_free}"
        )
        return
    # The binomial chances of so few that held, and of so many.
    few = betainc(failed, n - failed + 1, 1 - reliability) if failed else 1
    many = betainc(held, n - held + 1, reliability) if held else 1
    # R is then outside the share's exact 95% interval. Both follow the same sample, so a right
    # model does that far less often than once in twenty.
    if not grouped and min(few, many) < 0.025:
        count = held if held + failed == n else f"Between {held} and {n - failed}"
        yield (
            f"{count} of {n} {unit}s held, which is hard to reconcile with R = {reliability:.4g}. "
            "The model may not fit: look at the plots, and try other margins and copulas."
        )


def about_resolution(reliability: float) -> Iterator[str]:
    if min(reliability, 1 - reliability) < RESOLUTION:
        yield f"R is within {RESOLUTION:g} of {reliability:.0f}, and is computed no more finely."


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
    return Limit(side * float(reached.max()), censored, called(part, variable))


def _nearer_limit(data: Dataset, side: int) -> Limit:
    """The strength's limit, or the stress's if its censoring sets a nearer one."""
    strength, *stress = (_limit(part, v, side) for part, v in data.variables.items())
    return min([strength, *(s for s in stress if s.censored)], key=lambda s: side * s.value)


def about_overlap(data: Dataset) -> Iterator[str]:
    """Two separate samples show who wins only over the range that they share."""
    strength, stress = (variable.unfolded() for variable in data.variables.values())
    for side, high, low in ("above", strength, stress), ("below", stress, strength):
        if high.lower.min() > low.upper.max():
            yield (
                f"Every strength is {side} every stress, so R rests on a range between them that "
                "neither sample reached. The data cannot check the fitted tails; try other margins."
            )


def about_pair_reach(data: Dataset, pair: Pair) -> Iterator[str]:
    found = pair.reliability()
    rare = min(found.value, found.failure_probability)
    for side, beyond in (1, "above"), (-1, "below"):
        limit = _nearer_limit(data, side)
        where = f"{beyond} {limit.value:.6g}, where the test of {limit.name} did not reach"
        if isinstance(pair.stress, FixedLoad):
            if side * float(pair.stress.load) > side * limit.value:
                yield f"The load lies {where}. {_CONSEQUENCE}"
            continue
        holds, fails = _within(pair, limit.value, side)
        share = 1 - (holds if found.value < 0.5 else fails) / rare if rare else 0
        if share > (_PAST_CENSORING if limit.censored else _PAST_THE_SAMPLE):
            what = "the units that hold" if found.value < 0.5 else "the failures"
            yield f"Under the fit, {share:.0%} of {what} have a strength {where}. {_CONSEQUENCE}"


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


def about_system_reach(data: Dataset, system: System, reliability: float) -> Iterator[str]:
    """Where a component and the stress both lie past the censoring, the fit alone says who wins."""
    minima = minima_of(data)
    for side, beyond in (1, "above"), (-1, "below"):
        limit = _nearer_limit(minima, side)
        if not limit.censored:
            continue
        cdfs = np.ravel([system.component_cdf(limit.value), system.stress.cdf(limit.value)])
        unseen = np.prod(1 - cdfs if side > 0 else cdfs)
        if unseen > 2 * _PAST_CENSORING * min(reliability, 1 - reliability):
            yield (
                f"Under the fit, a component and its stress both lie {beyond} {limit.value:.6g}, "
                f"where the test of {limit.name} did not reach, with probability {unseen:.2g}. "
                f"{_CONSEQUENCE}"
            )
