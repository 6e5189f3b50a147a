"""Small probabilities that a subtraction would lose, found as integrals of positive terms."""

from collections.abc import Callable

import numpy as np

from stress_strength.copulas.core.primitives import Primitives, interior
from stress_strength.copulas.special.tail_integral import log_tail_integral
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.logspace import log_complement

# A difference below this share of its terms has lost six of its digits.
_CANCELLED = 1e-6


def log_cdf_from_difference(
    copula: Primitives, log_u: Array, log_v: Array, difference: Array, size: Array
) -> Array:
    """log C, given C as a `difference` of terms of some `size`.

    Where that has cancelled, C = ∫ P(V ≤ v | U = s) ds over s ≤ u, along the shorter side.
    """
    log_cdf = np.log(difference)
    cancelled = ~(difference > _CANCELLED * size + 1e-240)
    for chosen, swap in (cancelled & (log_u <= log_v), False), (cancelled & (log_u > log_v), True):
        if chosen.any():
            members, sides = copula._select(chosen, log_u, log_v)
            oriented = members.transposed() if swap else members
            log_cdf[chosen] = _integrate_conditional(oriented, *(sides[::-1] if swap else sides))
    return log_cdf


def _integrate_conditional(copula: Primitives, log_u: Array, log_v: Array) -> Array:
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
