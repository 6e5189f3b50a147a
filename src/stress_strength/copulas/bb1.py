"""The BB1 copula, C = (1 + θA)^(−1/θ).

Here A = (a^δ + b^δ)^(1/δ), a = (u^−θ − 1)/θ and b = (v^−θ − 1)/θ.
"""

from math import inf

import numpy as np

from stress_strength.copulas.core.log_scale import LogScaleCopula
from stress_strength.copulas.special.logs import softplus
from stress_strength.copulas.special.roots import solve_increasing
from stress_strength.families import Range
from stress_strength.numerics.arrays import Array

_LARGEST_EXPONENT = 705.0


class BB1(LogScaleCopula):
    """Joe's BB1 copula: positive dependence, with a parameter for each tail.

    Kendall's τ is 1 − 2 / (δ(θ + 2)).

    Parameters
    ----------
    theta : float or array
        At least 0. At 0 this is Gumbel's copula with the parameter `delta`.
    delta : float or array
        At least 1. At 1 this is Clayton's copula with the parameter `theta`.

    Examples
    --------
    >>> print(f"{BB1(theta=0.5, delta=1.5).cdf(0.3, 0.7):.6f}")
    0.280579
    """

    name = "bb1"
    parameters = {
        "theta": Range(0, inf, closed="lower", search=(0, 100)),
        "delta": Range(1, inf, closed="lower", search=(1, 100)),
    }
    independent_at = (0.0, 1.0)

    @property
    def _nonzero_theta(self) -> Array:
        # With expm1 and log1p, a θ this small gives the limit at 0 to the last digit.
        return np.maximum(self.theta, 1e-30)

    def _ratios(self, log_u: Array, log_v: Array) -> tuple[Array, Array, Array]:
        """log(b/a), log(A/a) and θ log(u/C)."""
        theta = self._nonzero_theta
        rest_u, rest_v = -np.expm1(theta * log_u), -np.expm1(theta * log_v)
        log_ratio = theta * (log_u - log_v) + np.log(rest_v / rest_u)
        growth = softplus(self.delta * log_ratio) / self.delta
        return log_ratio, growth, _log_shortfall(rest_u, growth)

    def _log_cdf(self, log_u: Array, log_v: Array) -> Array:
        low, high = np.minimum(log_u, log_v), np.maximum(log_u, log_v)
        return low - self._ratios(low, high)[2] / self._nonzero_theta

    def _log_density(self, log_u: Array, log_v: Array) -> Array:
        # c = C^(1 + 2θ) (uv)^(−θ − 1) (ab/A²)^(δ − 1) (1 + θ + (δ − 1) θ/(1 − C^θ))
        theta, shape = self._nonzero_theta, self.delta - 1
        low, high = np.minimum(log_u, log_v), np.maximum(log_u, log_v)
        log_ratio, growth, shortfall = self._ratios(low, high)
        log_lift = theta * (low - high) - high - (2 + 1 / theta) * shortfall
        log_last = np.log1p(theta - shape * theta / np.expm1(theta * low - shortfall))
        return log_lift + shape * (log_ratio - 2 * growth) + log_last

    def _log_conditional(self, log_u: Array, log_v: Array) -> Array:
        # ∂C/∂u = (C/u)^(1 + θ) (a/A)^(δ − 1)
        _, growth, shortfall = self._ratios(log_u, log_v)
        return (1 - self.delta) * growth - (1 + 1 / self._nonzero_theta) * shortfall

    def _log_quantile(self, log_u: Array, log_w: Array) -> Array:
        # −log w is convex in t = log(A/a), so Newton's method falls to the root from a bound.
        def equation(t: Array, rest: Array, power: Array, shape: Array) -> tuple[Array, Array]:
            shortfall = _log_shortfall(rest, t)
            slope = power * np.exp(np.log(rest) + t - shortfall) + shape
            return power * shortfall + shape * t - 1, slope

        theta, delta = self._nonzero_theta, self.delta
        rest = -np.expm1(theta * log_u)
        power, shape = (1 + 1 / theta) / -log_w, (delta - 1) / -log_w
        if_clayton = softplus(1 / power + np.log(-np.expm1(-1 / power) / rest))
        bound = np.minimum(1 / (power * rest + shape), if_clayton)
        t = solve_increasing(equation, bound, rest, power, shape, tolerance=1e-8)
        log_ratio = t + np.log(-np.expm1(-delta * t)) / delta
        return softplus(np.log(rest) - theta * log_u + log_ratio) / -theta

    def tau(self) -> Array:
        """Kendall's τ = 1 − 2 / (δ(θ + 2)), in the shape of the parameters."""
        return 1 - 2 / (self.delta * (self.theta + 2))

    @classmethod
    def _values_from_tau(cls, tau: Array) -> tuple[Array, ...]:
        # 1 − τ is the product of Clayton's and Gumbel's, which take equal shares of it.
        theta = np.minimum(2 / np.sqrt(1 - tau) - 2, cls.search_range("theta")[1])
        return theta, 2 / ((1 - tau) * (theta + 2))


def _log_shortfall(rest: Array, growth: Array) -> Array:
    """θ log(u/C) = log(1 + (1 − u^θ)(A/a − 1)), also where A/a overflows."""
    capped = np.minimum(growth, _LARGEST_EXPONENT)
    return np.log1p(rest * np.expm1(capped)) + (growth - capped)
