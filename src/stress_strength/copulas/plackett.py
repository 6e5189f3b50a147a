"""Plackett's copula, whose odds ratio C(1 − u − v + C) / ((u − C)(v − C)) is θ at every point."""

from math import inf

import numpy as np

from stress_strength.copulas.core.log_scale import LogScaleCopula
from stress_strength.copulas.core.tails import radially_symmetric_log_cdf
from stress_strength.copulas.special.logs import log_odds, softplus
from stress_strength.families import Range
from stress_strength.numerics.arrays import Array


class Plackett(LogScaleCopula):
    """Plackett's copula: dependence of either sign, in neither tail.

    Parameters
    ----------
    theta : float or array
        The odds ratio, above 0. At 1 it is independence, and 1/θ has the opposite Kendall's τ.

    Examples
    --------
    >>> print(f"{Plackett(theta=4).cdf(0.5, 0.5):.6f}")
    0.333333
    """

    name = "plackett"
    parameters = {"theta": Range(0, inf, search=(1e-4, 1e4))}
    independent_at = 1.0

    def _weights(self, log_u: Array) -> tuple[Array, Array]:
        """A = 1 − u + θu and B = u + θ(1 − u)."""
        u, not_u = np.exp(log_u), -np.expm1(log_u)
        return not_u + self.theta * u, u + self.theta * not_u

    def _terms(self, log_u: Array, log_v: Array) -> tuple[Array, Array, Array, Array]:
        """A(1 − v), Bv, 1 − v and the root of Δ = (1 + (θ − 1)(u + v))² − 4θ(θ − 1)uv.

        Written as (A(1 − v) − Bv)² + 4θv(1 − v), Δ is a sum of positive terms for every θ.
        """
        (a, b), v, not_v = self._weights(log_u), np.exp(log_v), -np.expm1(log_v)
        above, below = a * not_v, b * v
        return above, below, not_v, np.sqrt((above - below) ** 2 + 4 * self.theta * v * not_v)

    def _log_cdf(self, log_u: Array, log_v: Array) -> Array:
        return radially_symmetric_log_cdf(self._log_lower_cdf, log_u, log_v)

    def _log_lower_cdf(self, log_u: Array, log_v: Array) -> Array:
        # C = 2θuv / (S + √Δ) with S = 1 + (θ − 1)(u + v), which is not 0/0 at independence.
        total, root = np.exp(log_u) + np.exp(log_v), self._terms(log_u, log_v)[-1]
        return log_u + log_v + np.log(2 * self.theta / (1 - total + self.theta * total + root))

    def _log_density(self, log_u: Array, log_v: Array) -> Array:
        above, below, _, root = self._terms(log_u, log_v)
        return np.log(self.theta * (above + below) / root**3)

    def _log_conditional(self, log_u: Array, log_v: Array) -> Array:
        # ∂C/∂u = (1 − N/√Δ)/2 with N = A(1 − v) − Bv. Its smaller tail is v times this factor.
        above, below, not_v, root = self._terms(log_u, log_v)
        factor = 2 * self.theta * not_v / (root * (root + np.abs(above - below)))
        return np.where(above > below, log_v + np.log(factor), np.log1p(-np.exp(log_v) * factor))

    def _log_quantile(self, log_u: Array, log_w: Array) -> Array:
        # logit v = log(A/B) + 2 arsinh(√(θ/AB) sinh(½ logit w)), which is linear far out.
        (a, b), odds = self._weights(log_u), log_odds(log_w)
        seen = odds.clip(-600, 600)
        bent = 2 * np.arcsinh(np.sqrt(self.theta / (a * b)) * np.sinh(seen / 2))
        return -softplus(-(np.log(a / b) + bent + (odds - seen)))
