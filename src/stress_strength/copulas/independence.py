"""The independence copula, C = uv."""

import numpy as np

from stress_strength.copulas.core.log_scale import LogScaleCopula
from stress_strength.numerics.arrays import Array


class Independence(LogScaleCopula):
    """The copula of two independent variables. It has no parameter.

    Examples
    --------
    >>> print(f"{Independence().cdf(0.2, 0.3):.2f}")
    0.06
    """

    name = "independence"
    parameters = {}

    def _log_cdf(self, log_u: Array, log_v: Array) -> Array:
        return log_u + log_v

    def _log_density(self, log_u: Array, log_v: Array) -> Array:
        return np.zeros_like(log_v)

    def _log_conditional(self, log_u: Array, log_v: Array) -> Array:
        return log_v

    def _log_quantile(self, log_u: Array, log_w: Array) -> Array:
        return log_w

    def tau(self) -> Array:
        """Kendall's τ, which is 0."""
        return np.zeros(())[()]
