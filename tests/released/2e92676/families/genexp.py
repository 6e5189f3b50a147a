import numpy as np

from stress_strength import Margin, Range


class GeneralizedExponential(Margin):
    name = "genexp"
    parameters = {"alpha": Range(0), "rate": Range(0)}

    def cdf(self, x):
        return np.exp(self.alpha * self._log_base(x))

    def log_density(self, x):
        power = (self.alpha - 1) * self._log_base(x)
        return np.log(self.alpha * self.rate) - self.rate * x + power

    def _log_base(self, x):
        return np.log1p(-np.exp(-self.rate * x))

    @classmethod
    def starting_values(cls, x):
        """Optional. For a large alpha, the standard deviation is near 1.28 / rate."""
        return {"rate": 1.28 / x.std()}
