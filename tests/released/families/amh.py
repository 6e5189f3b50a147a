import numpy as np

from stress_strength import Copula, Range


class AliMikhailHaq(Copula):
    name = "amh"
    parameters = {"theta": Range(-1, 1, closed="both")}

    def cdf(self, u, v):
        return u * v / self._denominator(u, v)

    def log_density(self, u, v):
        t = self.theta
        numerator = (1 - t) ** 2 + t * (1 - t) * (u + v) + t * (1 + t) * u * v
        return np.log(numerator) - 3 * np.log(self._denominator(u, v))

    def _denominator(self, u, v):
        """1 − θ(1 − u)(1 − v), in a form that does not cancel at θ = 1."""
        return 1 - self.theta + self.theta * (u + v - u * v)
