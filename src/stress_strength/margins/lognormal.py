"""The lognormal distribution."""

import numpy as np

from stress_strength.margins.normal import Normal
from stress_strength.numerics.arrays import Array


class Lognormal(Normal):
    """The lognormal distribution: the normal, on the coordinate log x.

    Parameters
    ----------
    mu : float
        The mean of log X.
    sigma : float
        The standard deviation of log X, which is positive.

    Examples
    --------
    >>> from stress_strength import Lognormal
    >>> print(f"{Lognormal(mu=5, sigma=0.3).quantile(0.5):.2f}")
    148.41
    """

    name = "lognormal"
    positive = True

    def moments(self) -> tuple[Array, Array]:
        mean = np.exp(self.mu + self.sigma**2 / 2)
        return mean, mean * np.sqrt(np.expm1(self.sigma**2))
