"""The log-scale functions of a family that states its formulas on plain u and v."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from stress_strength.copulas.core import inversion
from stress_strength.copulas.core.elements import select, softplus
from stress_strength.copulas.core.formulas import EPSILON, rounding_gain, stated
from stress_strength.copulas.core.symmetry import cancels_near_zero, removable_singularity
from stress_strength.copulas.core.tails import log_tail_integral
from stress_strength.numerics.arrays import Array

if TYPE_CHECKING:
    from stress_strength.copulas.core.base import Copula

# Plain formulas are asked for nothing nearer to 0 or to 1 than these.
_LOG_FLOOR, _LOG_CEILING = np.log(1e-40), -EPSILON
# A difference in u needs room on both sides.
_ROOM = 1e-13
_RELATIVE_STEP = 4e-6
# Nearer than this to (1, 1), a float near 1 holds less than half the digits of 1 − C.
_CORNER = 1e-8
# Nearer than this to a θ at which it is 0/0, a formula has too few digits to be differenced.
_BRIDGE = 1e-4


def log_cdf(copula: "Copula", log_u: Array, log_v: Array) -> Array:
    # Towards (1, 1) log C becomes homogeneous in log u and log v, so it is read further out.
    zoom = np.maximum(-_CORNER / np.minimum(log_u, log_v), 1)
    seen_u, seen_v = (np.maximum(log_p * zoom, _LOG_FLOOR) for log_p in (log_u, log_v))
    cdf = _evaluate(copula, "cdf", np.exp(seen_u), np.exp(seen_v), np.multiply)
    below_floor = np.minimum(log_u - _LOG_FLOOR, 0) + np.minimum(log_v - _LOG_FLOOR, 0)
    lower_bound = np.log1p(np.maximum(np.expm1(log_u) + np.expm1(log_v), -1))
    return np.fmax(np.log(cdf) / zoom + below_floor, lower_bound)


def log_density(copula: "Copula", log_u: Array, log_v: Array) -> Array:
    values = _evaluate(copula, "log_density", _plain(log_u), _plain(log_v), None)
    finite = np.isfinite(values)
    return values if finite.all() else np.where(finite, values, -np.inf)


def log_conditional(copula: "Copula", log_u: Array, log_v: Array) -> Array:
    """log ∂C/∂u. In the tails, where that is lost in rounding, the density is integrated."""
    if copula._states("conditional_cdf"):
        p = _evaluate(copula, "conditional_cdf", _plain(log_v), _plain(log_u), lambda v, _: v)
        rounding = np.full_like(p, EPSILON)
    else:
        p, rounding = _differentiate(copula, log_u, _plain(log_v))
    p = np.fmin(np.fmax(p, 0), 1)
    log_p = np.log(p)
    upper = p > 0.5
    tail = np.minimum(p, 1 - p)
    # The integral is the better guess only well out in a tail, or where the difference is noise.
    blurred = tail < np.clip(1e-3, 10 * rounding, 1e5 * rounding)
    blurred |= (log_v < _LOG_FLOOR) & ~upper
    if blurred.any():
        members, (log_u, log_v, upper, tail, rounding) = select(
            copula, blurred, log_u, log_v, upper, tail, rounding
        )
        log_tail = _integrate_density(members, log_u, log_v, upper)
        # The integral assumes a smooth, falling tail. The difference can still overrule it.
        agrees = np.abs(np.exp(log_tail) - tail) <= np.minimum(1e3 * rounding, 0.3)
        log_tail = np.where(agrees, log_tail, np.log(tail))
        log_p[blurred] = np.where(upper, np.log1p(-np.exp(log_tail)), log_tail)
    return log_p


def log_quantile(copula: "Copula", log_u: Array, log_w: Array) -> Array:
    """The family's own inverse, and a numerical one where that is short of digits."""
    v = stated(copula, "conditional_quantile", _plain(log_w), _plain(log_u))
    log_v = np.log(v)
    doubtful = ~((v > _CORNER) & (v < 1 - _CORNER))
    if (singular := removable_singularity(type(copula))) is not None:
        doubtful |= np.abs(copula.theta - singular) < _BRIDGE
    if doubtful.any():
        members, arguments = select(copula, doubtful, log_u, log_w)
        log_v[doubtful] = inversion.log_quantile(members, *arguments)
    return log_v


def _plain(log_p: Array) -> Array:
    return np.exp(np.clip(log_p, _LOG_FLOOR, _LOG_CEILING))


def _evaluate(
    copula: "Copula",
    method: str,
    first: Array,
    second: Array,
    if_independent: Callable[[Array, Array], Array] | None,
) -> Array:
    """A stated formula, bridged over a 0/0 at independence. `None` marks the log density.

    On the bridge the copula is a mixture of independence and the member at the bridge's end:
    itself a copula, and right to first order in θ.
    """
    singular = removable_singularity(type(copula))
    if singular is None or not np.any(near := np.abs(copula.theta - singular) < _BRIDGE):
        return stated(copula, method, first, second)
    offset = copula.theta - singular
    downwards = (offset < 0) | (singular >= copula.search_range()[1])
    theta = np.where(near, singular + np.where(downwards, -_BRIDGE, _BRIDGE), copula.theta)
    values = stated(copula.unchecked(theta), method, first, second)
    weight = np.abs(offset) / _BRIDGE
    if if_independent is None:
        return np.where(near, np.log1p(weight * np.expm1(values)), values)
    return np.where(near, weight * values + (1 - weight) * if_independent(first, second), values)


def _differentiate(copula: "Copula", log_u: Array, v: Array) -> tuple[Array, Array]:
    """∂C/∂u by a central difference, and the size of its rounding error."""
    cancels, singular = cancels_near_zero(type(copula)), removable_singularity(type(copula))
    gain = rounding_gain(copula)
    if singular is not None:  # Beside a 0/0 a formula magnifies its rounding errors further.
        gain = np.maximum(gain, 1 / np.maximum(np.abs(copula.theta - singular), _BRIDGE))
    u = np.exp(np.clip(log_u, np.log(_ROOM * gain) if cancels else _LOG_FLOOR, -_ROOM * gain))
    # The step balances rounding against a curvature that grows towards both ends.
    room = u * (1 - u)
    step = _RELATIVE_STEP * np.cbrt(gain * room**2 * (1 if cancels else u))
    left, right = u - step, u + step
    below, above = (_evaluate(copula, "cdf", end, v, np.multiply) for end in (left, right))
    width = right - left
    size = 1.0 if cancels else np.abs(above) + 1e-280
    difference = (above - below) / width
    return difference, np.broadcast_to(EPSILON * gain * size / width, difference.shape)


def _integrate_density(copula: "Copula", log_u: Array, log_v: Array, upper: Array) -> Array:
    """log P(V > v | u) where `upper`, else log P(V ≤ v | u): an integral over log odds."""
    u = _plain(log_u)
    side = np.where(upper, -1.0, 1.0)

    def log_integrand(odds: Array) -> Array:
        log_t = -softplus(-side * odds)
        log_jacobian = 2 * log_t - side * odds
        return _evaluate(copula, "log_density", u, _plain(log_t), None) + log_jacobian

    return log_tail_integral(log_integrand, side * (log_v - np.log(-np.expm1(log_v))), nodes=8)
