"""Plackett's copula as a user would write it: the textbook's CDF and density, and nothing else."""

from typing import Any

import numpy as np

from stress_strength import Copula, Range


class UsersPlackett(Copula):
    name = "users-plackett"
    parameters = {"theta": Range(0, np.inf, search=(0.01, 100))}

    def cdf(self, u: Any, v: Any) -> Any:
        theta = self.theta
        total = 1 + (theta - 1) * (u + v)
        return (total - np.sqrt(total**2 - 4 * theta * (theta - 1) * u * v)) / (2 * (theta - 1))

    def log_density(self, u: Any, v: Any) -> Any:
        theta = self.theta
        square = (1 + (theta - 1) * (u + v)) ** 2 - 4 * theta * (theta - 1) * u * v
        return np.log(theta * (1 + (theta - 1) * (u + v - 2 * u * v))) - 1.5 * np.log(square)
