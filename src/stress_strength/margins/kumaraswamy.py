"""The Kumaraswamy distribution, for proportions."""

import numpy as np
from scipy.special import betaln, logsumexp

from stress_strength.families import POSITIVE
from stress_strength.families.family import as_columns
from stress_strength.margins.base import Margin
from stress_strength.margins.support import pulled_inside
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.logspace import log_cdf_of, log_complement, log_cumulative_hazard_of


class Kumaraswamy(Margin):
    """The Kumaraswamy distribution, F(x) = 1 − (1 − xᵃ)ᵇ for 0 < x < 1.

    Parameters
    ----------
    a, b : float
        Both are positive. A larger `a` thins the tail at 0, and a larger `b` the tail at 1.

    Examples
    --------
    >>> from stress_strength.margins import Kumaraswamy
    >>> print(Kumaraswamy(a=2, b=2).cdf([0.5, 1.2]))
    [0.4375 1.    ]
    """

    name = "kumaraswamy"
    parameters = {"a": POSITIVE, "b": POSITIVE}

    def support(self) -> tuple[float, float]:
        return 0.0, 1.0

    def _log_power(self, t: Array) -> Array:
        """log xᵃ, which stays at 0 beyond the support."""
        return self.a * np.minimum(t, 0.0)

    def log_cumulative_hazard_at(self, t: Array) -> Array:
        # H = −b log(1 − xᵃ) is b times the cumulative hazard of the distribution function xᵃ.
        return np.log(self.b) + log_cumulative_hazard_of(self._log_power(t))

    def log_density_at(self, t: Array) -> Array:
        power = self._log_power(t)
        with np.errstate(invalid="ignore"):
            rest = np.where(self.b == 1, 0.0, (self.b - 1) * log_complement(power))
        return np.where(t > 0, -np.inf, np.log(self.a) + np.log(self.b) + power + rest)

    def coordinate_at(self, log_cumulative_hazard: Array) -> Array:
        return log_cdf_of(log_cumulative_hazard - np.log(self.b)) / self.a

    def moments(self) -> tuple[Array, Array]:
        """From E Xᵏ = b B(1 + k/a, b)."""
        first, second = (np.log(self.b) + betaln(1 + k / self.a, self.b) for k in (1, 2))
        return np.exp(first), np.exp(first) * np.sqrt(np.expm1(second - 2 * first))

    @classmethod
    def start(cls, t: Array) -> Array:
        """Near the maximum of the profile likelihood of a, in which b = −n / Σ log(1 − xᵃ)."""
        t = pulled_inside(cls, t)

        def profile(log_a: Array) -> Array:
            """Rows of log a, log b and the mean log likelihood less a constant."""
            power = np.exp(log_a)[:, None] * t
            log_b = np.log(t.shape[1]) - logsumexp(log_cumulative_hazard_of(power), axis=1)
            return np.array([log_a, log_b, log_a + log_b + power.mean(axis=1) + np.exp(-log_b)])

        with np.errstate(all="ignore"):
            best = profile(-np.log(t.std(axis=1)))
            for step in 2.0 ** -np.arange(-1, 7):
                for trial in profile(best[0] - step), profile(best[0] + step):
                    best = np.where(trial[2] > best[2], trial, best)
        return as_columns(best[0], best[1])
