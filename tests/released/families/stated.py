"""Families that state each of the optional parts that the release's manual offers."""

import numpy as np
from scipy.special import expit, log_expit

from stress_strength import Copula, Margin, Range


class Morgenstern(Copula):
    name = "morgenstern"
    parameters = {"theta": Range(-1, 1, closed="both", search=(-0.9, 0.95))}

    def cdf(self, u, v):
        return u * v * (1 + self.theta * (1 - u) * (1 - v))

    def log_density(self, u, v):
        return np.log1p(self.theta * (1 - 2 * u) * (1 - 2 * v))

    def conditional_cdf(self, v, given):
        return v * (1 + self.theta * (1 - 2 * given) * (1 - v))

    def conditional_quantile(self, probability, given):
        tilt = self.theta * (1 - 2 * given)
        return 2 * probability / (1 + tilt + np.sqrt((1 + tilt) ** 2 - 4 * tilt * probability))

    def tau(self):
        return 2 * self.theta / 9

    @classmethod
    def from_tau(cls, tau):
        return cls(np.clip(4.5 * np.asarray(tau), -0.9, 0.95))

    @classmethod
    def independence(cls):
        return 0.0


class Lopsided(Copula):
    """It has no parameter, and is not exchangeable."""

    name = "lopsided"
    parameters = {}

    def cdf(self, u, v):
        return u * v + 0.5 * u**2 * (1 - u) * v * (1 - v)

    def log_density(self, u, v):
        return np.log1p(0.5 * u * (2 - 3 * u) * (1 - 2 * v))


class TextbookClayton(Copula):
    """Its formulas are 0/0 at independence."""

    name = "textbook-clayton"
    parameters = {"theta": Range(0, closed="lower")}

    def cdf(self, u, v):
        return (u**-self.theta + v**-self.theta - 1) ** (-1 / self.theta)

    def log_density(self, u, v):
        t = self.theta
        return np.log1p(t) - (1 + t) * np.log(u * v) - (2 + 1 / t) * np.log(u**-t + v**-t - 1)


class WholeLine(Margin):
    name = "whole-line"
    parameters = {"centre": Range(), "width": Range(0)}
    positive = False

    def cdf(self, x):
        return expit((x - self.centre) / self.width)

    def log_density(self, x):
        z = (x - self.centre) / self.width
        return log_expit(z) + log_expit(-z) - np.log(self.width)
