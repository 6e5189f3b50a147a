"""The three-parameter Weibull distribution."""

from math import inf
from typing import Self

import numpy as np

from stress_strength.families import POSITIVE, REAL, Range
from stress_strength.families.family import as_columns
from stress_strength.margins.base import Margin
from stress_strength.margins.weibull import weibull_moments
from stress_strength.numerics.arrays import Array, row_dot

# The third search coordinate is the value at which log H is this.
_ANCHOR = np.log(1e-5)
# Distances from the threshold to the least value that a start tries, in units of mean − least.
_GAPS = 10.0 ** np.r_[-10:-3, -3 : 2.1 : 1 / 3]


class Weibull3(Margin):
    """The three-parameter Weibull, F(x) = 1 − exp(−((x − threshold) / scale)^shape).

    Parameters
    ----------
    shape, scale : float
        Those of the Weibull distribution of x − threshold. Both are positive.
    threshold : float
        The least possible value. It may be negative.

    Notes
    -----
    With a shape below 1, the likelihood grows without bound as the threshold nears the least value.
    The estimate is therefore the interior maximum, which some samples do not have. The maximum
    product of spacings has no such fault.

    As the shape grows, the family tends to the distribution of the smallest extreme value. A fit
    stops at a shape of 1,000.

    Examples
    --------
    >>> from stress_strength import Weibull3
    >>> print(Weibull3(shape=2, scale=100, threshold=400).cdf([390, 500]).round(4))
    [0.     0.6321]
    """

    name = "weibull3"
    parameters = {"shape": Range(0, inf, search=(0.01, 1000)), "scale": POSITIVE, "threshold": REAL}
    positive = False
    moving_support = True

    def support(self) -> tuple[Array, float]:
        return self.threshold, inf

    def _log_excess(self, t: Array) -> Array:
        with np.errstate(divide="ignore"):
            return np.log(np.maximum(t - self.threshold, 0.0) / self.scale)

    def log_cumulative_hazard_at(self, t: Array) -> Array:
        return self.shape * self._log_excess(t)

    def log_density_at(self, t: Array) -> Array:
        s = self._log_excess(t)
        with np.errstate(invalid="ignore"):
            inside = np.log(self.shape / self.scale) + (self.shape - 1) * s - np.exp(self.shape * s)
        return np.where(np.isfinite(s), inside, -np.inf)

    def coordinate_at(self, log_cumulative_hazard: Array) -> Array:
        return self.threshold + self.scale * np.exp(log_cumulative_hazard / self.shape)

    def moments(self) -> tuple[Array, Array]:
        mean, sd = weibull_moments(self.shape, np.log(self.scale))
        return self.threshold + mean, sd

    @classmethod
    def from_search(cls, point: Array) -> Self:
        """A batch from −1/shape, log(scale/shape) and a far quantile of the lower tail.

        These stay finite as the shape grows, while the scale and the threshold run off together.
        For a small shape the quantile is all but the threshold, which the data then fix sharply.
        """
        shape = -1 / point[:, :1]
        scale = shape * np.exp(point[:, 1:2])
        return cls.unchecked(shape, scale, point[:, 2:] - scale * np.exp(_ANCHOR / shape))

    def to_search(self) -> Array:
        anchor = self.coordinate_at(_ANCHOR)
        return as_columns(-1 / self.shape, np.log(self.scale / self.shape), anchor)

    @classmethod
    def search_bounds(cls) -> Array:
        least, most = cls.search_range("shape")
        return np.array([[-1 / least, -inf, -inf], [-1 / most, inf, inf]])

    @classmethod
    def start(cls, t: Array) -> Array:
        """The best of a grid of thresholds, each with its own shape and scale.

        The least value counts by its probability and not by its density, as in a product of
        spacings. That keeps the criterion bounded, and the start just outside an interior maximum.
        """
        least = t.min(axis=1, keepdims=True)
        excess, ties = t - least, (t == least).sum(axis=1, keepdims=True)
        unit = excess.mean(axis=1, keepdims=True)
        best, chosen = np.full((len(t), 1), -inf), np.full((len(t), 3), np.nan)
        for gap in _GAPS:
            logs = np.log(excess / unit + gap)
            shape, log_scale, log_likelihood = _weibull_fit(logs)
            merit = log_likelihood + ties * np.log(gap / shape)
            member = cls.unchecked(shape, unit * np.exp(log_scale), least - unit * gap)
            chosen, best = np.where(merit > best, member.to_search(), chosen), np.fmax(merit, best)
        return chosen

    @classmethod
    def longest_steps(cls, t: Array) -> Array:
        return as_columns(1.0, 1.0, t.std(axis=1))


def _weibull_fit(logs: Array) -> tuple[Array, Array, Array]:
    """Columns of the shape, log scale and log L of two-parameter fits, by three Newton steps."""
    top = logs.max(axis=1, keepdims=True)
    s, n = logs - top, logs.shape[1]
    centre, shape = s.mean(axis=1), np.pi / np.sqrt(6) / s.std(axis=1)
    for _ in range(3):
        weights = np.exp(shape[:, None] * s)
        total = weights.sum(axis=1)
        mean = row_dot(weights, s) / total
        variance = row_dot(weights * s, s) / total - mean**2
        shape *= np.exp((1 / shape + centre - mean) / (1 / shape + shape * variance))
    level = np.log(np.exp(shape[:, None] * s).mean(axis=1))
    log_likelihood = n * (np.log(shape) + shape * centre - level - 1) - logs.sum(axis=1)
    return shape[:, None], top + (level / shape)[:, None], log_likelihood[:, None]
