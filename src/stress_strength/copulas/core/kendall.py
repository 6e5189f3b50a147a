"""Kendall's τ of any copula, and a member that has a given τ."""

from itertools import product
from typing import Any

import numpy as np

from stress_strength.copulas.core.box import members_at, typical
from stress_strength.copulas.core.primitives import Primitives
from stress_strength.copulas.special.roots import solve_increasing
from stress_strength.families.family import per_family
from stress_strength.numerics.arrays import Array, in_blocks, row_dot

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(24)
_HALVINGS, _LARGEST_TABLE = 20, 200


def tau_by_quadrature(copula: Primitives) -> Array:
    """τ = 4 E[C(U, V)] − 1, over u and the conditional rank w, where C has no ridge."""
    # The rule is Gauss–Legendre's, drawn towards the square's edges.
    logs, weights = np.log((2 + 3 * _POINTS - _POINTS**3) / 4), _WEIGHTS * 0.75 * (1 - _POINTS**2)
    log_u, log_w = (side.ravel() for side in np.meshgrid(logs, logs))
    columns = [value.reshape(-1, 1) for value in np.broadcast_arrays(*copula.values)]

    def mean_cdf(rows: slice) -> tuple[Array]:
        members = copula.unchecked(*(column[rows] for column in columns))
        cdf = np.exp(members.log_cdf_at(log_u, members.log_conditional_quantile_at(log_u, log_w)))
        return (row_dot(cdf, np.outer(weights, weights).ravel()),)

    (means,) = in_blocks(mean_cdf, len(columns[0]) if columns else 1, log_u.size)
    return np.reshape(np.clip(4 * means - 1, -1, 1), copula._shape(0))[()]


@per_family
def _path(family: type[Primitives]) -> Array:
    """Three points in search coordinates: the start, control and end of a curve that spans τ.

    With several parameters it runs from the least to the most concordant member of a grid, among
    those whose formulas hold, and bends towards typical values in between.
    """
    (lower, upper), centre = family.search_bounds(), typical(family).to_search()[0]
    if len(centre) == 1:
        return np.linspace(lower, upper, 3)
    shares = np.linspace(0, 1, 4 if len(centre) < 5 else 2)[1:, None]
    axes = np.vstack([centre, *(centre + shares * (end - centre) for end in (lower, upper))])
    grid = np.array(list(product(*axes.T)))
    members, logs = members_at(family, grid), np.log([1e-4, 0.1, 0.5, 0.9, 1 - 1e-4])
    ridges = [members.log_density_at(logs, other) for other in (logs, logs[::-1])]
    sound = np.isfinite(ridges).all(axis=2).any(axis=0)
    concordance = sum(np.exp(members.log_cdf_at(logs, log_v)).sum(axis=1) for log_v in logs)
    # Of members that tie, the one nearest to the typical point is taken.
    cost = np.where(sound, 1e-8 * np.abs(grid - centre).sum(axis=1), np.inf)
    least, most = (grid[np.argmin(cost + sign * concordance)] for sign in (1, -1))
    return np.array([least, centre, most])


def _on_path(family: type[Primitives], position: Array) -> Primitives:
    t, (start, control, end) = np.reshape(position, (-1, 1)), _path(family)
    members = members_at(family, (1 - t) ** 2 * start + 2 * t * (1 - t) * control + t**2 * end)
    return family.unchecked(*(value.reshape(position.shape) for value in members.values))


def values_on_path(family: type[Primitives], position: Array) -> tuple[Array, ...]:
    """The parameters at these positions of `tau_table`."""
    return _on_path(family, position).values


def tau_of_many(copula: Primitives) -> Array:
    """τ for thousands of members. Where it needs quadrature, one parameter's is interpolated."""
    if "tau" in copula._stated or len(copula.parameters) != 1 or np.size(copula.values[0]) < 200:
        return copula.tau()
    from scipy.interpolate import PchipInterpolator

    [values] = copula.values
    knots = np.unique(np.quantile(values, (1 - np.cos(np.linspace(0, np.pi, 100))) / 2))
    taus = np.ravel(copula.unchecked(knots[:, None]).tau())
    if len(knots) < 2 or not np.isfinite(taus).all():
        return copula.tau()
    return PchipInterpolator(knots, taus)(values)


@per_family
def tau_table(family: type[Primitives]) -> tuple[Array, Array]:
    """Positions from 0 to 1 along the family's path, closer where τ bends, and τ at each."""
    if not family.parameters:
        return np.zeros(1), np.ravel(family.unchecked().tau())
    x, taus, added = np.empty(0), np.empty(0), np.linspace(0, 1, 65)
    for _ in range(_HALVINGS):
        with np.errstate(all="ignore"):
            x, taus = np.append(x, added), np.append(taus, _on_path(family, added[:, None]).tau())
        order = np.argsort(x)[np.isfinite(taus[np.argsort(x)])]
        x, taus = x[order], taus[order]
        widths = np.diff(x)
        bends = np.pad(np.abs(np.diff(np.diff(taus) / widths)), 1)
        added = (x[1:] - widths / 2)[np.maximum(bends[1:], bends[:-1]) * widths > 0.004]
        if not added.size or x.size > _LARGEST_TABLE:
            break
    # Rounding must not lend a family a sign of dependence that it lacks.
    return x, np.where(np.abs(taus) < 1e-8, 0.0, taus)


@per_family
def _spline(family: type[Primitives]) -> Any:
    from scipy.interpolate import CubicSpline

    return CubicSpline(*tau_table(family))


def values_from_tau(family: type[Primitives], tau: Array) -> tuple[Array, ...]:
    """Solve the family's own τ along its path if it states one, and else a spline of the table."""
    (positions, taus), spline = tau_table(family), _spline(family)
    direction = 1.0 if taus.argmax() > taus.argmin() else -1.0

    def equation(x: Array, target: Array) -> tuple[Array, Array]:
        inside = np.clip(x, positions[0], positions[-1])
        reached = _on_path(family, inside).tau() if "tau" in family._stated else spline(inside)
        return direction * (reached - target) + x - inside, direction * spline(inside, 1)

    start = np.interp(direction * tau, np.maximum.accumulate(direction * taus), positions)
    with np.errstate(all="ignore"):
        position = solve_increasing(equation, start, tau, tolerance=1e-12)
    return values_on_path(family, position.clip(0, 1))
