"""The Frank copula, C = −log(1 − θ E(u) E(v) / E(1)) / θ with E(t) = (1 − exp(−θt)) / θ."""

import numpy as np
from scipy.special import spence

from stress_strength.copulas.core.elements import log_odds, log_softplus, log_sum, softplus
from stress_strength.copulas.core.log_scale import LogScaleCopula
from stress_strength.copulas.core.tails import radially_symmetric_log_cdf
from stress_strength.families import Range
from stress_strength.numerics.arrays import Array


class Frank(LogScaleCopula):
    """Dependence of either sign, in neither tail. Any real θ, with independence at 0.

    Changing θ's sign reflects U, so the formulas are written for |θ|.
    """

    name = "frank"
    parameters = {"theta": Range(search=(-200, 200))}
    independent_at = 0.0

    @property
    def _strength(self) -> Array:
        # A θ this small gives the limit at 0 to the last digit.
        return np.maximum(np.abs(self.theta), 1e-20)

    def _reflected(self, log_u: Array) -> Array:
        return (self.theta < 0) + np.where(self.theta < 0, -1, 1) * np.exp(log_u)

    def _log_e(self, log_t: Array | float) -> Array:
        exponent = np.minimum(-self._strength * np.exp(log_t), -1e-300)
        return log_t + np.log(np.expm1(exponent) / exponent)

    def _log_shares(self, u: Array, log_v: Array) -> tuple[Array, Array]:
        """Two terms in the ratio P(V ≤ v | u) : P(V > v | u), with sum E(1) − θ E(u) E(v)."""
        below = self._log_e(log_v) - self._strength * u
        above = self._log_e(np.log(-np.expm1(log_v))) - self._strength * np.exp(log_v)
        return below, above

    def _log_cdf(self, log_u: Array, log_v: Array) -> Array:
        return radially_symmetric_log_cdf(self._log_lower_cdf, log_u, log_v)

    def _log_lower_cdf(self, log_u: Array, log_v: Array) -> Array:
        u, log_strength, log_whole = np.exp(log_u), np.log(self._strength), self._log_e(0.0)
        log_term = log_strength + self._log_e(log_u) + self._log_e(log_v) - log_whole
        if_negative = log_softplus(log_term + self._strength * (u + np.expm1(log_v)))
        term = np.exp(np.maximum(log_term, -40))
        if_small = log_term + np.log(-np.log1p(-term) / term)
        if_large = np.log(log_whole - log_sum(*self._log_shares(u, log_v)))
        if_positive = np.where(term < 0.5, if_small, if_large)
        return np.where(self.theta < 0, if_negative, if_positive) - log_strength

    def _log_density(self, log_u: Array, log_v: Array) -> Array:
        # The denominator above, divided by exp(−θ min(u, v)) so that nothing underflows.
        strength, u, v = self._strength, self._reflected(log_u), np.exp(log_v)
        high, gap = np.maximum(u, v), strength * np.abs(u - v)
        denominator = np.expm1(-strength * high) + np.exp(-gap) * np.expm1(strength * (high - 1))
        return np.log(-strength * np.expm1(-strength) / denominator**2) - gap

    def _log_conditional(self, log_u: Array, log_v: Array) -> Array:
        below, above = self._log_shares(self._reflected(log_u), log_v)
        return -softplus(above - below)

    def _log_quantile(self, log_u: Array, log_w: Array) -> Array:
        # By radial symmetry 1 − v is the quantile at 1 − w given 1 − u: take the smaller one.
        u, odds = self._reflected(log_u), log_odds(log_w)
        log_v, log_rest = self._log_lower_quantile(u, odds), self._log_lower_quantile(1 - u, -odds)
        return np.where(log_v < log_rest, log_v, np.log1p(-np.exp(log_rest)))

    def _log_lower_quantile(self, u: Array, odds: Array) -> Array:
        # exp(θv) = 1 + K (1 − exp(−θ)) / (1 + K exp(−θ)), with K = exp(θu) w / (1 − w)
        strength = self._strength
        log_term = np.log(-np.expm1(-strength)) - log_sum(-odds - strength * u, -strength)
        return log_softplus(log_term) - np.log(strength)

    def tau(self) -> Array:
        # τ = 1 − 4(1 − D(θ))/θ with Debye's function D. It cancels near 0, where a series serves.
        strength = self._strength
        rest = -np.expm1(-strength)
        debye = (np.pi**2 / 6 - spence(rest)) / strength + np.log(rest)
        series = strength * np.polyval([-1 / 2721600, 1 / 52920, -1 / 900, 1 / 9], strength**2)
        return np.sign(self.theta) * np.where(
            strength < 0.3, series, 1 - 4 * (1 - debye) / strength
        )
