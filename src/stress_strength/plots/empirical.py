"""A sample's own distribution function, allowing for censoring and counts."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy.special import betaincinv

from stress_strength.data.dataset import Variable
from stress_strength.numerics.arrays import Array

# Turnbull's iteration is slow to finish, and a plot shows no more than this.
_TOLERANCE, _MOST_STEPS = 1e-7, 2000


class Empirical(NamedTuple):
    """The probability `mass` lies between `left` and `right`, which may be equal or infinite."""

    left: Array
    right: Array
    mass: Array

    @classmethod
    def of(cls, values: Variable, cdf: Callable[[Array], Array] | None = None) -> "Empirical":
        """The values' shares or, under censoring, Kaplan and Meier's or Turnbull's estimate.

        A truncated sample cannot show how much lies below its first entry, so that share is taken
        from the fitted `cdf` (Meeker and Escobar's adjustment).
        """
        if values.exact.all() and values.entry is None:
            points, place = np.unique(values.lower, return_inverse=True)
            return cls(points, points, np.bincount(place, values.count) / values.count.sum())
        if values.exact.any() and (values.exact | (values.upper == np.inf)).all():
            found = _kaplan_meier(values)
        else:
            found = _turnbull(values)
        if values.entry is None or cdf is None or np.isinf(first := values.entry.min()):
            return found
        [below] = np.ravel(cdf(np.array([first])))
        left, right = np.r_[-np.inf, found.left], np.r_[first, found.right]
        return cls(left, right, np.r_[below, (1 - below) * found.mass])

    def cdf(self, x: Array) -> Array:
        """P(X ≤ x), with the mass of an interval spread evenly and an open one's left outside."""
        after = np.cumsum(self.mass)
        place = np.minimum(np.searchsorted(self.right, x, "right"), len(after) - 1)
        left, right = self.left[place], self.right[place]
        with np.errstate(all="ignore"):
            part = np.nan_to_num(np.clip((x - left) / (right - left), 0, 1), nan=1)
        return after[place] - self.mass[place] * (1 - part)

    def positions(self) -> tuple[Array, Array]:
        """Values and probabilities to plot: the middle of a step, or the top of an interval."""
        probability = np.cumsum(self.mass) - self.mass * (self.left == self.right) / 2
        shown = np.isfinite(self.right) & (probability < 1 - 1e-9) & (self.mass > 1e-9)
        return self.right[shown], probability[shown]


def band(values: Variable, x: Array, probability: Array, level: float) -> tuple[Array, Array]:
    """Pointwise confidence limits for the distribution function, estimated as `probability` at x.

    They are Jeffreys's binomial limits. Under censoring the sample's size is Peto's effective
    one: the units that are known to lie on one side of x, over the probability of that side.
    Under truncation it is the size that gives Greenwood's variance.
    """
    if values.entry is None:
        below, above = (
            _units_up_to(values, values.upper, x),
            _units_up_to(values, -values.lower, -x),
        )
        size = np.minimum(below / probability, above / (1 - probability))
    else:
        hazard = -np.diff(np.log1p(-np.r_[probability[:1], probability]))
        greenwood = np.cumsum(np.expm1(hazard) / np.maximum(_at_risk(values, x), 1))
        size = probability / ((1 - probability) * np.maximum(greenwood, 1e-12))
    size = size.clip(1, values.count.sum())
    shapes = size * probability + 0.5, size * (1 - probability) + 0.5
    return betaincinv(*shapes, (1 - level) / 2), betaincinv(*shapes, (1 + level) / 2)


def _at_risk(values: Variable, x: Array) -> Array:
    """How many units had entered before each x, and not yet left."""
    entered = values.count.sum()
    if values.entry is not None:
        entered = _units_up_to(values, values.entry, x, "left")
    return entered - _units_up_to(values, values.last_seen, x, "left")


def _units_up_to(values: Variable, ends: Array, limits: Array, side: Any = "right") -> Array:
    order = np.argsort(ends)
    return np.r_[0, np.cumsum(values.count[order])][ends[order].searchsorted(limits, side)]


def _kaplan_meier(values: Variable) -> Empirical:
    points, place = np.unique(values.lower[values.exact], return_inverse=True)
    failures = np.bincount(place, values.count[values.exact])
    survival = np.cumprod(1 - failures / np.maximum(_at_risk(values, points), failures))
    # What is left at the last failure lies somewhere beyond the largest value.
    left, right = np.r_[points, values.lower.max()], np.r_[points, np.inf]
    return Empirical(left, right, -np.diff(np.r_[1, survival, 0]))


def _turnbull(values: Variable) -> Empirical:
    """Turnbull (1976). Neither SciPy nor statsmodels has it."""
    entry = np.full(len(values.lower), -np.inf) if values.entry is None else values.entry
    ends, ranks = np.unique([values.lower, values.upper, entry], return_inverse=True)
    lower, upper, entered = ranks.reshape(3, -1)
    # At one point come an exact value's start, then every end, then an open interval's start.
    starts, stops = 3 * lower + 2 * ~values.exact, 3 * upper + 1
    # An entry ends the range in which its unit could not have been seen (Frydman, 1994).
    marks = np.unique([starts, stops, 3 * entered + 1])
    # Mass can lie only where a start is directly followed by an end.
    innermost = np.flatnonzero((marks[:-1] % 3 != 1) & (marks[1:] % 3 == 1))
    left, right = marks[innermost], marks[innermost + 1]
    first, last = np.searchsorted(left, starts), np.searchsorted(right, stops, "right")
    hidden = np.searchsorted(right, 3 * entered + 1, "right")
    weights, size = values.count / values.count.sum(), len(left) + 1
    mass = np.full(len(left), 1 / len(left))
    for _ in range(_MOST_STEPS):
        total = np.r_[0, np.cumsum(mass)]
        claims = weights / (total[last] - total[first])
        growth = np.cumsum(np.bincount(first, claims, size) - np.bincount(last, claims, size))
        # Each truncated unit stands for others like it, which fell short and were never seen.
        unseen = weights / (1 - total[hidden])
        growth += unseen.sum() - np.cumsum(np.bincount(hidden, unseen, size))
        mass, before = mass * growth[:-1] / unseen.sum(), mass
        if np.abs(mass - before).max() < _TOLERANCE:
            break
    return Empirical(ends[left // 3], ends[right // 3], mass)
