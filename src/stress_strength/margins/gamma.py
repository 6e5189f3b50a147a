"""The gamma distribution."""

from typing import Self

import numpy as np
from scipy.special import gammainc, gammaincc, gammainccinv, gammaincinv, gammaln

from stress_strength.families import POSITIVE
from stress_strength.families.family import as_columns
from stress_strength.margins.base import Margin, smaller_tail
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.logspace import log_complement

# Below this log(x / scale), F is the first term of its series to full precision.
_SERIES = -40.0


class Gamma(Margin):
    """The gamma distribution, with a density proportional to x^(shape − 1) exp(−x / scale).

    Parameters
    ----------
    shape, scale : float
        Both are positive. The mean is their product.

    Examples
    --------
    >>> from stress_strength import Gamma
    >>> print(f"{Gamma(shape=9, scale=14).quantile(0.5):.2f}")
    121.37
    """

    name = "gamma"
    parameters = {"shape": POSITIVE, "scale": POSITIVE}

    def log_cumulative_hazard_at(self, t: Array) -> Array:
        shape, s = np.broadcast_arrays(self.shape, t - np.log(self.scale))
        x = np.exp(s)
        # The incomplete gamma functions are slow, so each point gets only the one that it needs.
        hazard, lower = np.full(x.shape, np.inf), x < shape
        hazard[lower] = -np.log1p(-gammainc(shape[lower], x[lower]))
        upper = hazard > 2
        hazard[upper] = -np.log(gammaincc(shape[upper], x[upper]))
        if not ((s < _SERIES) | (hazard < 1e-290) | (hazard > 660)).any():
            return np.log(hazard)
        first_term = self.shape * s - gammaln(self.shape + 1)
        hazard = np.where(s < _SERIES, -log_complement(first_term), hazard)
        # Where a tail underflows, its leading term takes over.
        far_left = first_term - x - np.log1p(-x / (self.shape + 1))
        far_right = np.log(np.log(x - self.shape + 1) - self.log_density_at(t))
        ends = [hazard < 1e-290, x == np.inf, hazard > 660]
        return np.select(ends, [far_left, np.inf, far_right], np.log(hazard))

    def log_density_at(self, t: Array) -> Array:
        """Written about the mean, with Stirling's series, so that a large shape does not cancel."""
        k = self.shape
        s = t - np.log(k * self.scale)
        stirling = np.log(k / (2 * np.pi)) / 2 - (1 - 1 / (30 * k * k)) / (12 * k)
        return k * (s - np.expm1(s)) + np.where(k > 200, stirling, k * np.log(k) - k - gammaln(k))

    def coordinate_at(self, log_cumulative_hazard: Array) -> Array:
        log_tail, lower = smaller_tail(log_cumulative_hazard)
        shape, log_tail, lower = np.broadcast_arrays(self.shape, log_tail, lower)
        x = np.empty(shape.shape)
        x[lower] = gammaincinv(shape[lower], np.exp(log_tail[lower]))
        x[~lower] = gammainccinv(shape[~lower], np.exp(log_tail[~lower]))
        log_cdf = np.where(lower, log_tail, np.log1p(-np.exp(log_tail)))
        series = (log_cdf + gammaln(self.shape + 1)) / self.shape
        return np.where(series < _SERIES, series, np.log(x)) + np.log(self.scale)

    def moments(self) -> tuple[Array, Array]:
        return self.shape * self.scale, np.sqrt(self.shape) * self.scale

    @classmethod
    def from_search(cls, point: Array) -> Self:
        """A batch from the log shape and log mean, whose estimates are uncorrelated."""
        return cls.unchecked(np.exp(point[:, :1]), np.exp(point[:, 1:] - point[:, :1]))

    def to_search(self) -> Array:
        return as_columns(np.log(self.shape), np.log(self.shape * self.scale))

    @classmethod
    def start(cls, t: Array) -> Array:
        """The mean, and Thom's approximation to the shape's estimate."""
        centre = t.mean(axis=1)
        gap = np.log1p(np.expm1(t - centre[:, None]).mean(axis=1))
        return as_columns(np.log((1 + np.sqrt(1 + 4 * gap / 3)) / (4 * gap)), centre + gap)

    @classmethod
    def search_scales(cls, point: Array, t: Array) -> Array:
        return as_columns(1.0, np.exp(-point[:, 0] / 2))
