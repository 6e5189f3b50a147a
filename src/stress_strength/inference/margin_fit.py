"""Fit margins on their own, by likelihood, least squares or the maximum product of spacings."""

from collections.abc import Mapping

import numpy as np

from stress_strength.inference.criteria import CRITERIA, LeastSquares
from stress_strength.inference.edges import may_have_edge, up_to_edges
from stress_strength.inference.estimator import TOLERANCE, TOLERANCE_OF_A_DRAW, maximise
from stress_strength.inference.runaway import is_foreign
from stress_strength.models.likelihood import Likelihood, on_coordinates
from stress_strength.models.model import Model
from stress_strength.models.sample import Sample
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.chain_rule import BY_ROW, Totals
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
