"""Fit one margin by maximum likelihood, least squares or the maximum product of spacings."""

import numpy as np

from stress_strength.inference.criteria import CRITERIA, Criterion, LeastSquares
from stress_strength.inference.estimator import Estimator
from stress_strength.margins.linear_hazard import LinearHazardMargin
from stress_strength.models.chart import Chart
from stress_strength.models.sample import Sample
from stress_strength.models.single import MarginSpace
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.differences import by_differences
from stress_strength.numerics.newton import Minimum, Objective, best_of, minimise

# Up to this size, a third of a sample can lie apart from the rest by chance.
_SMALL_SAMPLE = 100


def fit_margin(chart: Chart, t: Array, method: str, start: Array | None = None) -> Minimum:
    """Fit each row of the coordinates `t`. A constant row has no fit."""
    criterion = CRITERIA[method](t)
    with np.errstate(all="ignore"):
        if start is not None:
            found = _search(chart, criterion, start, t)
        elif method == "mle":
            found = _search(chart, criterion, chart.start(t), t)
        else:
            found = _search(chart, criterion, fit_margin(chart, t, "mle").point, t)
        if isinstance(criterion, LeastSquares):
            found = _also_from_parts(chart, method, criterion.t, found, start is None)
    return found._replace(converged=found.converged & (np.ptp(t, axis=1) > 0))


def _also_from_parts(chart: Chart, method: str, t: Array, found: Minimum, cold: bool) -> Minimum:
    """Least squares can ignore some values, which opens further minima: start without them too."""
    n = t.shape[1]
    parts = [t[:, n // 8 : n - n // 8]]
    outlying = np.ptp(t, axis=1) > 20 * np.ptp(parts[0], axis=1)
    rows = np.flatnonzero(outlying | ~found.converged | cold)
    if cold and n <= _SMALL_SAMPLE:
        parts += [t[:, n // 3 :], t[:, : n - n // 3]]
    if rows.size:
        criterion = CRITERIA[method](t[rows])
        others = (_search(chart, criterion, chart.start(part[rows]), part[rows]) for part in parts)
        best = best_of(Minimum(*(whole[rows] for whole in found)), *others)
        for whole, chosen in zip(found, best, strict=True):
            whole[rows] = chosen
    return found


def _search(chart: Chart, criterion: Criterion, start: Array, typical: Array) -> Minimum:
    scales, bounds, width = chart.scales(start, typical), chart.bounds, criterion.t.shape[1]
    objective: Objective
    if type(chart) is Chart and issubclass(chart.family, LinearHazardMargin):
        design = chart.family.design(criterion.t - chart.origin)
        objective = lambda free, rows: criterion.derivatives(free, design[rows], rows)  # noqa: E731
    else:
        objective = by_differences(
            lambda rows: lambda free: criterion.value(chart.member(free), rows),
            scales,
            bounds,
            width,
        )
    return minimise(objective, start, bounds, scales, width, criterion.tolerance)


class MarginEstimator(Estimator[MarginSpace]):
    def __init__(self, space: MarginSpace, method: str) -> None:
        super().__init__(space)
        self.method = method

    @property
    def by_likelihood(self) -> bool:
        return self.method == "mle"

    def fit(self, sample: Sample, start: Array | None = None) -> Minimum:
        return fit_margin(self.space.charts[0], sample.per_unit[0], self.method, start)
