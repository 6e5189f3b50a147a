"""Turn a design into the truth that is drawn from, and the plan of its test."""

import numpy as np
from scipy.special import ndtr

from stress_strength.copulas import find_copula
from stress_strength.families import POSITIVE, REAL, Range
from stress_strength.margins import Lognormal, Margin, Normal, margin_families
from stress_strength.models.pair import PAIR, FixedLoad, Pair
from stress_strength.models.plan import Gauge, Plan, Series
from stress_strength.models.system import System, system_plan
from stress_strength.numerics.arrays import Array
from stress_strength.replication.unknown_model.designs import Design


class TwoNormals(Margin):
    """A normal population of which the share `share` comes from another normal."""

    name = "two-normals"
    parameters = {"mu": REAL, "sigma": POSITIVE, "share": Range(0, 1), "at": REAL, "sd": POSITIVE}
    positive = False

    def cdf(self, x: Array) -> Array:
        """The mixture's distribution function."""
        main, rest = ndtr((x - self.mu) / self.sigma), ndtr((x - self.at) / self.sd)
        return (1 - self.share) * main + self.share * rest

    def log_density(self, x: Array) -> Array:
        """The logarithm of the mixture's density."""
        main, rest = Normal(self.mu, self.sigma).pdf(x), Normal(self.at, self.sd).pdf(x)
        return np.log((1 - self.share) * main + self.share * rest)


def truth_of(design: Design) -> Pair | System:
    """The distribution, with its parameters."""
    strength, stress = _margin(**design["strength"]), _margin(**design["stress"])
    parameters = dict(design["copula"])
    copula = find_copula(parameters.pop("family"))(**parameters)
    if design["layout"] != "system":
        return Pair(strength, stress, copula)
    return System(strength, _margin(**design["second"]), stress, copula, design["s"], design["k"])


def plan_of(design: Design) -> Plan:
    """Unpaired samples have n strengths and 2n stresses."""
    n, layout = design["n"], design["layout"]
    if layout == "system":
        return system_plan(n, design["k"], ("x1", "x2"))
    gauges = {"strength": Gauge(highest=design["limit"])} if "limit" in design else {}
    first = Series(PAIR if layout == "paired" else PAIR[:1], np.arange(n), gauges)
    return Plan(
        (first, Series(PAIR[1:], np.arange(n, 3 * n))) if layout == "unpaired" else (first,)
    )


def _margin(family: str, **parameters: float) -> Margin:
    if family == "lognormal":
        return Lognormal(np.log(parameters["median"]), parameters["sigma"])
    families = margin_families() | {own.name: own for own in (TwoNormals, FixedLoad)}
    return families[family](**parameters)
