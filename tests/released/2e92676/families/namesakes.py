"""A user's families, under names that a later release may give to families of its own.

Each has other parameters than the usual ones, so that a result shows whose family was used.
"""

import numpy as np

from stress_strength import Copula, Margin, Range


class Plackett(Copula):
    name = "plackett"
    parameters = {"odds": Range(0, search=(0.01, 200))}

    def cdf(self, u, v):
        total, root = self._terms(u, v)
        return 2 * self.odds * u * v / (total + root)

    def log_density(self, u, v):
        numerator = self.odds * (1 + (self.odds - 1) * (u + v - 2 * u * v))
        return np.log(numerator) - 3 * np.log(self._terms(u, v)[1])

    def _terms(self, u, v):
        total = 1 + (self.odds - 1) * (u + v)
        return total, np.sqrt(total**2 - 4 * self.odds * (self.odds - 1) * u * v)


class FGM(Copula):
    name = "fgm"
    parameters = {"tilt": Range(-1, 1, closed="both")}

    def cdf(self, u, v):
        return u * v * (1 + self.tilt * (1 - u) * (1 - v))

    def log_density(self, u, v):
        return np.log1p(self.tilt * (1 - 2 * u) * (1 - 2 * v))


class Kumaraswamy(Margin):
    name = "kumaraswamy"
    parameters = {"p": Range(0), "q": Range(0)}

    def cdf(self, x):
        return -np.expm1(self.q * np.log1p(-(x**self.p)))

    def log_density(self, x):
        tail = (self.q - 1) * np.log1p(-(x**self.p))
        return np.log(self.p * self.q) + (self.p - 1) * np.log(x) + tail

    def support(self):
        return 0.0, 1.0
