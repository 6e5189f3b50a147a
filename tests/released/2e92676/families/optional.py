"""Margins that state each of the optional parts that the release's manual added."""

import numpy as np

from stress_strength import Margin, Range


class ShiftedRayleigh(Margin):
    name = "shifted-rayleigh"
    parameters = {"threshold": Range(), "width": Range(0)}
    positive = False
    moving_support = True

    def cdf(self, x):
        return -np.expm1(-(((x - self.threshold) / self.width) ** 2))

    def log_density(self, x):
        z = (x - self.threshold) / self.width
        return np.log(2 * z / self.width) - z**2

    def support(self):
        return self.threshold, np.inf

    def moments(self):
        mean = self.threshold + self.width * np.sqrt(np.pi) / 2
        return mean, self.width * np.sqrt(1 - np.pi / 4)

    @classmethod
    def starting_values(cls, x):
        return {"threshold": x.min() - x.std(), "width": 2 * x.std()}


class Rayleigh(Margin):
    """Its two formulas take t = log x, and give log H and the log density of t."""

    name = "rayleigh"
    parameters = {"width": Range(0)}

    def log_cumulative_hazard_at(self, t):
        return 2 * (t - np.log(self.width))

    def log_density_at(self, t):
        log_cumulative_hazard = self.log_cumulative_hazard_at(t)
        return np.log(2) + log_cumulative_hazard - np.exp(log_cumulative_hazard)
