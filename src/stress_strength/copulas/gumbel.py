"""The Gumbel copula, C = exp(−(x^θ + y^θ)^(1/θ)) with x = −log u and y = −log v."""

from math import inf

import numpy as np

from stress_strength.copulas.core.inversion import solve_increasing
from stress_strength.copulas.core.log_scale import LogScaleCopula
from stress_strength.families import Range
from stress_strength.numerics.arrays import Array


class Gumbel(LogScaleCopula):
    """Dependence in the upper tail. θ ≥ 1, with independence at 1 and Kendall's τ = 1 − 1/θ."""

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
        larger, growth, log_ratio = self._norm(log_u, log_v)
        excess = larger * np.expm1(growth) + (larger + log_u)
        return -excess - (self.theta - 1) * (growth + np.maximum(log_ratio, 0))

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
        return 1 - 1 / self.theta

    @classmethod
    def _theta_from_tau(cls, tau: Array) -> Array:
        return 1 / (1 - tau)
