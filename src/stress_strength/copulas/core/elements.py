"""Small helpers for elementwise formulas on log u and log v."""

from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar, cast

import numpy as np

from stress_strength.families import Family
from stress_strength.numerics.arrays import Array

F = TypeVar("F", bound=Family)
Function = TypeVar("Function", bound=Callable[..., Any])

# Formulas see logarithms between these two, so that their products and ratios are finite.
LOWEST_LOG, HIGHEST_LOG = -1e50, -1e-250


def interior(log_p: Any) -> Array:
    """A log probability moved off 0 and −inf, with at least one axis."""
    return np.clip(np.atleast_1d(log_p), LOWEST_LOG, HIGHEST_LOG)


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


def select(copula: F, chosen: Array, *arrays: Any) -> tuple[F, list[Array]]:
    """The members and the elements of `arrays` at which `chosen` holds, flattened alike."""

    def pick(array: Any) -> Array:
        return np.broadcast_to(array, chosen.shape)[chosen]

    return copula.unchecked(*map(pick, copula.values)), [pick(array) for array in arrays]


def shape_of(copula: Family, *arrays: Any) -> tuple[int, ...]:
    """The shape to which the parameter and `arrays` broadcast."""
    return np.broadcast(*copula.values, *arrays).shape


def filled(values: Array, shape: tuple[int, ...]) -> Array:
    """`values` as a writable array of `shape`."""
    if values.shape == shape:
        return values
    return np.broadcast_to(values, shape).copy() if shape else values.reshape(())


def once(function: Function) -> Function:
    """`functools.cache`, typed so that mypy accepts a class as an argument."""
    return cast(Function, cache(function))
