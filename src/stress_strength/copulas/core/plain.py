"""The log-scale functions of a family that states its formulas on plain u and v."""

from typing import Any

import numpy as np

from stress_strength.copulas.core.formulas import (
    EPSILON,
    cancels_near_zero,
    rounding_gain,
    stated,
    traced_cdf,
)
from stress_strength.copulas.core.limits import BRIDGE, distance_to_singularity
from stress_strength.copulas.core.primitives import HIGHEST_LOG, Primitives
from stress_strength.copulas.special.logs import log_odds, softplus
from stress_strength.copulas.special.roots import solve_increasing
from stress_strength.copulas.special.tail_integral import log_tail_integral
from stress_strength.numerics.arrays import Array

# Plain formulas are asked for nothing nearer to 0 or to 1 than these.
_LOG_FLOOR, _LOG_CEILING = np.log(1e-40), -EPSILON
# A slope in u is not taken nearer than this to an end at which the formula has few digits.
_ROOM = 1e-13
_RELATIVE_STEP = 4e-6
# Nearer than this to (1, 1), a float near 1 holds less than half the digits of 1 − C.
_CORNER = 1e-8


def log_cdf(copula: Primitives, log_u: Array, log_v: Array) -> Array:
    # Towards (1, 1) log C becomes homogeneous in log u and log v, so it is read further out.
    zoom = np.maximum(-_CORNER / np.minimum(log_u, log_v), 1)
    seen_u, seen_v = (np.maximum(log_p * zoom, _LOG_FLOOR) for log_p in (log_u, log_v))
    cdf = stated(copula, "cdf", np.exp(seen_u), np.exp(seen_v))
    below_floor = np.minimum(log_u - _LOG_FLOOR, 0) + np.minimum(log_v - _LOG_FLOOR, 0)
    lower_bound = np.log1p(np.maximum(np.expm1(log_u) + np.expm1(log_v), -1))
    return np.fmax(np.log(cdf) / zoom + below_floor, lower_bound)


def log_density(copula: Primitives, log_u: Array, log_v: Array) -> Array:
    values = stated(copula, "log_density", _plain(log_u), _plain(log_v))
    finite = np.isfinite(values)
    return values if finite.all() else np.where(finite, values, -np.inf)


def log_conditional(copula: Primitives, log_u: Array, log_v: Array) -> Array:
    """log ∂C/∂u. In the tails, where that is lost in rounding, the density is integrated."""
    if "conditional_cdf" in copula._stated:
        p, rounding = stated(copula, "conditional_cdf", _plain(log_v), _plain(log_u)), EPSILON
    else:
        p, rounding = _differentiate(copula, log_u, _plain(log_v))
    p = np.fmin(np.fmax(p, 0), 1)
    log_p, tail = np.log(p), np.minimum(p, 1 - p)
    blurred = (tail < 1e5 * rounding) | (log_v < _LOG_FLOOR)
    if blurred.any():
        # The integral is the better guess only well out in a tail, or where the slope is noise.
        blurred &= (tail < 1e-3) | (tail < 10 * rounding)
        members, chosen = copula._select(blurred, log_u, log_v, p > 0.5, tail, rounding)
        log_u, log_v, upper, tail, error = chosen
        log_tail = _integrate_density(members, log_u, log_v, upper)
        # The integral assumes a smooth, falling tail. The slope can still overrule it.
        agrees = np.abs(np.exp(log_tail) - tail) <= np.minimum(1e3 * error, 0.3)
        agrees |= (log_v < _LOG_FLOOR) & ~upper & (log_tail < 0)
        log_tail = np.where(agrees, log_tail, np.log(tail))
        log_p[blurred] = np.where(upper, np.log1p(-np.exp(log_tail)), log_tail)
    return log_p


def log_quantile(copula: Primitives, log_u: Array, log_w: Array) -> Array:
    """The family's own inverse, and a numerical one where that is missing or short of digits."""
    if "conditional_quantile" not in copula._stated:
        return _invert_conditional(copula, log_u, log_w)
    v = stated(copula, "conditional_quantile", _plain(log_w), _plain(log_u))
    log_v = np.log(v)
    doubtful = ~((v > _CORNER) & (v < 1 - _CORNER)) | (distance_to_singularity(copula) < BRIDGE)
    if doubtful.any():
        members, arguments = copula._select(doubtful, log_u, log_w)
        log_v[doubtful] = _invert_conditional(members, *arguments)
    return log_v


def _plain(log_p: Array) -> Array:
    return np.exp(log_p.clip(_LOG_FLOOR, _LOG_CEILING))


def _differentiate(copula: Primitives, log_u: Array, v: Array) -> tuple[Array, Any]:
    """∂C/∂u, exactly or else by a central difference, and the size of its rounding error."""
    cancels, traced = cancels_near_zero(type(copula)), traced_cdf(type(copula))
    # Beside a 0/0 a formula magnifies its rounding errors further.
    gain = np.maximum(rounding_gain(copula), 1 / distance_to_singularity(copula))
    if traced is not None and not cancels:
        u = np.exp(log_u.clip(_LOG_FLOOR, -_ROOM))
        # Near u = 1 a term such as u^−θ − 1 keeps only the digits of θ(1 − u).
        slope = stated(copula, "slope", u, v, unsure=u > 1 - 1e6 * EPSILON * gain)
        size = np.minimum(v / u, 1) if traced.summed else np.fmin(np.abs(slope), 1)
        return slope, EPSILON * gain * size + 1e-280
    u = np.exp(np.clip(log_u, np.log(_ROOM * gain) if cancels else _LOG_FLOOR, -_ROOM * gain))
    if traced is not None:
        return stated(copula, "slope", u, v), EPSILON * gain
    # The step balances rounding against a curvature that grows towards both ends.
    step = _RELATIVE_STEP * np.cbrt(gain * (u * (1 - u)) ** 2 * (1 if cancels else u))
    left, right = u - step, u + step
    below, above = (stated(copula, "cdf", end, v) for end in (left, right))
    size = 1.0 if cancels else np.abs(above) + 1e-280
    return (above - below) / (right - left), EPSILON * gain * size / (right - left)


def _integrate_density(copula: Primitives, log_u: Array, log_v: Array, upper: Array) -> Array:
    """log P(V > v | u) where `upper`, else log P(V ≤ v | u): an integral over log odds."""
    u, side = _plain(log_u), np.where(upper, -1.0, 1.0)

    def log_integrand(odds: Array) -> Array:
        log_t = -softplus(-side * odds)
        return stated(copula, "log_density", u, _plain(log_t)) + 2 * log_t - side * odds

    return log_tail_integral(log_integrand, side * log_odds(log_v), nodes=8)


def _invert_conditional(copula: Primitives, log_u: Array, log_w: Array) -> Array:
    """Invert the conditional CDF in the log odds of v and of w, where its tails are straight."""

    def equation(odds: Array, log_u: Array, target: Array, *values: Array) -> tuple[Array, Array]:
        members = copula.unchecked(*values)
        log_v = np.minimum(-softplus(-odds), HIGHEST_LOG)
        log_p = members.log_conditional_at(log_u, log_v)
        log_q = np.log(-np.expm1(log_p))
        # d logit(p) / d logit(v) = c · v(1 − v) / (p(1 − p))
        log_slope = members.log_density_at(log_u, log_v) + 2 * log_v - odds - log_p - log_q
        return log_p - log_q - target, np.exp(log_slope)

    target = np.broadcast_to(log_odds(log_w), copula._shape(log_u, log_w))
    # Start as if the log odds were normal, with the correlation that Blomqvist's β then implies.
    half, tolerance = np.log([0.5]), copula._inversion_tolerance
    angle = np.pi / 2 * np.nan_to_num(4 * np.exp(copula.log_cdf_at(half, half)) - 1)
    start = np.sin(angle) * log_odds(log_u).clip(-10, 10) + np.cos(angle) * target
    odds = solve_increasing(equation, start, log_u, target, *copula.values, tolerance=tolerance)
    return -softplus(-odds)
