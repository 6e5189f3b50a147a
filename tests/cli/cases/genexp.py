import numpy as np

from stress_strength import Margin, Range


class GenExp(Margin):
    name = "genexp"
    parameters = {"alpha": Range(0), "rate": Range(0)}

    def cdf(self, x):
        return (1 - np.exp(-self.rate * x)) ** self.alpha

    def log_density(self, x):
        return (
            np.log(self.alpha * self.rate)
            - self.rate * x
            + (self.alpha - 1) * np.log(1 - np.exp(-self.rate * x))
        )
