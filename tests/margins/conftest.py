"""Margins as users write them: plain formulas, with no care for the tails."""

from types import SimpleNamespace

import numpy as np
import pytest
from scipy.special import ndtr

from stress_strength import Margin, Range


class GenExp(Margin):
    name = "genexp"
    parameters = {"alpha": Range(0), "rate": Range(0)}

    def cdf(self, x):
        return (1 - np.exp(-self.rate * x)) ** self.alpha

    def log_density(self, x):
        power = (self.alpha - 1) * np.log(1 - np.exp(-self.rate * x))
        return np.log(self.alpha * self.rate) - self.rate * x + power


class Burr(Margin):
    name = "burr"
    parameters = {"c": Range(0), "k": Range(0), "scale": Range(0)}

    def cdf(self, x):
        return 1 - (1 + (x / self.scale) ** self.c) ** -self.k

    def log_density(self, x):
        z = x / self.scale
        power = (self.c - 1) * np.log(z) - (self.k + 1) * np.log1p(z**self.c)
        return np.log(self.c * self.k / self.scale) + power


class Bell(Margin):
    """Its parameters have the names of two derived quantities."""

    name = "bell"
    parameters = {"mean": Range(), "sd": Range(0)}
    positive = False

    def cdf(self, x):
        return ndtr((x - self.mean) / self.sd)

    def log_density(self, x):
        return -(((x - self.mean) / self.sd) ** 2) / 2 - np.log(self.sd * np.sqrt(2 * np.pi))


class Shifted(Margin):
    """Its formulas are NaN below the threshold."""

    name = "shifted-lognormal"
    parameters = {"mu": Range(), "sigma": Range(0), "threshold": Range()}
    positive = False
    moving_support = True

    def support(self):
        return self.threshold, np.inf

    def cdf(self, x):
        return ndtr((np.log(x - self.threshold) - self.mu) / self.sigma)

    def log_density(self, x):
        z = (np.log(x - self.threshold) - self.mu) / self.sigma
        return -(z**2) / 2 - np.log((x - self.threshold) * self.sigma * np.sqrt(2 * np.pi))


class Slipped(GenExp):
    """The CDF takes the rate for a scale."""

    name = "slipped"

    def cdf(self, x):
        return (1 - np.exp(-x / self.rate)) ** self.alpha


@pytest.fixture(scope="session")
def own():
    return SimpleNamespace(GenExp=GenExp, Burr=Burr, Bell=Bell, Shifted=Shifted, Slipped=Slipped)
