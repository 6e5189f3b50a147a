"""The Farlie–Gumbel–Morgenstern copula, C = uv(1 + θ(1 − u)(1 − v))."""

import numpy as np

from stress_strength.copulas.core.log_scale import LogScaleCopula
from stress_strength.families import Range
from stress_strength.numerics.arrays import Array

# With θ = ±1 the density is 0 in two corners. It is taken as no less than this beside them.
_TINY = 1e-300


class FGM(LogScaleCopula):
    """The Farlie–Gumbel–Morgenstern copula: weak dependence of either sign, in neither tail.

    Kendall's τ is 2θ/9, and so lies between −2/9 and 2/9.

    Parameters
    ----------
    theta : float or array
        From −1 to 1. At 0 it is independence.

    Examples
    --------
    >>> print(f"{FGM(theta=0.5).cdf(0.5, 0.5):.6f}")
    0.281250
    """

    name = "fgm"
    parameters = {"theta": Range(-1, 1, closed="both")}
    independent_at = 0.0

    def _edges(self, log_u: Array) -> tuple[Array, Array]:
        """The density at v = 0 and at v = 1, which is 1 ± θ(1 − 2u). In between it is linear."""
        u, not_u = np.exp(log_u) + _TINY, -np.expm1(log_u)
        more, less = 1 + self.theta, 1 - self.theta
        return more * not_u + less * u, less * not_u + more * u

    def _log_cdf(self, log_u: Array, log_v: Array) -> Array:
        not_u, not_v = -np.expm1(log_u), -np.expm1(log_v)
        lift = self.theta * not_u * not_v
        # 1 + lift as a sum of positive terms, for where it would cancel
        whole = np.exp(log_u) + not_u * (np.exp(log_v) + (1 + self.theta) * not_v) + _TINY
        return log_u + log_v + np.where(lift > -0.5, np.log1p(lift), np.log(whole))

    def _log_density(self, log_u: Array, log_v: Array) -> Array:
        bottom, top = self._edges(log_u)
        return np.log(top * np.exp(log_v) - bottom * np.expm1(log_v))

    def _log_conditional(self, log_u: Array, log_v: Array) -> Array:
        (bottom, top), v, not_v = self._edges(log_u), np.exp(log_v), -np.expm1(log_v)
        above = not_v * (not_v + v * top)
        return np.where(above < 0.5, np.log1p(-above), log_v + np.log(v + not_v * bottom))

    def _log_quantile(self, log_u: Array, log_w: Array) -> Array:
        # The root of a quadratic, as v and as 1 − v. The density there is `root`.
        (bottom, top), not_w = self._edges(log_u), -np.expm1(log_w)
        root = np.hypot(np.sqrt(not_w) * bottom, np.exp(log_w / 2) * top)
        not_v = 2 * not_w / (top + root)
        return np.where(not_v < 0.5, np.log1p(-not_v), log_w + np.log(2 / (bottom + root)))

    def tau(self) -> Array:
        """Kendall's τ = 2θ/9, in the shape of `theta`."""
        return 2 * self.theta / 9

    @classmethod
    def _values_from_tau(cls, tau: Array) -> tuple[Array, ...]:
        return (4.5 * tau,)
