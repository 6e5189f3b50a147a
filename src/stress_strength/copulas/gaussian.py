"""The Gaussian copula: that of a bivariate normal distribution with correlation θ."""

import numpy as np
from scipy.special import log_ndtr, ndtri_exp, owens_t

from stress_strength.copulas.core.log_scale import LogScaleCopula
from stress_strength.copulas.core.tails import log_cdf_from_difference, radially_symmetric_log_cdf
from stress_strength.families import Range
from stress_strength.numerics.arrays import Array


class Gaussian(LogScaleCopula):
    """The Gaussian copula: dependence of either sign, in neither tail.

    Kendall's τ is 2 arcsin(θ) / π.

    Parameters
    ----------
    theta : float or array
        The correlation, between −1 and 1. At 0 it is independence.

    Examples
    --------
    >>> print(f"{Gaussian(theta=0.5).cdf(0.5, 0.5):.6f}")
    0.333333
    """

    name = "gaussian"
    parameters = {"theta": Range(-1, 1, search=(-0.9999, 0.9999))}
    independent_at = 0.0

    @property
    def _residual_sd(self) -> Array:
        """The standard deviation of one normal score given the other."""
        return np.sqrt((1 - self.theta) * (1 + self.theta))

    def _residual(self, given: Array, score: Array) -> Array:
        return (score - self.theta * given) / self._residual_sd

    def _log_cdf(self, log_u: Array, log_v: Array) -> Array:
        return radially_symmetric_log_cdf(self._log_lower_cdf, log_u, log_v)

    def _log_lower_cdf(self, log_u: Array, log_v: Array) -> Array:
        # Owen (1956). A score of exactly 0 is taken as the limit from below.
        x, y = (np.where(z == 0, -1e-100, z) for z in (ndtri_exp(log_u), ndtri_exp(log_v)))
        low, high = np.minimum(log_u, log_v), np.maximum(log_u, log_v)
        smaller = np.exp(low)
        larger = np.where((x < 0) == (y < 0), np.exp(high), np.expm1(high))
        wedges = owens_t(x, self._residual(x, y) / x) + owens_t(y, self._residual(y, x) / y)
        cdf = (smaller + larger) / 2 - wedges
        return log_cdf_from_difference(self, log_u, log_v, cdf, smaller + np.abs(larger))

    def _log_density(self, log_u: Array, log_v: Array) -> Array:
        y = ndtri_exp(log_v)
        residual = self._residual(ndtri_exp(log_u), y)
        return (y - residual) * (y + residual) / 2 - np.log(self._residual_sd)

    def _log_conditional(self, log_u: Array, log_v: Array) -> Array:
        return log_ndtr(self._residual(ndtri_exp(log_u), ndtri_exp(log_v)))

    def _log_quantile(self, log_u: Array, log_w: Array) -> Array:
        return log_ndtr(self.theta * ndtri_exp(log_u) + self._residual_sd * ndtri_exp(log_w))

    def tau(self) -> Array:
        """Kendall's τ = 2 arcsin(θ) / π, in the shape of `theta`."""
        return 2 / np.pi * np.arcsin(self.theta)

    @classmethod
    def _values_from_tau(cls, tau: Array) -> tuple[Array, ...]:
        return (np.sin(np.pi / 2 * tau),)
