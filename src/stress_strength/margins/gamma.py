"""The gamma distribution."""

from typing import Self

import numpy as np
from scipy.special import gammainc, gammaincc, gammainccinv, gammaincinv, gammaln

from stress_strength.families import POSITIVE
from stress_strength.families.family import as_columns
from stress_strength.margins.base import LogScaleMargin, smaller_tail
from stress_strength.numerics.arrays import Array

# Below this log(x / scale), F is the first term of its series to full precision.
_SERIES = -40.0


class Gamma(LogScaleMargin):
    """Density ∝ x^(shape − 1) exp(−x / scale)."""

    name = "gamma"
    parameters = {"shape": POSITIVE, "scale": POSITIVE}

    def log_cumulative_hazard_at(self, t: Array) -> Array:
        s = t - np.log(self.scale)
        x = np.exp(s)
        first_term = self.shape * s - gammaln(self.shape + 1)
        cdf = np.where(s < _SERIES, np.exp(first_term), gammainc(self.shape, x))
        hazard = np.where(
            (cdf < 0.5) | (s < _SERIES), -np.log1p(-cdf), -np.log(gammaincc(self.shape, x))
        )
        # Where a tail underflows, its leading term takes over.
        far_left = first_term - x - np.log1p(-x / (self.shape + 1))
        far_right = np.log(np.log(x - self.shape + 1) - self.log_density_at(t))
        ends = [cdf < 1e-290, x == np.inf, hazard > 660]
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

    @classmethod
    def from_free(cls, free: Array) -> Self:
        """Log shape and log mean, whose estimates are uncorrelated."""
        return cls.unchecked(np.exp(free[:, :1]), np.exp(free[:, 1:] - free[:, :1]))

    def to_free(self) -> Array:
        return as_columns(np.log(self.shape), np.log(self.shape * self.scale))

    @classmethod
    def start(cls, t: Array) -> Array:
        """The mean, and Thom's approximation to the shape's estimate."""
        centre = t.mean(axis=1)
        gap = np.log1p(np.expm1(t - centre[:, None]).mean(axis=1))
        return as_columns(np.log((1 + np.sqrt(1 + 4 * gap / 3)) / (4 * gap)), centre + gap)

    @classmethod
    def search_scales(cls, free: Array, t: Array) -> Array:
        return as_columns(1.0, np.exp(-free[:, 0] / 2))
