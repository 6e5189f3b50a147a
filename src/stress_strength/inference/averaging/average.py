"""R averaged over candidate models, for a batch of samples."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import expit, stdtr, stdtrit

from stress_strength.copulas import Independence
from stress_strength.data.requirements import check_failures
from stress_strength.errors import Caveat, FitError
from stress_strength.inference.averaging.candidates import Candidates
from stress_strength.inference.averaging.screening import Screened, in_words, screen
from stress_strength.inference.caveats.margins import lost_formulas
from stress_strength.inference.estimators.choose import estimator_for
from stress_strength.inference.estimators.estimator import maximise
from stress_strength.inference.estimators.two_step import TwoStep
from stress_strength.inference.intervals.kinds import (
    Intervals,
    recommended,
    usual_kind,
    within_range,
)
from stress_strength.inference.problem import Problem
from stress_strength.models.likelihood import Likelihood
from stress_strength.models.model import COPULA
from stress_strength.models.sample import MINIMUM, Sample
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.newton import Minimum
from stress_strength.numerics.quadrature import RESOLUTION
from stress_strength.text.progress import working
from stress_strength.text.sentences import first_of

# Models get an interval, best first, until they hold this share of the weight or are this many.
_WEIGHT_KEPT, _MOST_MODELS = 0.99, 40
# The best AIC among hundreds is partly luck, so a model's distance from it counts only half.
_HANDICAP = 0.5
# In units of the models' median error. Next to a limit of its copula, such as independence, a
# model's log odds can be very steep over a tiny range, and the delta method's error then absurd.
_MOST_ERROR = 3.0
# The lowest bound is sought among this many models: those whose rough bounds are the lowest.
_MOST_SEARCHED = 3
# On the scale of the average, R is 0 or 1 in a float beyond this. Bisection ends within 1e-12.
_FARTHEST, _HALVINGS = 7.0, 43


class Member(NamedTuple):
    """One model's fits to the samples `rows`. The AIC is infinite where a fit failed.

    `error` is the jackknife's standard error of R's `log_odds`. Unlike the likelihood's own, it
    holds for a model that is wrong, as all but one of the candidates must be.
    """

    intervals: Intervals
    rows: Array
    aic: Array
    log_odds: Array
    error: Array


class Average(NamedTuple):
    """The members' numbers as (samples, models), with an infinite AIC for a model that is out.

    `freedom` is that of the t distribution: one less than the number of independent units.
    """

    aic: Array
    log_odds: Array
    error: Array
    freedom: int
    members: Sequence[Member] = ()

    @classmethod
    def of(cls, members: Iterable[Member], sample: Sample) -> "Average":
        """A column for each member, in their order."""
        absent, columns = np.array([[np.inf], [0], [1]]), []
        for member in (members := list(members)):
            columns.append(column := np.tile(absent, len(sample)))
            numbers = member.aic, member.log_odds, member.error
            column[:, member.rows] = np.where(np.isfinite(member.aic), numbers, absent)
        aic, log_odds, error = np.stack(columns or [np.tile(absent, len(sample))], axis=-1)
        return cls(aic, log_odds, error, int(sample.clusters()[1].sum()) - 1, members)

    @property
    def weights(self) -> Array:
        """Akaike's weights."""
        return akaike_weights(self.aic)

    @property
    def estimate(self) -> Array:
        """The log odds of R: the median of the weighted models. NaN if no model has a fit."""
        return _expanded(self._quantile(0.5))

    def bound(self, tail: float) -> Array:
        """The bound for R that has the probability `tail` below it.

        Many like candidates can outvote a true model whose tail is heavier than theirs. So a lower
        bound is the lowest of the plausible models' own, whatever their weights.

        An upper bound is where the models' weighted tail areas add up to `tail` (Turek and
        Fletcher, 2012). It also reaches as far as any model does with what its AIC leaves of the
        deviance, as in the envelope of Dauncey et al. (2015).
        """
        if tail < 0.5:
            lowest = np.fmin.reduce(self.own_bounds(tail, _MOST_SEARCHED), axis=1)
            return np.minimum(lowest, expit(self.estimate))
        centre, error = self._compressed
        with np.errstate(invalid="ignore"):
            behind = self.aic - self.aic.min(axis=1, keepdims=True)
            reach = np.sqrt(stdtrit(self.freedom, tail) ** 2 - _HANDICAP * behind)
        farthest = np.fmax.reduce(centre + reach * error, axis=1)
        return _resolved(np.fmax(self._quantile(tail), farthest), tail)

    def own_bounds(self, tail: float, most: int | None = None) -> Array:
        """Each model's own bound, or NaN where it is out or not among the `most` lowest.

        It is the one that a fit of that model has, unless that is by the delta method. Far in a
        tail such a bound can fall to 0, so it is taken on the scale of the average instead.
        """
        centre, error = self._compressed
        bounds = _resolved(centre + stdtrit(self.freedom, tail) * error, tail)
        bounds[np.isinf(self.aic)] = np.nan
        ranks = bounds.argsort(axis=1).argsort(axis=1)
        for column, member in enumerate(self.members):
            fits, rows = member.intervals, member.rows
            name = recommended(fits.estimator, fits.sample)
            if name is None or name == usual_kind(fits.estimator.model, fits.sample):
                continue
            wanted = np.isfinite(member.aic) & (ranks[rows, column] < (most or len(self.members)))
            bounds[rows[~wanted], column] = np.nan
            if wanted.any():
                own = fits if wanted.all() else fits.take(np.flatnonzero(wanted))
                found = within_range(own.estimator.model, own.default_bound(name, tail), tail)
                bounds[rows[wanted], column] = found[:, -1]
        return bounds

    @property
    def _compressed(self) -> tuple[Array, Array]:
        """The estimates and errors on the scale arsinh(log odds / 2), where they are near normal.

        Far in a tail the error of the log odds grows with their size. A symmetric interval for log
        odds of 60 ± 40 would reach below 0, and so put R anywhere from 0 to 1.
        """
        error = self.error / np.hypot(2, self.log_odds)
        usual = np.ma.median(np.ma.masked_where(np.isinf(self.aic), error), axis=1).filled(1.0)
        return np.arcsinh(self.log_odds / 2), np.minimum(error, _MOST_ERROR * usual[:, None])

    def _quantile(self, tail: float) -> Array:
        weights = self.weights
        # Most models have no weight for most samples.
        rows, _ = used = np.nonzero(weights)
        centre, error = (each[used] for each in self._compressed)
        middle, half = np.zeros(len(weights)), _FARTHEST
        for _ in range(_HALVINGS):
            areas = weights[used] * stdtr(self.freedom, (middle[rows] - centre) / (error + 1e-12))
            half /= 2
            middle += np.where(np.bincount(rows, areas, len(middle)) < tail, half, -half)
        return np.where(weights.any(axis=1), middle, np.nan)


def _expanded(compressed: Array) -> Array:
    return 2 * np.sinh(np.clip(compressed, -_FARTHEST, _FARTHEST))


def _resolved(compressed: Array, tail: float) -> Array:
    """A bound for R, which claims no more than the quadrature resolves."""
    bound = expit(_expanded(compressed))
    return np.minimum(bound, 1 - RESOLUTION) if tail < 0.5 else np.maximum(bound, RESOLUTION)


def akaike_weights(aic: Array) -> Array:
    """exp(−AIC/2) as shares of each row's total; all 0 where no AIC is finite."""
    with np.errstate(invalid="ignore"):
        weights = np.nan_to_num(np.exp((aic.min(axis=1, keepdims=True) - aic) / 2))
    return weights / np.maximum(weights.sum(axis=1, keepdims=True), 1)


def fit_plausible(screened: list[Screened], sample: Sample) -> Iterator[Member]:
    """Fit in full the models that have some weight, each to the samples for which it has."""
    if not screened:
        return
    weights = akaike_weights(np.column_stack([each.aic for each in screened]))
    order = np.argsort(-weights, axis=1, kind="stable")
    ranked = np.take_along_axis(weights, order, axis=1)
    leading = (np.cumsum(ranked, axis=1) - ranked < _WEIGHT_KEPT) & (ranked > 0)
    leading[:, _MOST_MODELS:] = False
    kept = np.take_along_axis(leading, np.argsort(order, axis=1), axis=1)
    wanted = np.flatnonzero(kept.any(axis=0))
    with working("Fitting the plausible models", len(wanted)) as advance:
        for number in wanted:
            with np.errstate(all="ignore"):
                member = _member(screened[number], sample, np.flatnonzero(kept[:, number]))
            advance(1)
            yield member


def plausible_for_one(
    candidates: Candidates, problem: Problem
) -> tuple[list[Member], list[Caveat]]:
    """One sample's plausible models, best first, and a warning about those whose fit failed."""
    sample = problem.sample
    if any(problem.data.censored.values()):
        models = (choice(Independence) for choice in candidates.choices)
        check_failures(problem.data, min(models, key=lambda model: len(model.estimated)))
    screened, failed = screen(candidates, sample)
    members = []
    for member in fit_plausible(screened, sample):
        estimator, point = member.intervals.estimator, member.intervals.scores.point
        if np.isinf(member.aic[0]) or lost_formulas(estimator, sample, point):
            failed.append(in_words(estimator.model))
        else:
            members.append(member)
    if not members:
        raise FitError("no candidate model could be fitted. Look for outliers and mixed units")
    # Rounding keeps models that all ended at independence in their given order.
    members.sort(key=lambda member: np.round(member.aic[0], 6))
    if not failed:
        return members, []
    text = f"These have no fit, and are left out of the average: {first_of(failed, 4, '; ')}."
    return members, [Caveat("no-fit", text)]


def _member(screened: Screened, whole: Sample, rows: Array) -> Member:
    model, sample, start = screened.model, whole.take(rows), screened.point[rows]
    # Two steps need each variable's censoring to be independent of the other variable's value.
    in_two_steps = not (sample.is_censored or model.is_system)
    estimator = estimator_for(model, sample, "mle" if in_two_steps else "joint")
    likelihood, columns = Likelihood(model, sample), model.columns[COPULA]
    found = Minimum(start, np.zeros(len(rows)), np.ones(len(rows), bool))
    if len(columns) and isinstance(estimator, TwoStep):
        copula = estimator.fit_copula(start, sample, start[:, columns])
        start[:, columns] = copula.point
        found = copula._replace(point=start)
    elif len(columns) and MINIMUM not in sample.variables:
        found = maximise(likelihood, start, tolerance=1e-7)
    point = np.where(found.converged[:, None], found.point, screened.point[rows])

    intervals = Intervals(estimator, sample, point)
    log_odds = intervals.delta.estimate[:, -1]
    error = intervals.delta.linked_error(jackknife=True)[:, -1]
    aic = 2 * len(model.estimated) - 2 * likelihood.of_the_values(point)
    aic[~(found.converged & np.isfinite(aic + log_odds + error))] = np.inf
    return Member(intervals, rows, aic, log_odds, error)
