"""The normal distribution."""

from typing import Self

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from stress_strength.families import POSITIVE, REAL
from stress_strength.families.family import as_columns
from stress_strength.margins.base import Margin, smaller_tail
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.logspace import log_cumulative_hazard_of_tails


class Normal(Margin):
    """The normal distribution.

    Parameters
    ----------
    mu : float
        The mean.
    sigma : float
        The standard deviation, which is positive.

    Examples
    --------
    >>> from stress_strength import Normal
    >>> print(f"{Normal(mu=500, sigma=20).cdf(460):.5f}")
    0.02275
    """

    name = "normal"
    parameters = {"mu": REAL, "sigma": POSITIVE}
    positive = False

    def log_cumulative_hazard_at(self, t: Array) -> Array:
        log_survival = self.log_survival_at(t)
        if (log_survival < -1e-300).all():
            return np.log(-log_survival)
        return log_cumulative_hazard_of_tails(self.log_cdf_at(t), log_survival)

    def log_cdf_at(self, t: Array) -> Array:
        return log_ndtr((t - self.mu) / self.sigma)

    def log_survival_at(self, t: Array) -> Array:
        return log_ndtr((self.mu - t) / self.sigma)

    def log_density_at(self, t: Array) -> Array:
        return -(((t - self.mu) / self.sigma) ** 2) / 2 - np.log(self.sigma * np.sqrt(2 * np.pi))

    def coordinate_at(self, log_cumulative_hazard: Array) -> Array:
        log_tail, lower = smaller_tail(log_cumulative_hazard)
        return self.mu + self.sigma * np.where(lower, 1, -1) * ndtri_exp(log_tail)

    def moments(self) -> tuple[Array, Array]:
        return self.mu, self.sigma

    @classmethod
    def from_search(cls, point: Array) -> Self:
        """A batch from μ and log σ."""
        return cls.unchecked(point[:, :1], np.exp(point[:, 1:]))

    def to_search(self) -> Array:
        return as_columns(self.mu, np.log(self.sigma))

    @classmethod
    def start(cls, t: Array) -> Array:
        return cls.unchecked(t.mean(axis=1), t.std(axis=1)).to_search()

    @classmethod
    def search_scales(cls, point: Array, t: Array) -> Array:
        return as_columns(np.exp(point[:, 1]), 1.0)
