"""The Ali–Mikhail–Haq copula, as a user would state it: with only its CDF and its density."""

import numpy as np

from stress_strength import Copula, Range


class AliMikhailHaq(Copula):
    name = "amh"
    parameters = {"theta": Range(-1, 1, closed="lower")}

    def cdf(self, u: np.ndarray, v: np.ndarray) -> np.ndarray:
        return u * v / (1 - self.theta * (1 - u) * (1 - v))

    def log_density(self, u: np.ndarray, v: np.ndarray) -> np.ndarray:
        theta, both = self.theta, (1 - u) * (1 - v)
        numerator = 1 + theta * ((1 + u) * (1 + v) - 3) + theta**2 * both
        return np.log(numerator) - 3 * np.log1p(-theta * both)
