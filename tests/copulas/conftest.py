"""Families as users write them: the textbook's formulas, with no care for rounding."""

import re
from math import inf
from pathlib import Path

import numpy as np
import pytest

from stress_strength.copulas import Copula
from stress_strength.families import Range

# One mechanism rotates every family, so quick tests rotate only Clayton's. Student's t is
# costly, and so is the check that fits both models.
_SLOW_CASES = re.compile(r"(?<!\[clayton)-(90|180|270)\b|\[student\b|recovery of theta")


def pytest_itemcollected(item):
    if item.path.parent == Path(__file__).parent and _SLOW_CASES.search(item.name):
        item.add_marker(pytest.mark.slow)


def pytest_runtest_setup(item):
    if (
        item.get_closest_marker("long_double")
        and np.finfo(np.longdouble).eps == np.finfo(float).eps
    ):
        pytest.skip("this formula fails in floats, and np.longdouble is no wider on this platform")


class AliMikhailHaq(Copula):
    name = "amh"
    parameters = {"theta": Range(-1, 1, closed="lower")}

    def cdf(self, u, v):
        return u * v / (1 - self.theta * (1 - u) * (1 - v))

    def log_density(self, u, v):
        theta, both = self.theta, (1 - u) * (1 - v)
        numerator = 1 + theta * ((1 + u) * (1 + v) - 3) + theta**2 * both
        return np.log(numerator) - 3 * np.log(1 - theta * both)


class PlainClayton(Copula):
    """0/0 at θ = 0, and u^−θ overflows at large θ."""

    name = "plain-clayton"
    parameters = {"theta": Range(0, inf, closed="lower")}

    def cdf(self, u, v):
        return (u**-self.theta + v**-self.theta - 1) ** (-1 / self.theta)

    def log_density(self, u, v):
        theta = self.theta
        total = u**-theta + v**-theta - 1
        return np.log1p(theta) - (1 + theta) * np.log(u * v) - (2 + 1 / theta) * np.log(total)


class PlainGumbel(Copula):
    """Its density calls its own CDF."""

    name = "plain-gumbel"
    parameters = {"theta": Range(1, inf, closed="lower")}

    def cdf(self, u, v):
        return np.exp(-self.norm(-np.log(u), -np.log(v)))

    def norm(self, x, y):
        return (x**self.theta + y**self.theta) ** (1 / self.theta)

    def log_density(self, u, v):
        x, y, shape = -np.log(u), -np.log(v), self.theta - 1
        norm = self.norm(x, y)
        lift = np.log(self.cdf(u, v)) + x + y
        return lift + shape * np.log(x * y / norm**2) + np.log1p(shape / norm)


class PlainFrank(Copula):
    """Cancels near u = 0, and ever more towards (1, 1) as θ grows."""

    name = "plain-frank"
    parameters = {"theta": Range()}

    def cdf(self, u, v):
        a, b, whole = (np.exp(-self.theta * t) - 1 for t in (u, v, 1))
        return -np.log(1 + a * b / whole) / self.theta

    def log_density(self, u, v):
        a, b, whole = (np.exp(-self.theta * t) - 1 for t in (u, v, 1))
        return np.log(-self.theta * whole / (whole + a * b) ** 2) - self.theta * (u + v)


class Plackett(Copula):
    """0/0 at θ = 1, in the middle of a range that is open at both ends."""

    name = "plain-plackett"
    parameters = {"theta": Range(0, inf, search=(0.01, 100))}

    def cdf(self, u, v):
        theta = self.theta
        total = 1 + (theta - 1) * (u + v)
        return (total - np.sqrt(total**2 - 4 * theta * (theta - 1) * u * v)) / (2 * (theta - 1))

    def log_density(self, u, v):
        theta = self.theta
        root = (1 + (theta - 1) * (u + v)) ** 2 - 4 * theta * (theta - 1) * u * v
        return np.log(theta * (1 + (theta - 1) * (u + v - 2 * u * v))) - 1.5 * np.log(root)


class Lopsided(Copula):
    """Not exchangeable."""

    name = "lopsided"
    parameters = {"theta": Range(-1, 1, closed="both")}

    def cdf(self, u, v):
        return u * v + self.theta * u**2 * (1 - u) * v * (1 - v)

    def log_density(self, u, v):
        return np.log1p(self.theta * (2 * u - 3 * u**2) * (1 - 2 * v))


@pytest.fixture(scope="session")
def user_families():
    families = AliMikhailHaq, PlainClayton, PlainGumbel, PlainFrank, Plackett, Lopsided
    return {family.name: family for family in families}
