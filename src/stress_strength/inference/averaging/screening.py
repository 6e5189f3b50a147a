"""A quick AIC for each candidate model and each sample of a batch.

There are some hundreds of candidates, but they have few different parts. Each margin is fitted
once, and hopeless margins are dropped. Each copula is fitted once, under a sample's best margins,
and is then scored under the other margins with those parameters.
"""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from stress_strength.copulas import Copula, Frank, Independence
from stress_strength.inference.averaging.candidates import Candidates
from stress_strength.inference.estimators.choose import estimator_for
from stress_strength.inference.estimators.two_step import TwoStep
from stress_strength.models.coordinates import Coordinates
from stress_strength.models.likelihood import Likelihood
from stress_strength.models.model import COPULA, Model
from stress_strength.models.sample import MINIMUM, Sample
from stress_strength.numerics.arrays import Array
from stress_strength.text.progress import working

# In AIC. Margins this far behind the best have less than a thousandth of its weight.
_HOPELESS = 14.0
# A family whose τ goes no further than this past 0 has no dependence of that sign to offer.
_NO_DEPENDENCE = 1e-4


class Screened(NamedTuple):
    """A point near the model's estimate and the AIC there, which is infinite if it is out."""

    model: Model
    point: Array
    aic: Array


def screen(candidates: Candidates, sample: Sample) -> tuple[list[Screened], list[str]]:
    """The candidates in the running for some sample, and the parts whose fit failed for some."""
    with np.errstate(all="ignore"):
        screening = _Screening(candidates, sample)
        return list(screening.models()), list(dict.fromkeys(screening.failed))


class _Screening:
    def __init__(self, candidates: Candidates, sample: Sample) -> None:
        self.candidates, self.sample = candidates, sample
        self.failed: list[str] = []
        self._factors: dict[Hashable, tuple[Array, Array]] = {}
        self.independent = [self._by_factors(each(Independence)) for each in candidates.choices]
        aic = np.array([each.aic for each in self.independent])
        self.plausible = aic < aic.min(axis=0) + _HOPELESS
        self.is_best = self.plausible & (np.arange(len(aic))[:, None] == aic.argmin(axis=0))

    def models(self) -> Iterator[Screened]:
        copulas = [family for family in self.candidates.copulas if family is not Independence]
        if Independence in self.candidates.copulas:
            for each, plausible in zip(self.independent, self.plausible, strict=True):
                yield each._replace(aic=np.where(plausible, each.aic, np.inf))
        if MINIMUM in self.sample.variables:
            yield from self._of_minima(copulas)
        elif copulas:
            yield from self._of_both(copulas)

    def _of_minima(self, copulas: list[type[Copula]]) -> Iterator[Screened]:
        """Minima show neither the margins alone nor the sign, which is taken to be positive."""
        families = [family for family in copulas if self._suits(family, np.ones(1))[0]]
        numbers = np.flatnonzero(self.plausible.any(axis=1)).tolist()
        with working("Trying each model", len(families) * len(numbers)) as advance:
            for family, number in product(families, numbers):
                found = self._by_factors(self.candidates.choices[number](family))
                advance(1)
                yield found._replace(aic=np.where(self.plausible[number], found.aic, np.inf))

    def _of_both(self, copulas: list[type[Copula]]) -> Iterator[Screened]:
        # Of the families, Frank's follows the ranks best, and unlike them it allows for censoring.
        frank = self._under_the_best(Frank, np.ones(len(self.sample), bool))
        tau = np.ravel(Coordinates(Frank).member(frank).tau())
        fitted = {
            family: frank if family is Frank else self._under_the_best(family, suits)
            for family in copulas
            if (suits := self._suits(family, tau)).any()
        }
        for number in np.flatnonzero(self.plausible.any(axis=1)).tolist():
            alone, rows = self.independent[number], np.flatnonzero(self.plausible[number])
            likelihood = Likelihood(alone.model, self.sample.take(rows))
            criterion = likelihood.given_margins(alone.point[rows])
            without = criterion(Independence(), np.arange(len(rows)))
            for family, own in fitted.items():
                model, aic = self.candidates.choices[number](family), np.full(len(own), np.inf)
                if (tried := np.flatnonzero(~np.isnan(own[rows]).any(axis=1))).size:
                    chosen = rows[tried]
                    change = criterion(model.parts[COPULA].member(own[chosen]), tried)
                    aic[chosen] = alone.aic[chosen] + 2 * (change - without[tried] + own.shape[1])
                    point = model.join(alone.model.split(alone.point) | {COPULA: own})
                    yield Screened(model, point, np.where(np.isfinite(aic), aic, np.inf))

    def _suits(self, family: type[Copula], tau: Array) -> Array:
        if not (self.candidates.by_sign and family.parameters):
            return np.ones(len(tau), bool)
        lowest, highest = family.tau_range()
        return np.where(tau < 0, -lowest, highest) > _NO_DEPENDENCE

    def _under_the_best(self, family: type[Copula], wanted: Array) -> Array:
        """The copula's coordinates under each sample's best margins, or NaN."""
        found = np.full((len(self.sample), len(family.parameters)), np.nan)
        for number in np.flatnonzero((self.is_best & wanted).any(axis=1)).tolist():
            alone, rows = self.independent[number], np.flatnonzero(self.is_best[number] & wanted)
            model = self.candidates.choices[number](family)
            point = model.join(alone.model.split(alone.point[rows]) | {COPULA: found[rows]})
            fit = TwoStep(model).fit_copula(point, self.sample.take(rows), None)
            found[rows] = np.where(fit.converged[:, None], fit.point, np.nan)
            if family in self.candidates.copulas and not fit.converged.all():
                self.failed.append(f"{family.name} copula")
        return found

    def _by_factors(self, model: Model) -> Screened:
        """Maximise a likelihood that falls into factors, each of which other models share."""
        point = np.zeros((len(self.sample), len(model.estimated)))
        loglik = np.zeros(len(self.sample))
        for factor, sample in _factors(model, self.sample):
            key = tuple(factor.parts.items()), factor.estimated
            if key not in self._factors:
                fit = estimator_for(factor, sample).fit(sample)
                value = Likelihood(factor, sample).of_the_values(fit.point)
                usable = fit.converged & np.isfinite(value)
                self._factors[key] = fit.point, np.where(usable, value, -np.inf)
                if not usable.all():
                    self.failed.append(in_words(factor))
            own, value = self._factors[key]
            point[:, [model.estimated.index(name) for name in factor.estimated]] = own
            loglik = loglik + value
        return Screened(model, point, 2 * len(model.estimated) - 2 * loglik)


def in_words(model: Model) -> str:
    """Such as "normal strength, gamma stress, frank copula"."""
    names = {name: part.family.name for name, part in model.parts.items() if name != "x2"}
    if model.has_separate_shape:
        names["stress"] = "separately shaped weibull"
    if model.parts[COPULA].family is Independence:
        del names[COPULA]
    return ", ".join(f"{family} {part.replace('x1', 'elements')}" for part, family in names.items())


def _factors(model: Model, sample: Sample) -> Iterator[tuple[Model, Sample]]:
    """For a model without dependence, or for minima, which are independent of their stress."""
    groups = model.tied_groups(model.margins)
    if MINIMUM not in sample.variables:
        yield from ((model.only(*group), sample.marginal(*group)) for group in groups)
    elif ("stress",) in groups:
        parts = {name: part for name, part in model.parts.items() if name != "stress"}
        yield replace(model, parts=parts, rules={}, derived={}), sample.marginal(MINIMUM)
        yield model.only("stress"), sample.marginal("stress")
    else:
        yield model, sample
