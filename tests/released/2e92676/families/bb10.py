import numpy as np

from stress_strength import Copula, Range


class BB10(Copula):
    name = "bb10"
    parameters = {"theta": Range(0, search=(0.01, 10)), "delta": Range(0, 1, closed="both")}

    def cdf(self, u, v):
        t, d = self.theta, self.delta
        return u * v * (1 - d * (1 - u**t) * (1 - v**t)) ** (-1 / t)

    def log_density(self, u, v):
        t, d = self.theta, self.delta
        product = d * (1 - u**t) * (1 - v**t)
        numerator = (1 - d) * (1 - product) + d * (1 + t) * (u * v) ** t
        return np.log(numerator) - (1 / t + 2) * np.log1p(-product)
