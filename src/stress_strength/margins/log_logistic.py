"""The log-logistic distribution."""

import numpy as np
from scipy.special import log_expit

from stress_strength.families import POSITIVE
from stress_strength.families.family import as_columns
from stress_strength.margins.base import Margin
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.logspace import log_cdf_of, log_cumulative_hazard_of_tails


class LogLogistic(Margin):
    """The log-logistic distribution, F(x) = 1 / (1 + (x / scale)^−shape).

    Parameters
    ----------
    shape : float
        Positive. The mean exists if it is above 1, and the standard deviation if it is above 2.
    scale : float
        The median, which is positive.

    Examples
    --------
    >>> from stress_strength import LogLogistic
    >>> print(f"{LogLogistic(shape=2, scale=100).cdf(300):.4f}")
    0.9000
    """

    name = "log-logistic"
    parameters = {"shape": POSITIVE, "scale": POSITIVE}

    def _log_odds(self, t: Array) -> Array:
        return self.shape * (t - np.log(self.scale))

    def log_cumulative_hazard_at(self, t: Array) -> Array:
        # Where log F is needed, it equals the log odds.
        return log_cumulative_hazard_of_tails(self._log_odds(t), self.log_survival_at(t))

    def log_cdf_at(self, t: Array) -> Array:
        return log_expit(self._log_odds(t))

    def log_survival_at(self, t: Array) -> Array:
        return log_expit(-self._log_odds(t))

    def log_density_at(self, t: Array) -> Array:
        distance = np.abs(self._log_odds(t))
        return np.log(self.shape) - distance - 2 * np.log1p(np.exp(-distance))

    def coordinate_at(self, log_cumulative_hazard: Array) -> Array:
        log_odds = log_cdf_of(log_cumulative_hazard) + np.exp(log_cumulative_hazard)
        return np.log(self.scale) + log_odds / self.shape

    def moments(self) -> tuple[Array, Array]:
        angle = np.pi / self.shape
        mean = np.where(self.shape > 1, self.scale * angle / np.sin(angle), np.inf)
        sd = np.where(self.shape > 2, mean * np.sqrt(np.abs(np.tan(angle) / angle - 1)), np.inf)
        return mean[()], sd[()]

    @classmethod
    def start(cls, t: Array) -> Array:
        """The mean and variance of log x, which has a logistic distribution."""
        return as_columns(np.log(np.pi / np.sqrt(3) / t.std(axis=1)), t.mean(axis=1))

    @classmethod
    def search_scales(cls, point: Array, t: Array) -> Array:
        return as_columns(1.0, np.exp(-point[:, 0]))
