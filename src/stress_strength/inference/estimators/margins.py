"""Fit margins on their own, by likelihood, least squares or the maximum product of spacings."""

from abc import ABC, abstractmethod
from collections.abc import Mapping

import numpy as np

from stress_strength.inference.estimators.estimator import TOLERANCE, TOLERANCE_OF_A_DRAW, maximise
from stress_strength.inference.estimators.irregular import is_foreign, may_have_edge, up_to_edges
from stress_strength.models.coordinates import Coordinates
from stress_strength.models.likelihood import Likelihood, on_coordinates
from stress_strength.models.margin_locals import ETA, LOG_DENSITY, margin_at
from stress_strength.models.model import Model
from stress_strength.models.sample import Sample
from stress_strength.numerics.arrays import Array, row_dot, row_sum
from stress_strength.numerics.chain_rule import BY_ROW, Local, Totals
from stress_strength.numerics.newton import Derivatives, Minimum, best_of, minimise

Samples = Mapping[str, Array]
# Up to this size, a third of a sample can lie apart from the rest by chance.
_SMALL_SAMPLE = 100
_FURTHER_LEGS = 3


def fit_margins(model: Model, sample: Sample, method: str, start: Array | None = None) -> Minimum:
    """Fit each margin, or those that share a parameter together. The copula's columns are 0."""
    point = np.zeros((len(sample), len(model.estimated)))
    value, converged = np.zeros(len(sample)), can_be_fitted(model, sample)
    for group in model.tied_groups(model.margins):
        alone = model.only(*group)
        columns = [model.estimated.index(name) for name in alone.estimated]
        with np.errstate(all="ignore"):
            own = on_coordinates(model, sample.marginal(*group))
            found = _fit(alone, own, method, None if start is None else start[:, columns])
        point[:, columns] = found.point
        value, converged = value + found.value, converged & found.converged
    return Minimum(point, value, converged)


def can_be_fitted(model: Model, sample: Sample) -> Array:
    """A level needs a bound from each side, and a spread of its own two values that differ."""
    possible = np.ones(len(sample), bool)
    for name in sample.variables:
        seen, (lower, upper) = sample.block_of(name).weights > 0, sample[name].ends
        highest = lower.max(axis=1, where=seen, initial=-np.inf)
        lowest = upper.min(axis=1, where=seen, initial=np.inf)
        part = name if name in model.parts else model.joined[0]
        if len(model.columns[part]) > 1 and (part,) in model.tied_groups(model.margins):
            possible &= highest > lowest
        elif len(model.columns[part]):
            possible &= (highest > -np.inf) & (lowest < np.inf)
    return possible


def start_from(model: Model, samples: Samples) -> Array:
    return model.join({name: model.parts[name].start(t) for name, t in samples.items()})


def _fit(model: Model, sample: Sample, method: str, start: Array | None) -> Minimum:
    samples = model.typical(sample)
    if method == "mle":
        first = start_from(model, samples) if start is None else start
        likelihood = Likelihood(model, sample)
        tolerance = TOLERANCE if start is None else TOLERANCE_OF_A_DRAW
        found = maximise(likelihood, first, None, model.scales(first, samples), tolerance)
        return up_to_edges(likelihood, first, _along_valleys(likelihood, found))
    if start is None and any(may_have_edge(model.parts[name].family) for name in samples):
        first = start_from(model, samples)  # The likelihood may end where a spacing is zero.
    else:
        first = _fit(model, sample, "mle", None).point if start is None else start
    found = _search(model, method, samples, first, samples)
    if issubclass(CRITERIA[method], LeastSquares):
        ordered = {name: np.sort(t, axis=1) for name, t in samples.items()}
        _also_from_parts(model, method, ordered, found, start is None)
    return found


def _along_valleys(likelihood: Likelihood, found: Minimum) -> Minimum:
    """Go on with the unfinished searches of a family whose coordinates were not chosen with care.

    Its likelihood may have a long, curved valley, along which the scales of the start go stale.
    """
    model = likelihood.model
    if any(is_foreign(model.parts[name].family) for name in model.margins):
        for _ in range(_FURTHER_LEGS):
            if (rows := np.flatnonzero(~found.converged & np.isfinite(found.value))).size:
                found.put(rows, maximise(likelihood, found.point[rows], rows))
    return found


def _also_from_parts(model: Model, method: str, whole: Samples, found: Minimum, cold: bool) -> None:
    """Least squares can ignore some values, which opens further minima: start without them too."""

    def part(low: float, high: float, rows: Array | slice) -> Samples:
        return {
            name: t[rows, int(t.shape[1] / low) : t.shape[1] - int(t.shape[1] / high)]
            for name, t in whole.items()
        }

    inner = part(8, 8, slice(None))
    outlying = [np.ptp(whole[name], axis=1) > 20 * np.ptp(t, axis=1) for name, t in inner.items()]
    rows = np.flatnonzero(np.any(outlying, axis=0) | ~found.converged | cold)
    if not rows.size:
        return
    parts = [part(8, 8, rows)]
    if cold and min(t.shape[1] for t in whole.values()) <= _SMALL_SAMPLE:
        parts += [part(3, np.inf, rows), part(np.inf, 3, rows)]
    own = part(np.inf, np.inf, rows)
    others = (_search(model, method, own, start_from(model, each), each) for each in parts)
    found.put(rows, best_of(found.take(rows), *others))


def _search(model: Model, method: str, samples: Samples, start: Array, typical: Samples) -> Minimum:
    criteria = [CRITERIA[method](model.parts[n], model.columns[n], t) for n, t in samples.items()]
    scales, width = model.scales(start, typical), max(t.shape[1] for t in samples.values())

    def objective(point: Array, rows: Array) -> Derivatives:
        totals = Totals(point.shape[1], rows.shape, BY_ROW)
        value = np.sum([each.add_to(totals, point, rows, scales[rows]) for each in criteria], 0)
        return value, totals.gradient.T, totals.hessian.T

    return minimise(objective, start, model.bounds, scales, width, criteria[0].tolerance)


class Criterion(ABC):
    """For a batch of samples `t`, and a margin that has these `columns` of a point."""

    # The gain at which a search stops, on this criterion's scale.
    tolerance = 1e-8

    def __init__(self, coordinates: Coordinates, columns: Array, t: Array) -> None:
        self.t = np.sort(t, axis=1)
        self.margin = margin_at(coordinates, columns, self.t)

    @abstractmethod
    def add_to(self, totals: Totals, point: Array, rows: Array, scales: Array) -> Array:
        """Add its derivatives to `totals`, and return its value."""


class LeastSquares(Criterion):
    """Σ wᵢ (F(x₍ᵢ₎) − (i − 0.3)/(n + 0.4))², the vignette's equations 2 and 3, with wᵢ = 1."""

    tolerance = 1e-10

    @staticmethod
    def weigh(rank: Array, n: int) -> Array:
        return np.ones(n)

    def add_to(self, totals: Totals, point: Array, rows: Array, scales: Array) -> Array:
        [eta], n = self.margin.locals([ETA], point, rows, scales), self.t.shape[1]
        rank = np.arange(1.0, n + 1)
        weights, hazard = self.weigh(rank, n), np.exp(np.minimum(eta.value, 600.0))
        survival = np.exp(-hazard)
        residual = 1 - survival - (rank - 0.3) / (n + 0.4)
        weighted, rise = weights * residual, survival * hazard  # rise = dF/dη
        totals.add_first(eta, 2 * weighted * rise)
        totals.add_second(eta, eta, 2 * rise * (weights * rise + weighted * (1 - hazard)))
        return row_dot(weighted, residual)


class WeightedLeastSquares(LeastSquares):
    """The vignette's weights (n + 1)²(n + 2) / (i(n − i + 1)), divided by 4(n + 2)."""

    @staticmethod
    def weigh(rank: Array, n: int) -> Array:
        return (n + 1) ** 2 / (4 * rank * (n - rank + 1))


class Spacings(Criterion):
    """−Σ log(F(x₍ᵢ₎) − F(x₍ᵢ₋₁₎)) over the n + 1 spacings.

    Equal values have no spacing, so the density stands in for it (Cheng and Amin, 1983). Values
    so close that their spacing would be rounding noise count as equal: that is its limit.
    """

    def __init__(self, coordinates: Coordinates, columns: Array, t: Array) -> None:
        super().__init__(coordinates, columns, t)
        n = t.shape[1]
        middle_half = self.t[:, [3 * n // 4]] - self.t[:, [n // 4]]
        self.tied = np.diff(self.t, axis=1, prepend=-np.inf) <= 1e-7 * middle_half

    def add_to(self, totals: Totals, point: Array, rows: Array, scales: Array) -> Array:
        tied = self.tied[rows]
        eta, *density = self.margin.locals(
            [ETA, LOG_DENSITY][: 1 + tied.any()], point, rows, scales
        )
        hazard = np.exp(eta.value)
        growth = hazard * -np.expm1(-np.diff(eta.value, axis=1, prepend=-np.inf))
        share = np.where(tied, 1.0, -np.expm1(-growth))  # of the survival at the spacing's start
        # Each H enters as −log S at the lower end of the next spacing, the last one included.
        value = row_dot(hazard[:, :-1], 1.0 - tied[:, 1:]) + hazard[:, -1] - row_sum(np.log(share))
        # d log(spacing) / dη at its upper and lower ends
        upper = hazard * (1 - share) / share
        lower = np.where(tied[:, 1:], 0.0, hazard[:, :-1] / share[:, 1:])
        slopes = eta.slopes * upper
        slopes[..., 1:] -= eta.slopes[..., :-1] * lower
        net = upper - np.column_stack([lower, hazard[:, -1]])
        curvature = net * (hazard - 1)
        curvature[:, -1] += hazard[:, -1] ** 2
        log_spacing = Local(share, eta.columns, slopes)
        totals.add_first(eta, -net)
        totals.add_second(eta, eta, curvature)
        totals.add_second(log_spacing, log_spacing, np.ones_like(share))
        for each in density:
            totals.add_first(each, -1.0 * tied)
            value -= row_dot(each.value, tied)
        return value


CRITERIA: dict[str, type[Criterion]] = {
    "lse": LeastSquares,
    "wlse": WeightedLeastSquares,
    "mps": Spacings,
}
MARGIN_METHODS = ("mle", *CRITERIA)
