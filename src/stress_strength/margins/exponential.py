"""The exponential distribution."""

import numpy as np
from scipy.special import logsumexp

from stress_strength.families import POSITIVE
from stress_strength.margins.base import Margin
from stress_strength.numerics.arrays import Array


class Exponential(Margin):
    """The exponential distribution, F(x) = 1 − exp(−x / scale).

    Parameters
    ----------
    scale : float
        The mean, which is positive.

    Examples
    --------
    >>> from stress_strength import Exponential
    >>> print(f"{Exponential(scale=200).survival(200):.4f}")
    0.3679
    """

    name = "exponential"
    parameters = {"scale": POSITIVE}

    def log_cumulative_hazard_at(self, t: Array) -> Array:
        return t - np.log(self.scale)

    def log_density_at(self, t: Array) -> Array:
        log_cumulative_hazard = self.log_cumulative_hazard_at(t)
        return log_cumulative_hazard - np.exp(log_cumulative_hazard)

    def coordinate_at(self, log_cumulative_hazard: Array) -> Array:
        return log_cumulative_hazard + np.log(self.scale)

    def moments(self) -> tuple[Array, Array]:
        return self.scale, self.scale

    @classmethod
    def start(cls, t: Array) -> Array:
        """The logarithm of the mean."""
        return logsumexp(t, axis=1, keepdims=True) - np.log(t.shape[1])

    @classmethod
    def search_scales(cls, point: Array, t: Array) -> Array:
        return np.ones_like(point)
