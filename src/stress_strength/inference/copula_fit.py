"""Estimate a copula's θ from log u and log v, the margins being given."""

from collections.abc import Callable

import numpy as np

from stress_strength.copulas import Copula
from stress_strength.models.chart import Chart
from stress_strength.numerics.arrays import Array, in_blocks, row_dot
from stress_strength.numerics.differences import by_differences, derivatives
from stress_strength.numerics.newton import Minimum, minimise

# (a batch of copulas, the rows that they belong to) -> what each row minimises
CopulaCriterion = Callable[[Copula, Array], Array]

_GRID_POINTS = 13


def negative_log_likelihood(log_u: Array, log_v: Array) -> CopulaCriterion:
    """The vignette's −ℓ₃."""
    return lambda copula, rows: -copula.log_density_at(log_u[rows], log_v[rows]).sum(axis=1)


def squared_distance(log_u: Array, log_v: Array, ecdf: Array, weights: Array) -> CopulaCriterion:
    """Σ wᵢ (C(uᵢ, vᵢ) − Ĥᵢ)², the vignette's equation 4."""

    def criterion(copula: Copula, rows: Array) -> Array:
        residual = np.exp(copula.log_cdf_at(log_u[rows], log_v[rows])) - ecdf[rows]
        return row_dot(weights[rows] * residual, residual)

    return criterion


def distance_weights(ecdf: Array, weighted: bool) -> Array:
    """1, or the inverse variance of Ĥ. The cap keeps Ĥ = 1 from taking all the weight (K2)."""
    if not weighted:
        return np.ones_like(ecdf)
    capped = np.minimum(ecdf, ecdf.shape[1] / (ecdf.shape[1] + 1))
    return 1 / (capped * (1 - capped) + 1e-6)


def fit_copula(
    chart: Chart, criterion: CopulaCriterion, shape: tuple[int, ...], start: Array | None = None
) -> Minimum:
    """Minimise `criterion` for (rows, n) observations, from `start` or the best point of a grid."""
    rows, width = shape
    with np.errstate(all="ignore"):
        if not chart.size:
            value = criterion(chart.family(), np.arange(rows))
            return Minimum(np.empty((rows, 0)), value, np.isfinite(value))
        if start is None:
            start = _best_of_grid(chart, criterion, rows, width)
    scales, bounds = np.ones((rows, 1)), chart.bounds
    objective = by_differences(
        lambda rows: lambda free: criterion(chart.member(free), rows), scales, bounds, width
    )
    return minimise(objective, start, bounds, scales, width, tolerance=1e-9)


def _best_of_grid(chart: Chart, criterion: CopulaCriterion, rows: int, width: int) -> Array:
    grid = np.linspace(chart.bounds[0], chart.bounds[1], _GRID_POINTS)

    def block(span: slice) -> tuple[Array]:
        chosen = np.arange(rows)[span]
        values = [criterion(chart.member(np.tile(g, (len(chosen), 1))), chosen) for g in grid]
        return (grid[np.nan_to_num(values, nan=np.inf).argmin(axis=0)],)

    return in_blocks(block, rows, width)[0]


def one_step(chart: Chart, criterion: CopulaCriterion, tau: Array) -> Minimum:
    """One Newton step in θ from Kendall's estimate, kept inside the search box.

    Where the criterion is not convex a Newton step would climb, so its curvature's size is used.
    """
    rows = np.arange(len(tau))
    box = chart.member(chart.bounds).values[0]
    theta = np.clip(chart.family.from_tau(np.nan_to_num(tau)[:, None]).theta, *box)

    def value(point: Array) -> Array:
        return criterion(chart.family.unchecked(point), rows)

    with np.errstate(all="ignore"):
        scales = np.minimum(1 + np.abs(theta), np.ptp(box) / 2)
        _, slope, curvature = derivatives(value, theta, scales, box)
        theta = np.clip(theta - slope / np.abs(curvature[:, 0]), *box)
        reached = value(theta)
    free = np.clip(chart.free(chart.family.unchecked(theta)), *chart.bounds)
    return Minimum(free, reached, np.isfinite(reached + tau))
