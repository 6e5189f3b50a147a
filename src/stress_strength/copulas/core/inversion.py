"""Elementwise Newton iteration, and the conditional quantile that it gives any copula."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from stress_strength.copulas.core.elements import HIGHEST_LOG, log_odds, shape_of, softplus
from stress_strength.numerics.arrays import Array

if TYPE_CHECKING:
    from stress_strength.copulas.core.base import Copula

_MOST_STEPS = 100


def solve_increasing(
    equation: Callable[..., tuple[Array, Array]], start: Array, *data: Array, tolerance: float
) -> Array:
    """The roots of `equation(x, *data)`, which returns its increasing value and its slope.

    A Newton step that leaves the bracket found so far gives way to bisection. Each element stops
    by itself, one step after its value is within `tolerance` of 0, so none depends on another.
    """
    shape = np.broadcast(start, *data).shape
    x, *columns = (np.broadcast_to(array, shape).ravel() for array in (start, *data))
    roots, active = np.empty(x.size), np.arange(x.size)
    low, high = np.full(x.size, -np.inf), np.full(x.size, np.inf)
    for _ in range(_MOST_STEPS):
        value, slope = equation(x, *columns)
        low, high = np.where(value < 0, x, low), np.where(value > 0, x, high)
        reach = 4 + np.abs(x)
        proposal = x - np.clip(value / slope, -reach, reach)
        going = np.abs(value) > tolerance
        astray = np.flatnonzero(~((proposal > low) & (proposal < high)))
        if astray.size:
            here, width = x[astray], high[astray] - low[astray]
            step = np.sign(value[astray]) * np.minimum(width / 2, reach[astray])
            going[astray] &= (width > 1e-14 * reach[astray]) & (proposal[astray] != here)
            proposal[astray] = np.where(going[astray], here - step, here)
        x = roots[active] = proposal
        if not going.all():
            kept = np.flatnonzero(going)
            x, active, low, high, *columns = (a[kept] for a in (x, active, low, high, *columns))
        if not active.size:
            break
    return roots.reshape(shape)


def log_quantile(copula: "Copula", log_u: Array, log_w: Array) -> Array:
    """Invert the conditional CDF in the log odds of v and of w, where its tails are straight."""

    def equation(odds: Array, log_u: Array, target: Array, *theta: Array) -> tuple[Array, Array]:
        members = copula.unchecked(*theta)
        log_v = np.minimum(-softplus(-odds), HIGHEST_LOG)
        log_p = members.log_conditional_at(log_u, log_v)
        log_q = np.log(-np.expm1(log_p))
        # d logit(p) / d logit(v) = c · v(1 − v) / (p(1 − p))
        log_slope = members.log_density_at(log_u, log_v) + 2 * log_v - odds - log_p - log_q
        return log_p - log_q - target, np.exp(log_slope)

    target = np.broadcast_to(log_odds(log_w), shape_of(copula, log_u, log_w))
    tolerance = copula._inversion_tolerance
    odds = solve_increasing(equation, target, log_u, target, *copula.values, tolerance=tolerance)
    return -softplus(-odds)
