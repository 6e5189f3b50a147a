"""Sums and odds of numbers that are carried as logarithms."""

import numpy as np

from stress_strength.numerics.arrays import Array


def softplus(x: Array) -> Array:
    """log(1 + exp(x)), several times quicker than `np.logaddexp(0, x)`."""
    return np.maximum(x, 0) + np.log1p(np.exp(-np.abs(x)))


def log_softplus(x: Array) -> Array:
    """log log(1 + exp(x)), also where exp(x) underflows."""
    return np.log(softplus(np.maximum(x, -40))) + np.minimum(x + 40, 0)


def log_sum(log_a: Array, log_b: Array) -> Array:
    """log(a + b) from finite log a and log b."""
    return np.maximum(log_a, log_b) + np.log1p(np.exp(-np.abs(log_a - log_b)))


def log_odds(log_p: Array) -> Array:
    """log(p / (1 − p)) from log p."""
    return log_p - np.log(-np.expm1(log_p))
