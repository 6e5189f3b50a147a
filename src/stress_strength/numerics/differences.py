"""Central differences for a batch of points, which never step outside the bounds.

statsmodels' `approx_hess` takes one point at a time and knows no bounds.
"""

from collections.abc import Callable
from itertools import combinations

import numpy as np

from stress_strength.numerics.arrays import Array, row_dot
from stress_strength.numerics.linear import apply
from stress_strength.numerics.newton import Derivatives, Objective

# Balances truncation (step²) and rounding (1e-16 / step²) in a second difference.
STEP = 2e-4

# Points of shape (rows, p) -> values of shape (rows, ...)
Function = Callable[[Array], Array]


def derivatives(function: Function, point: Array, scales: Array, bounds: Array) -> Derivatives:
    """Value, gradient (rows, ..., p) and Hessian (rows, ..., p, p), from p² + p + 1 calls."""
    steps = STEP * scales
    centre = np.clip(point, bounds[0] + steps, bounds[1] - steps)
    size = point.shape[1]
    unit = np.eye(size)
    value = function(centre)
    gradient = np.empty((*value.shape, size))
    hessian = np.empty((*value.shape, size, size))
    for i in range(size):
        ahead, behind = function(centre + steps * unit[i]), function(centre - steps * unit[i])
        gradient[..., i] = (ahead - behind) / 2
        hessian[..., i, i] = ahead + behind - 2 * value
    for i, j in combinations(range(size), 2):
        move = steps * (unit[i] + unit[j])
        along = function(centre + move) + function(centre - move) - 2 * value
        hessian[..., i, j] = (along - hessian[..., i, i] - hessian[..., j, j]) / 2
        hessian[..., j, i] = hessian[..., i, j]

    steps, offset = _per_row(steps, gradient), _per_row(point - centre, gradient)
    gradient /= steps
    hessian /= steps[..., :, None] * steps[..., None, :]
    # Next to a bound the stencil sits one step inside: carry its results back to the point.
    change = apply(hessian, offset)
    return value + row_dot(offset, gradient + change / 2), gradient + change, hessian


def jacobian(function: Function, point: Array, scales: Array, bounds: Array) -> Array:
    """First derivatives alone, (rows, ..., p), from 2p calls; one-sided at a bound."""
    columns = []
    for move in np.eye(point.shape[1]):
        step = STEP / 10 * scales * move
        ahead, behind = np.minimum(point + step, bounds[1]), np.maximum(point - step, bounds[0])
        rise = function(ahead) - function(behind)
        columns.append(rise / (ahead - behind).sum(axis=1).reshape(-1, *[1] * (rise.ndim - 1)))
    return np.stack(columns, axis=-1)


def by_differences(
    criterion: Callable[[Array], Function], scales: Array, bounds: Array
) -> Objective:
    """An objective for `minimise`. `criterion(rows)` is the function of those rows' points."""
    return lambda points, rows: derivatives(criterion(rows), points, scales[rows], bounds)


def _per_row(values: Array, like: Array) -> Array:
    return values.reshape(len(values), *[1] * (like.ndim - 2), values.shape[1])
