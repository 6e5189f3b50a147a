"""The Clayton copula, C = (u^−θ + v^−θ − 1)^(−1/θ): dependence in the lower tail."""

from math import inf

import numpy as np

from stress_strength.copulas.core.log_scale import LogScaleCopula
from stress_strength.families import Range
from stress_strength.numerics.arrays import Array

_LARGEST_EXPONENT = 700.0


class Clayton(LogScaleCopula):
    """Clayton's copula: positive dependence, strongest in the lower tail.

    Kendall's τ is θ / (θ + 2).

    Parameters
    ----------
    theta : float or array
        At least 0, which is independence.

    Examples
    --------
    >>> print(f"{Clayton(theta=2).cdf(0.2, 0.3):.6f}")
    0.168763
    """

    name = "clayton"
    parameters = {"theta": Range(0, inf, closed="lower", search=(0, 100))}
    independent_at = 0.0

    @property
    def _nonzero_theta(self) -> Array:
        # With expm1 and log1p, a θ this small gives the limit at 0 to the last digit.
        return np.where(np.abs(self.theta) < 1e-40, 1e-40, self.theta)

    def _log_cdf(self, log_u: Array, log_v: Array) -> Array:
        theta = self._nonzero_theta
        low, high = np.minimum(log_u, log_v), np.maximum(log_u, log_v)
        return low - _log1p_product(theta * (low - high), theta * high) / theta

    def _log_density(self, log_u: Array, log_v: Array) -> Array:
        theta = self._nonzero_theta
        high, gap = np.maximum(log_u, log_v), -theta * np.abs(log_u - log_v)
        return np.log1p(theta) + gap - high - (2 + 1 / theta) * _log1p_product(gap, theta * high)

    def _log_conditional(self, log_u: Array, log_v: Array) -> Array:
        # ∂C/∂u = (1 + (u/v)^θ (1 − v^θ))^(−1 − 1/θ)
        theta = self._nonzero_theta
        return -(1 + 1 / theta) * _log1p_large_product(theta * (log_u - log_v), theta * log_v)

    def _log_quantile(self, log_u: Array, log_w: Array) -> Array:
        # v^−θ = 1 + u^−θ (w^(−θ/(1 + θ)) − 1)
        theta = self._nonzero_theta
        log_power = theta / (1 + theta) * log_w
        return _log1p_large_product(-theta * log_u - log_power, log_power) / -theta

    def tau(self) -> Array:
        """Kendall's τ = θ / (θ + 2), in the shape of `theta`."""
        return self.theta / (self.theta + 2)

    @classmethod
    def _values_from_tau(cls, tau: Array) -> tuple[Array, ...]:
        return (2 * tau / (1 - tau),)


def _log1p_product(log_a: Array, log_b: Array) -> Array:
    """log(1 + a(1 − b))."""
    return np.log1p(-np.exp(log_a) * np.expm1(log_b))


def _log1p_large_product(log_a: Array, log_b: Array) -> Array:
    """The same where a may overflow."""
    capped = np.minimum(log_a, _LARGEST_EXPONENT)
    return _log1p_product(capped, log_b) + (log_a - capped)
