"""The Gumbel copula, C = exp(−(x^θ + y^θ)^(1/θ)) with x = −log u and y = −log v."""

from math import inf

import numpy as np

from stress_strength.copulas.core.log_scale import LogScaleCopula
from stress_strength.copulas.special.logs import softplus
from stress_strength.copulas.special.roots import solve_increasing
from stress_strength.families import Range
from stress_strength.numerics.arrays import Array


class Gumbel(LogScaleCopula):
    """Gumbel's copula: positive dependence, strongest in the upper tail.

    Kendall's τ is 1 − 1/θ.

    Parameters
    ----------
    theta : float or array
        At least 1, which is independence.

    Examples
    --------
    >>> print(f"{Gumbel(theta=2).cdf(0.5, 0.5):.6f}")
    0.375214
    """

    name = "gumbel"
    parameters = {"theta": Range(1, inf, closed="lower", search=(1, 100))}
    independent_at = 1.0

    def _norm(self, log_u: Array, log_v: Array) -> tuple[Array, Array, Array]:
        """The norm A = −log C as max(x, y) · exp(growth): that maximum, growth and log(y/x)."""
        log_ratio = np.log(log_v / log_u)
        growth = np.log1p(np.exp(-self.theta * np.abs(log_ratio))) / self.theta
        return -np.minimum(log_u, log_v), growth, log_ratio

    def _log_cdf(self, log_u: Array, log_v: Array) -> Array:
        larger, growth, _ = self._norm(log_u, log_v)
        return -larger * np.exp(growth)

    def _log_density(self, log_u: Array, log_v: Array) -> Array:
        # c = C/(uv) · (xy/A²)^(θ − 1) · (1 + (θ − 1)/A)
        larger, growth, log_ratio = self._norm(log_u, log_v)
        excess, shape = larger * np.expm1(growth), self.theta - 1
        log_lift = -np.maximum(log_u, log_v) - excess
        log_power = -shape * (np.abs(log_ratio) + 2 * growth)
        return log_lift + log_power + np.log1p(shape / (larger + excess))

    def _log_conditional(self, log_u: Array, log_v: Array) -> Array:
        # ∂C/∂u = exp(x − A) (x/A)^(θ − 1)
        log_norm_ratio = softplus(self.theta * np.log(log_v / log_u)) / self.theta
        return log_u * np.expm1(log_norm_ratio) - (self.theta - 1) * log_norm_ratio

    def _log_quantile(self, log_u: Array, log_w: Array) -> Array:
        # With t = log(A/x), −log w = x(exp(t) − 1) + (θ − 1)t. That is convex in t, so Newton's
        # method falls straight to the root from an upper bound.
        def equation(t: Array, x: Array, shape: Array) -> tuple[Array, Array]:
            excess = x * np.expm1(t)
            return excess + shape * t - 1, excess + x + shape

        x, shape = log_u / log_w, (self.theta - 1) / -log_w
        bound = np.minimum(1 / (x + shape), np.log1p(1 / x))
        t = solve_increasing(equation, bound, x, shape, tolerance=self._inversion_tolerance)
        return log_u * np.exp(t) * (-np.expm1(-self.theta * t)) ** (1 / self.theta)

    def tau(self) -> Array:
        """Kendall's τ = 1 − 1/θ, in the shape of `theta`."""
        return 1 - 1 / self.theta

    @classmethod
    def _values_from_tau(cls, tau: Array) -> tuple[Array, ...]:
        return (1 / (1 - tau),)
