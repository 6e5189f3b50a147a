"""A sample's own distribution function, allowing for censoring and counts."""

from typing import NamedTuple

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
    def of(cls, values: Variable) -> "Empirical":
        """The values' shares or, under censoring, Kaplan and Meier's or Turnbull's estimate."""
        if values.exact.all():
            points, place = np.unique(values.lower, return_inverse=True)
            return cls(points, points, np.bincount(place, values.count) / values.count.sum())
        if values.exact.any() and (values.exact | (values.upper == np.inf)).all():
            return _kaplan_meier(values)
        return _turnbull(values)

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
    """

    def units_up_to(ends: Array, limits: Array) -> Array:
        order = np.argsort(ends)
        return np.r_[0, np.cumsum(values.count[order])][ends[order].searchsorted(limits, "right")]

    below, above = units_up_to(values.upper, x), units_up_to(-values.lower, -x)
    size = np.minimum(below / probability, above / (1 - probability)).clip(1, values.count.sum())
    shapes = size * probability + 0.5, size * (1 - probability) + 0.5
    return betaincinv(*shapes, (1 - level) / 2), betaincinv(*shapes, (1 + level) / 2)


def _kaplan_meier(values: Variable) -> Empirical:
    from statsmodels.duration.survfunc import SurvfuncRight

    with np.errstate(all="ignore"):
        curve = SurvfuncRight(values.lower, values.exact * 1, freq_weights=values.count * 1.0)
    points, survival = curve.surv_times, curve.surv_prob
    # What is left at the last failure lies somewhere beyond the largest value.
    left, right = np.r_[points, values.lower.max()], np.r_[points, np.inf]
    return Empirical(left, right, -np.diff(np.r_[1, survival, 0]))


def _turnbull(values: Variable) -> Empirical:
    """Turnbull (1976). Neither SciPy nor statsmodels has it."""
    ends, ranks = np.unique([values.lower, values.upper], return_inverse=True)
    lower, upper = ranks.reshape(2, -1)
    # At one point come an exact value's start, then every end, then an open interval's start.
    starts, stops = 3 * lower + 2 * ~values.exact, 3 * upper + 1
    marks = np.unique([starts, stops])
    # Mass can lie only where a start is directly followed by an end.
    innermost = np.flatnonzero((marks[:-1] % 3 != 1) & (marks[1:] % 3 == 1))
    left, right = marks[innermost], marks[innermost + 1]
    first, last = np.searchsorted(left, starts), np.searchsorted(right, stops, "right")
    weights, size = values.count / values.count.sum(), len(left) + 1
    mass = np.full(len(left), 1 / len(left))
    for _ in range(_MOST_STEPS):
        total = np.r_[0, np.cumsum(mass)]
        claims = weights / (total[last] - total[first])
        growth = np.cumsum(np.bincount(first, claims, size) - np.bincount(last, claims, size))
        mass, before = mass * growth[:-1], mass
        if np.abs(mass - before).max() < _TOLERANCE:
            break
    return Empirical(ends[left // 3], ends[right // 3], mass)
