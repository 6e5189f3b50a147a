"""The Joe copula, C = 1 − (a + b − ab)^(1/θ) with a = (1 − u)^θ and b = (1 − v)^θ."""

from math import inf

import numpy as np
from scipy.special import digamma, polygamma

from stress_strength.copulas.core.log_scale import LogScaleCopula
from stress_strength.copulas.special.logs import log_sum, softplus
from stress_strength.families import Range
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.logspace import (
    log_cdf_of,
    log_complement,
    log_cumulative_hazard_of,
    log_cumulative_hazard_of_tails,
)


class Joe(LogScaleCopula):
    """Joe's copula: positive dependence, nearly all of it in the upper tail.

    At the same Kendall's τ, its upper tail is more dependent than Gumbel's.

    Parameters
    ----------
    theta : float or array
        At least 1, which is independence.

    Examples
    --------
    >>> print(f"{Joe(theta=2).cdf(0.5, 0.5):.6f}")
    0.338562
    """

    name = "joe"
    parameters = {"theta": Range(1, inf, closed="lower", search=(1, 100))}
    independent_at = 1.0

    def _power(self, log_u: Array) -> tuple[Array, Array]:
        """log a and log(1 − a). Raising 1 − u to the power θ multiplies its hazard by θ."""
        log_cumulative_hazard = log_cumulative_hazard_of(log_u) + np.log(self.theta)
        return -np.exp(log_cumulative_hazard), log_cdf_of(log_cumulative_hazard)

    def _log_cdf(self, log_u: Array, log_v: Array) -> Array:
        (log_a, log_not_a), (log_b, log_not_b) = self._power(log_u), self._power(log_v)
        log_neither = log_not_a + log_not_b
        log_either = np.where(
            log_neither < -1, np.log1p(-np.exp(log_neither)), log_sum(log_a, log_b + log_not_a)
        )
        return log_cdf_of(
            log_cumulative_hazard_of_tails(log_neither, log_either) - np.log(self.theta)
        )

    def _log_density(self, log_u: Array, log_v: Array) -> Array:
        # c = (ab/S²)^(1 − 1/θ) S^(−1/θ) (θ − 1 + S), with S = a + b − ab
        theta = self.theta
        log_a, log_b = theta * log_complement(log_u), theta * log_complement(log_v)
        low, high = np.minimum(log_a, log_b), np.maximum(log_a, log_b)
        log_either = high + np.log1p(-np.exp(low - high) * np.expm1(high))
        log_power = (theta - 1) / theta * (low + high - 2 * log_either) - log_either / theta
        return log_power + np.log(theta - 1 + np.exp(log_either))

    def _log_conditional(self, log_u: Array, log_v: Array) -> Array:
        # ∂C/∂u = (1 − b) (1 + b(1 − a)/a)^(1/θ − 1)
        (log_a, log_not_a), (log_b, log_not_b) = self._power(log_u), self._power(log_v)
        return log_not_b - (self.theta - 1) / self.theta * softplus(log_b + log_not_a - log_a)

    def tau(self) -> Array:
        """Kendall's τ, in the shape of `theta`."""
        # τ = 1 − (2/θ) (ψ(2 + d) − ψ(2))/d with d = 2/θ − 1, which is a derivative at θ = 2.
        shift = 2 / np.asarray(self.theta, float) - 1
        with np.errstate(invalid="ignore", divide="ignore"):
            secant = (digamma(2 + shift) - digamma(2)) / shift
        slope = np.where(np.abs(shift) < 2e-5, polygamma(1, 2 + shift / 2), secant)
        return np.maximum(1 - 2 / self.theta * slope, 0)
