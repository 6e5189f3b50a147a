"""Estimate a copula's parameters, the margins being given."""

from collections.abc import Callable
from typing import Any

import numpy as np

from stress_strength.copulas import Copula
from stress_strength.data.arguments import choice
from stress_strength.errors import FitError, InputError
from stress_strength.models.coordinates import Coordinates
from stress_strength.numerics.arrays import Array, in_blocks, row_dot
from stress_strength.numerics.differences import by_differences
from stress_strength.numerics.newton import Minimum, minimise
from stress_strength.numerics.ranks import kendall_tau, mid_joint_ecdf
from stress_strength.numerics.simplex import minimise_by_simplex
from stress_strength.text.options import named

# (a batch of copulas, the rows that they belong to) -> what each row minimises
CopulaCriterion = Callable[[Copula, Array], Array]

_GRID_POINTS = 13


def require_one_parameter(family: type[Copula], method: str) -> None:
    if len(family.parameters) > 1:
        raise InputError(
            f"{method} takes a single parameter from Kendall's τ, but the {family.name} copula has "
            f"{len(family.parameters)} ({', '.join(family.parameters)}); use mle, or lse or wlse "
            "with a full search"
        )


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
    """1, or the inverse variance of Ĥ. The cap keeps Ĥ = 1 from taking all the weight."""
    if not weighted:
        return np.ones_like(ecdf)
    capped = np.minimum(ecdf, ecdf.shape[1] / (ecdf.shape[1] + 1))
    return 1 / (capped * (1 - capped) + 1e-6)


def fit_by_distance(
    coordinates: Coordinates,
    logs: tuple[Array, Array],
    values: tuple[Array, Array],
    weighted: bool,
    stepped: bool = False,
    start: Array | None = None,
) -> Minimum:
    """Least squares at log u and log v, against the joint empirical CDF of `values`."""
    ecdf = mid_joint_ecdf(*values)
    criterion = squared_distance(*logs, ecdf, distance_weights(ecdf, weighted))
    if stepped and coordinates.estimated:
        return one_step(coordinates, criterion, kendall_tau(*values))
    return search_copula(coordinates, criterion, ecdf.shape, start)


def search_copula(
    coordinates: Coordinates,
    criterion: CopulaCriterion,
    shape: tuple[int, ...],
    start: Array | None = None,
) -> Minimum:
    """Minimise `criterion` for (rows, n) observations, from `start` or the best point of a grid."""
    (rows, width), bounds = shape, coordinates.bounds
    tolerance = 1e-9 if start is None else 1e-6
    if not coordinates.estimated:
        start = np.empty((rows, 0))
    elif start is None:
        with np.errstate(all="ignore"):
            start = _best_of_grid(coordinates, criterion, rows, width)
    scales = np.ones_like(start)
    objective = by_differences(
        lambda rows: lambda point: criterion(coordinates.member(point), rows), scales, bounds, width
    )
    found = minimise(objective, start, bounds, scales, width, tolerance)
    if coordinates.family.is_users() and (stalled := np.flatnonzero(~found.converged)).size:
        # A user's parameter may act within less than a difference's step of an end of its range.
        def value(points: Array, own: Array) -> Array:
            return criterion(coordinates.member(points), stalled[own])

        with np.errstate(all="ignore"):
            again = minimise_by_simplex(value, found.point[stalled], bounds, scales[stalled])
        found.put(stalled, again)
    return found


def _best_of_grid(
    coordinates: Coordinates, criterion: CopulaCriterion, rows: int, width: int
) -> Array:
    """The grid runs across one parameter's box, and for several across Kendall's τ."""
    family, bounds = coordinates.family, coordinates.bounds
    grid = np.linspace(bounds[0], bounds[1], _GRID_POINTS)
    if len(coordinates.estimated) > 1:
        lowest, highest = family.tau_range()
        taus = np.linspace(lowest, highest, _GRID_POINTS // 2 + 1)[1:-1, None]
        grid = np.clip(coordinates.point(family.from_tau(taus)), *bounds)

    def block(span: slice) -> tuple[Array]:
        chosen = np.arange(rows)[span]
        values = [criterion(coordinates.member(g[None]), chosen) for g in grid]
        return (grid[np.nan_to_num(values, nan=np.inf).argmin(axis=0)],)

    return in_blocks(block, rows, width)[0]


def one_step(coordinates: Coordinates, criterion: CopulaCriterion, tau: Array) -> Minimum:
    """One Newton step in θ from Kendall's estimate, kept inside the search box.

    Where the criterion is not convex a Newton step would climb, so its curvature's size is used.
    """
    family, rows = coordinates.family, np.arange(len(tau))
    require_one_parameter(family, named("one_step"))
    box = coordinates.member(coordinates.bounds).values[0]
    theta = np.clip(family.from_tau(np.nan_to_num(tau)[:, None]).values[0], *box)
    with np.errstate(all="ignore"):
        scales = np.minimum(1 + np.abs(theta), np.ptp(box) / 2)
        _, slope, curvature = by_differences(
            lambda own: lambda theta: criterion(family.unchecked(theta), own), scales, box, 10**9
        )(theta, rows)
        member = family.unchecked(np.clip(theta - slope / np.abs(curvature[:, 0]), *box))
        reached = criterion(member, rows)
    point = np.clip(coordinates.point(member), *coordinates.bounds)
    return Minimum(point, reached, np.isfinite(reached + tau))


def fit_to_probabilities(
    coordinates: Coordinates,
    logs: tuple[Array, Array],
    method: str,
    stepped: bool,
    start: dict[str, Any] | None,
) -> Array:
    """The point that `method` finds for one sample of log u and log v, or an error."""
    family = coordinates.family
    if method == "tau":
        require_one_parameter(family, "the method tau")
        point = _from_tau(coordinates, logs, {})
    else:
        first = None if start is None else _from_tau(coordinates, logs, start)
        if method == "mle":
            criterion = negative_log_likelihood(*logs)
            found = search_copula(coordinates, criterion, logs[0].shape, first)
        else:
            weighted = method == "wlse"
            found = fit_by_distance(coordinates, logs, logs, weighted, stepped, first)
        point, _, converged = found
        if not converged[0]:
            raise FitError(f"the search found no optimum for the {family.name} copula; try another")
    return point


def _from_tau(coordinates: Coordinates, logs: tuple[Array, Array], given: dict[str, Any]) -> Array:
    """The point that has the sample's Kendall's τ, but for the `given` parameters."""
    family = coordinates.family
    for name in given:
        choice("each key of start", name, family.parameters)
    implied = family.from_tau(kendall_tau(*logs)[0]).values
    member = family(**dict(zip(family.parameters, map(float, implied), strict=True)) | given)
    return np.clip(coordinates.point(member), *coordinates.bounds)
