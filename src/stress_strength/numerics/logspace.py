"""Probabilities carried as logarithms.

log p holds both tails: 1 − p = 1e-20 is log p = −1e-20, which a float stores in full.
"""

import numpy as np

from stress_strength.numerics.arrays import Array

# Below exp(−36), log(1 − exp(−H)) and log H are the same float.
_NEGLIGIBLE = -36.0


def log_complement(log_p: Array) -> Array:
    """log(1 − p) from log p, accurate in both tails (Mächler's log1mexp)."""
    with np.errstate(divide="ignore", invalid="ignore"):
        p, rest = np.exp(log_p), -np.expm1(log_p)
        # For a small p, put back what rounding took from 1 − p: that is log1p, at half the cost.
        return np.log(rest) + np.where(p < 0.5, (1 - rest - p) / rest, 0.0)


def log_cdf_of(log_cumulative_hazard: Array) -> Array:
    """log F from the log cumulative hazard: F = 1 − exp(−H)."""
    with np.errstate(over="ignore"):
        return np.where(
            log_cumulative_hazard < _NEGLIGIBLE,
            log_cumulative_hazard,
            log_complement(-np.exp(log_cumulative_hazard)),
        )


def log_cumulative_hazard_of(log_p: Array) -> Array:
    """The log cumulative hazard from log F."""
    with np.errstate(divide="ignore"):
        return np.where(log_p < _NEGLIGIBLE, log_p, np.log(-log_complement(log_p)))


def log_cumulative_hazard_of_tails(log_cdf: Array, log_survival: Array) -> Array:
    """The log cumulative hazard from log F and log S, each used where it is accurate."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(log_cdf < _NEGLIGIBLE, log_cdf, np.log(-log_survival))
