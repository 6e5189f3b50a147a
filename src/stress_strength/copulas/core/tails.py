"""Small probabilities that a subtraction would lose, found as integrals of positive terms."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from stress_strength.copulas.core.elements import interior, select
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.logspace import log_complement

if TYPE_CHECKING:
    from stress_strength.copulas.core.base import Copula

# A difference below this share of its terms has lost six of its digits.
_CANCELLED = 1e-6
_SLOPE_STEP = 1e-3
_SLOWEST_DECAY = 0.25
_RULES = {nodes: np.polynomial.laguerre.laggauss(nodes) for nodes in (8, 16)}


def log_tail_integral(log_integrand: Callable[[Array], Array], end: Array, nodes: int) -> Array:
    """log ∫ f(s) ds from −inf to each `end`, for an f that falls off about exponentially.

    The rule is Gauss–Laguerre, scaled to the rate at which f falls at `end`.
    """
    at_end = log_integrand(end)
    rate = np.fmax((at_end - log_integrand(end - _SLOPE_STEP)) / _SLOPE_STEP, _SLOWEST_DECAY)
    points, weights = _RULES[nodes]
    terms = np.exp(log_integrand(end - points[:, None] / rate) - at_end + points[:, None])
    # Added in turn, since the rounding of a matrix product depends on the size of the batch.
    total = sum(weight * term for weight, term in zip(weights, terms, strict=True))
    return np.where(np.isfinite(total) & (total > 0), at_end + np.log(total / rate), at_end)


def log_cdf_from_difference(
    copula: "Copula", log_u: Array, log_v: Array, difference: Array, size: Array
) -> Array:
    """log C, given C as a `difference` of terms of some `size`.

    Where that has cancelled, C = ∫ P(V ≤ v | U = s) ds over s ≤ u, along the shorter side.
    """
    log_cdf = np.log(difference)
    cancelled = ~(difference > _CANCELLED * size + 1e-240)
    for chosen, swap in (cancelled & (log_u <= log_v), False), (cancelled & (log_u > log_v), True):
        if chosen.any():
            members, sides = select(copula, chosen, log_u, log_v)
            oriented = members.transposed() if swap else members
            log_cdf[chosen] = _integrate_conditional(oriented, *(sides[::-1] if swap else sides))
    return log_cdf


def _integrate_conditional(copula: "Copula", log_u: Array, log_v: Array) -> Array:
    return log_tail_integral(lambda s: s + copula.log_conditional_at(s, log_v), log_u, nodes=16)


def radially_symmetric_log_cdf(
    log_lower_cdf: Callable[[Array, Array], Array], log_u: Array, log_v: Array
) -> Array:
    """log C of a copula equal to its rotation by 180°, from a formula for u + v ≤ 1.

    Beyond that line C(u, v) = u + v − 1 + C(1 − u, 1 − v), which keeps the digits of 1 − C.
    """
    excess = np.exp(np.minimum(log_u, log_v)) + np.expm1(np.maximum(log_u, log_v))
    beyond = excess > 0
    log_corner = log_lower_cdf(
        np.where(beyond, interior(log_complement(log_u)), log_u),
        np.where(beyond, interior(log_complement(log_v)), log_v),
    )
    corner = np.exp(log_corner)
    complement = -np.expm1(log_u) - np.expm1(log_v) - corner
    log_beyond = np.where(complement < 0.5, np.log1p(-complement), np.log(excess + corner))
    return np.where(beyond, log_beyond, log_corner)
