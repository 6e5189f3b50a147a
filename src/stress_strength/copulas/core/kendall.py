"""Kendall's τ of any copula, and the θ that has a given τ."""

from typing import TYPE_CHECKING, Any

import numpy as np

from stress_strength.copulas.core.elements import once
from stress_strength.copulas.core.inversion import solve_increasing
from stress_strength.copulas.core.symmetry import theta_grid
from stress_strength.numerics.arrays import Array, in_blocks, row_dot

if TYPE_CHECKING:
    from stress_strength.copulas.core.base import Copula

_NODES = 24
_TABLE_SIZE = 65


@once
def _square_rule() -> tuple[Array, Array, Array]:
    """log u, log w and weights of a Gauss–Legendre rule drawn towards the square's edges."""
    points, weights = np.polynomial.legendre.leggauss(_NODES)
    log_points = np.log((2 + 3 * points - points**3) / 4)
    weights = weights * 0.75 * (1 - points**2)
    log_u, log_w = np.meshgrid(log_points, log_points)
    return log_u.ravel(), log_w.ravel(), np.outer(weights, weights).ravel()


def tau_by_quadrature(copula: "Copula") -> Array:
    """τ = 4 E[C(U, V)] − 1, over u and the conditional rank w, where C has no ridge."""
    log_u, log_w, weights = _square_rule()
    columns = [np.reshape(value, (-1, 1)) for value in copula.values]

    def mean_cdf(rows: slice) -> tuple[Array]:
        members = copula.unchecked(*(column[rows] for column in columns))
        log_v = members.log_conditional_quantile_at(log_u, log_w)
        return (row_dot(np.exp(members.log_cdf_at(log_u, log_v)), weights),)

    (means,) = in_blocks(mean_cdf, len(columns[0]) if columns else 1, weights.size)
    tau = np.clip(4 * means - 1, -1, 1)
    return np.reshape(tau, np.shape(copula.theta) if columns else ())[()]


@once
def _table(family: "type[Copula]") -> tuple[Array, Array]:
    """Search coordinates across the box, and τ at each."""
    members = family.unchecked(theta_grid(family, _TABLE_SIZE))
    with np.errstate(all="ignore"):
        free, taus = members.to_free()[:, 0], np.ravel(members.tau())
    # Rounding must not lend a family a sign of dependence that it lacks.
    taus = np.where(np.abs(taus) < 1e-8, 0.0, taus)
    return free[np.isfinite(taus)], taus[np.isfinite(taus)]


@once
def _spline(family: "type[Copula]") -> Any:
    from scipy.interpolate import CubicSpline

    return CubicSpline(*_table(family))


@once
def tau_range(family: "type[Copula]") -> tuple[float, float]:
    taus = _table(family)[1] if family.parameters else np.ravel(family.unchecked().tau())
    return float(taus.min()), float(taus.max())


def theta_from_tau(family: "type[Copula]", tau: Array) -> Array:
    """Solve the family's own τ(θ) if it states one, and else a spline through a table of it."""
    free, taus = _table(family)
    spline, valid = _spline(family), family.parameters["theta"]
    direction = 1.0 if taus.argmax() > taus.argmin() else -1.0

    def equation(x: Array, target: Array) -> tuple[Array, Array]:
        inside = np.clip(x, free[0], free[-1])
        if family._states("tau"):
            reached = family.unchecked(valid.from_free(inside)).tau()
        else:
            reached = spline(inside)
        return direction * (reached - target) + x - inside, direction * spline(inside, 1)

    start = np.interp(direction * tau, np.maximum.accumulate(direction * taus), free)
    with np.errstate(all="ignore"):
        theta = valid.from_free(solve_increasing(equation, start, tau, tolerance=1e-12))
    independent = family.independence()
    return theta if independent is None else np.where(tau == 0, independent, theta)
