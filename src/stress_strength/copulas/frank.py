"""The Frank copula, C = −log(1 − θ E(u) E(v) / E(1)) / θ with E(t) = (1 − exp(−θt)) / θ."""

import numpy as np
from scipy.special import spence

from stress_strength.copulas.core.log_scale import LogScaleCopula
from stress_strength.copulas.core.tails import radially_symmetric_log_cdf
from stress_strength.copulas.special.logs import log_odds, log_softplus, log_sum, softplus
from stress_strength.families import Range
from stress_strength.numerics.arrays import Array


class Frank(LogScaleCopula):
    """Frank's copula: dependence of either sign, in neither tail.

    Changing θ's sign reflects U, so the formulas are written for |θ|.

    Parameters
    ----------
    theta : float or array
        Any real number. At 0 it is independence.

    Examples
    --------
    >>> print(f"{Frank(theta=5).cdf(0.5, 0.5):.6f}")
    0.377149
    """

    name = "frank"
    parameters = {"theta": Range(search=(-200, 200))}
    independent_at = 0.0

    @property
    def _magnitude(self) -> Array:
        # A θ this small gives the limit at 0 to the last digit.
        return np.maximum(np.abs(self.theta), 1e-20)

    def _reflected(self, log_u: Array) -> Array:
        return (self.theta < 0) + np.where(self.theta < 0, -1, 1) * np.exp(log_u)

    def _log_e(self, log_t: Array | float) -> Array:
        exponent = np.minimum(-self._magnitude * np.exp(log_t), -1e-300)
        return log_t + np.log(np.expm1(exponent) / exponent)

    def _log_shares(self, u: Array, log_v: Array) -> tuple[Array, Array]:
        """Two terms in the ratio P(V ≤ v | u) : P(V > v | u), with sum E(1) − θ E(u) E(v)."""
        below = self._log_e(log_v) - self._magnitude * u
        above = self._log_e(np.log(-np.expm1(log_v))) - self._magnitude * np.exp(log_v)
        return below, above

    def _log_cdf(self, log_u: Array, log_v: Array) -> Array:
        return radially_symmetric_log_cdf(self._log_lower_cdf, log_u, log_v)

    def _log_lower_cdf(self, log_u: Array, log_v: Array) -> Array:
        u, log_magnitude, log_whole = np.exp(log_u), np.log(self._magnitude), self._log_e(0.0)
        log_term = log_magnitude + self._log_e(log_u) + self._log_e(log_v) - log_whole
        if_negative = log_softplus(log_term + self._magnitude * (u + np.expm1(log_v)))
        term = np.exp(np.maximum(log_term, -40))
        if_small = log_term + np.log(-np.log1p(-term) / term)
        if_large = np.log(log_whole - log_sum(*self._log_shares(u, log_v)))
        if_positive = np.where(term < 0.5, if_small, if_large)
        return np.where(self.theta < 0, if_negative, if_positive) - log_magnitude

    def _log_density(self, log_u: Array, log_v: Array) -> Array:
        # The denominator above, divided by exp(−θ min(u, v)) so that nothing underflows.
        magnitude, u, v = self._magnitude, self._reflected(log_u), np.exp(log_v)
        high, gap = np.maximum(u, v), magnitude * np.abs(u - v)
        denominator = np.expm1(-magnitude * high) + np.exp(-gap) * np.expm1(magnitude * (high - 1))
        return np.log(-magnitude * np.expm1(-magnitude) / denominator**2) - gap

    def _log_conditional(self, log_u: Array, log_v: Array) -> Array:
        # The odds against V ≤ v are exp(θ(u − v)) E(1 − v) / E(v). A tiny v scales out of them.
        magnitude, seen = self._magnitude, np.maximum(log_v, -600)
        exponent = -magnitude * np.exp(seen)
        log_ratio = np.log(np.expm1(magnitude * np.expm1(log_v)) / np.expm1(exponent))
        in_u = self.theta * np.exp(log_u) - np.minimum(self.theta, 0)
        return -softplus(in_u + (log_ratio + exponent + (seen - log_v)))

    def _log_quantile(self, log_u: Array, log_w: Array) -> Array:
        # By radial symmetry 1 − v is the quantile at 1 − w given 1 − u: take the smaller one.
        u, odds = self._reflected(log_u), log_odds(log_w)
        log_v, log_rest = self._log_lower_quantile(u, odds), self._log_lower_quantile(1 - u, -odds)
        return np.where(log_v < log_rest, log_v, np.log1p(-np.exp(log_rest)))

    def _log_lower_quantile(self, u: Array, odds: Array) -> Array:
        # exp(θv) = 1 + K (1 − exp(−θ)) / (1 + K exp(−θ)), with K = exp(θu) w / (1 − w)
        magnitude = self._magnitude
        log_term = np.log(-np.expm1(-magnitude)) - log_sum(-odds - magnitude * u, -magnitude)
        return log_softplus(log_term) - np.log(magnitude)

    def tau(self) -> Array:
        """Kendall's τ, in the shape of `theta`."""
        # τ = 1 − 4(1 − D(θ))/θ with Debye's function D. It cancels near 0, where a series serves.
        magnitude = self._magnitude
        rest = -np.expm1(-magnitude)
        debye = (np.pi**2 / 6 - spence(rest)) / magnitude + np.log(rest)
        series = magnitude * np.polyval([-1 / 2721600, 1 / 52920, -1 / 900, 1 / 9], magnitude**2)
        return np.sign(self.theta) * np.where(
            magnitude < 0.3, series, 1 - 4 * (1 - debye) / magnitude
        )
