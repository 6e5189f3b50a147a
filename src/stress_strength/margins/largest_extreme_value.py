"""The distribution of the largest extreme value, the usual model of a load."""

from typing import Self

import numpy as np
from scipy.special import logsumexp

from stress_strength.families import POSITIVE, REAL
from stress_strength.families.family import as_columns
from stress_strength.margins.base import Margin
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.logspace import log_cdf_of, log_cumulative_hazard_of_tails

_SD_PER_SCALE = np.pi / np.sqrt(6)


class LargestExtremeValue(Margin):
    """Gumbel's distribution of maxima, F(x) = exp(−exp(−(x − location) / scale)).

    Parameters
    ----------
    location : float
        The mode.
    scale : float
        Positive. The standard deviation is 1.28 times as large.

    Examples
    --------
    >>> from stress_strength import LargestExtremeValue
    >>> print(f"{LargestExtremeValue(location=330, scale=40).quantile(0.98):.1f}")
    486.1
    """

    name = "largest-extreme-value"
    parameters = {"location": REAL, "scale": POSITIVE}
    positive = False

    def _mirrored(self, t: Array) -> Array:
        """log(−log F), which is the log cumulative hazard of −X."""
        return (self.location - t) / self.scale

    def log_cumulative_hazard_at(self, t: Array) -> Array:
        return log_cumulative_hazard_of_tails(self.log_cdf_at(t), self.log_survival_at(t))

    def log_cdf_at(self, t: Array) -> Array:
        return -np.exp(self._mirrored(t))

    def log_survival_at(self, t: Array) -> Array:
        return log_cdf_of(self._mirrored(t))

    def log_density_at(self, t: Array) -> Array:
        mirrored = self._mirrored(t)
        return mirrored - np.exp(mirrored) - np.log(self.scale)

    def coordinate_at(self, log_cumulative_hazard: Array) -> Array:
        tails = -np.exp(log_cumulative_hazard), log_cdf_of(log_cumulative_hazard)
        return self.location - self.scale * log_cumulative_hazard_of_tails(*tails)

    def moments(self) -> tuple[Array, Array]:
        return self.location + np.euler_gamma * self.scale, _SD_PER_SCALE * self.scale

    @classmethod
    def from_search(cls, point: Array) -> Self:
        """A batch from the location and the log scale."""
        return cls.unchecked(point[:, :1], np.exp(point[:, 1:]))

    def to_search(self) -> Array:
        return as_columns(self.location, np.log(self.scale))

    @classmethod
    def start(cls, t: Array) -> Array:
        """The scale that matches the variance, and the most likely location for that scale."""
        scale = t.std(axis=1) / _SD_PER_SCALE
        location = scale * (np.log(t.shape[1]) - logsumexp(-t / scale[:, None], axis=1))
        return as_columns(location, np.log(scale))

    @classmethod
    def search_scales(cls, point: Array, t: Array) -> Array:
        return as_columns(np.exp(point[:, 1]), 1.0)
