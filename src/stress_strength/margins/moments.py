"""The mean and standard deviation of a margin that has no formula for them."""

from typing import Any

import numpy as np
from scipy.special import expit, log_expit

from stress_strength.numerics.arrays import Array

# The trapezoidal rule in logit p converges geometrically. It stops at 1 − p = 4e-11, where a plain
# CDF still has five digits of its tail.
_STEP = 0.4
_LOGITS = _STEP * np.arange(-60, 61)
_WEIGHTS = _STEP * expit(_LOGITS) * expit(-_LOGITS)
# A tail's rate of decay is read over this many steps.
_SPAN = 5


def moments_from_quantiles(margin: Any) -> tuple[Array, Array]:
    """∫ Q(p) dp and the root of ∫ (Q(p) − mean)² dp, in the shape of the margin's parameters."""
    shape = np.broadcast_shapes(*map(np.shape, margin.values))
    with np.errstate(all="ignore"):
        x = margin.value(margin.quantile_at(log_expit(_LOGITS)))
        median = x[..., [len(_LOGITS) // 2]]
        mean = median + _integral(x - median)
        sd = np.where(np.isfinite(mean), np.sqrt(_integral((x - mean) ** 2)), np.abs(mean))
    return mean.reshape(shape)[()], sd.reshape(shape)[()]


def _integral(heights: Array) -> Array:
    """The rule's sum, with its tails extrapolated. It is NaN if they leave it in doubt by 1%.

    Beyond the last node, a power tail's terms form a geometric series, which may diverge.
    """
    terms = heights * _WEIGHTS
    last, *earlier = (terms[..., [back, -1 - back]] for back in (0, _SPAN, 2 * _SPAN))
    ratio, former = (
        np.nan_to_num(np.abs(outer / inner), nan=0.0) ** (1 / _SPAN)
        for outer, inner in ((last, earlier[0]), earlier)
    )
    tails, otherwise = (last * np.where(r < 0.9999, r / (1 - r), np.inf) for r in (ratio, former))
    agreed = np.abs(tails - otherwise) <= 0.01 * np.abs(terms).sum(axis=-1, keepdims=True)
    tails = np.where(agreed | (ratio > former - 1e-4) & np.isinf(tails), tails, np.nan)
    return terms.sum(axis=-1, keepdims=True) + tails.sum(axis=-1, keepdims=True)
