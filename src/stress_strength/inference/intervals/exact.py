"""Exact bounds, where a variable or its logarithm has just a location and a scale.

The distance from the fitted location to a true quantile, in fitted scales, is then a pivot. Solving
its law for the distance gives a tolerance bound, and solving it for the quantile's probability
gives a bound for R against a fixed load.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np
from scipy.special import chdtri, gammainc, logsumexp, nctdtr, nctdtrit, ndtr, ndtri, softmax

from stress_strength.margins import Lognormal, Normal, Weibull
from stress_strength.models.coordinates import Constrained
from stress_strength.models.model import Model
from stress_strength.models.pair import FixedLoad
from stress_strength.models.sample import Sample
from stress_strength.numerics.arrays import Array, row_dot, row_sum

# In standard errors of the log scale. The Weibull's integrand has a long tail on the left.
_NODES = np.linspace(-14, 7, 64)
_MOST_ROWS = 5000


class Pivot(ABC):
    """For a batch of fits of a model that estimates one margin."""

    def __init__(self, model: Model, sample: Sample, point: Array) -> None:
        self.model, self.sample = model, sample
        self.fitted = model.at(point).margins[model.margins[0]]

    @classmethod
    def applies(cls, model: Model, sample: Sample) -> bool:
        """The margin's parameters must be free, and its rows independent and not truncated."""
        part, *others = (model.parts[name] for name in model.margins)
        simple = not (others or sample.is_truncated) and sample.groups is None
        return simple and not isinstance(part, Constrained) and cls._suits(part.family, sample)

    @classmethod
    def bounds_reliability(cls, model: Model, sample: Sample) -> bool:
        """Whether it applies, and the other variable is a fixed value in the margin's range."""
        fixed = next(iter(model.known.values()), None)
        if not (isinstance(fixed, FixedLoad) and cls.applies(model, sample)):
            return False
        return bool(fixed.load > 0 or not model.parts[model.margins[0]].family.positive)

    def reliability(self, tail: float) -> Array:
        """The bound for R that has the probability `tail` below it. NaN where SciPy has none."""
        [(part, fixed)] = self.model.known.items()
        return self._chance(self.fitted.coordinate(fixed.load), part == "stress", tail)

    @staticmethod
    @abstractmethod
    def _suits(family: type, sample: Sample) -> bool: ...

    @abstractmethod
    def _chance(self, coordinate: Array, above: bool, tail: float) -> Array:
        """The bound for the chance of a value `above` this coordinate, or else below it."""

    @abstractmethod
    def quantile(self, probability: float, tail: float) -> Array:
        """The bound, with the probability `tail` below it, for a quantile of the margin."""


class NormalPivot(Pivot):
    """For a complete normal or lognormal sample, as in the tables of tolerance factors.

    If Φ(z) of the values exceed y, then √n (x̄ − y) / s has the noncentral t distribution with
    n − 1 degrees of freedom and the noncentrality √n z.
    """

    @staticmethod
    def _suits(family: type, sample: Sample) -> bool:
        return family in (Normal, Lognormal) and not sample.is_censored

    def quantile(self, probability: float, tail: float) -> Array:
        n = self.sample.size
        factor = nctdtrit(n - 1, -np.sqrt(n) * ndtri(probability), 1 - tail) / np.sqrt(n - 1)
        return np.ravel(self.fitted.value(self.fitted.mu - factor * self.fitted.sigma))

    def _chance(self, coordinate: Array, above: bool, tail: float) -> Array:
        from scipy.optimize.elementwise import find_root  # This is slow to import.

        n, side = self.sample.size, 1 if above else -1
        distance = side * (self.fitted.mu - coordinate) / self.fitted.sigma
        t = np.sqrt(n - 1) * np.ravel(distance)  # The fitted σ has the divisor n.

        # The root is the `tail` quantile of t S + Z, where S² is χ² over its degrees of freedom
        # and Z is normal. Bonferroni's inequality brackets it, clear of where nctdtr is NaN.
        def sum_of_quantiles(p: float) -> Array:
            s = np.sqrt(chdtri(n - 1, np.where(t < 0, p, 1 - p)) / (n - 1))
            return t * s + ndtri(p)

        bracket = sum_of_quantiles(tail / 2), sum_of_quantiles((1 + tail) / 2)
        found = find_root(lambda shift, t: nctdtr(n - 1, shift, t) - (1 - tail), bracket, args=(t,))
        return np.where(found.success, ndtr(found.x / np.sqrt(n)), np.nan)


class WeibullPivot(Pivot):
    """Lawless's (1975) conditional method, for a complete, Type II or progressive Weibull test.

    Let aᵢ be the log cumulative hazards under the fit, and z the true shape over the fitted
    one. Given the aᵢ, and r failures, z has a density in proportion to
    z^(r − 2) exp(z Σ aᵢ) / (Σ* exp(z aᵢ))^r, where Σ is over the failures and Σ* over all units.
    Where the fitted log hazard is η, the true one is below w with the mean chance
    P(r, exp(w − z η) Σ* exp(z aᵢ)), for the incomplete gamma function P.
    """

    def __init__(self, model: Model, sample: Sample, point: Array) -> None:
        super().__init__(model, sample, point)
        [block] = sample.blocks
        lower, upper = next(iter(block.values.values())).on_scale(logarithmic=True).ends
        residuals, failed = self.fitted.log_cumulative_hazard_at(lower), lower == upper
        self.failures = r = row_sum(block.weights * failed)[:, None]
        log_z = _NODES * 0.8 / np.sqrt(r - 1)
        self.z = np.exp(log_z)
        self.log_sums = np.column_stack(
            [logsumexp(z[:, None] * residuals, 1, block.weights) for z in self.z.T]
        )
        total = row_dot(block.weights * failed, residuals)[:, None]
        self.weights = softmax((r - 1) * log_z + self.z * total - r * self.log_sums, axis=1)

    @staticmethod
    def _suits(family: type, sample: Sample) -> bool:
        """Every unit failed, or was withdrawn when another failed, and there are some failures."""
        if family is not Weibull or sample.width > _MOST_ROWS:
            return False
        lower, upper = sample[sample.variables[0]].ends
        failed = lower == upper
        if sample.plan is not None and any(series.gauges for series in sample.plan.series):
            return False
        withdrawn = (upper == np.inf) & np.isin(lower, lower[failed])
        return bool((failed | withdrawn).all() and failed.sum(axis=1).min() >= 3)

    def _below(self, true: Array, fitted: Array) -> Array:
        hazards = np.exp(true - self.z * fitted + self.log_sums)
        return row_dot(self.weights, gammainc(self.failures, hazards))[:, None]

    def quantile(self, probability: float, tail: float) -> Array:
        true = np.log(-np.log1p(-probability))
        eta = self._root(lambda fitted: 1 - tail - self._below(true, fitted))
        return np.ravel(self.fitted.value(self.fitted.coordinate_at(eta)))

    def _chance(self, coordinate: Array, above: bool, tail: float) -> Array:
        fitted, wanted = (
            self.fitted.log_cumulative_hazard_at(coordinate),
            1 - tail if above else tail,
        )
        hazard = np.exp(np.ravel(self._root(lambda true: self._below(true, fitted) - wanted)))
        return np.exp(-hazard) if above else -np.expm1(-hazard)

    def _root(self, rising: Callable[[Array], Array]) -> Array:
        """By bisection, over all log hazards that a float can tell from ±∞."""
        middle, half = np.zeros_like(self.failures), 8.0
        for _ in range(40):
            half /= 2
            middle += np.where(rising(np.sinh(middle)) < 0, half, -half)
        return np.sinh(middle)


PIVOTS = (NormalPivot, WeibullPivot)
