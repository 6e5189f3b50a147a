"""The integral of a tail that falls off about exponentially, on the scale of logarithms."""

from collections.abc import Callable

import numpy as np

from stress_strength.numerics.arrays import Array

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
