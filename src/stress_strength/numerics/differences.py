"""Central differences for a batch of points, which never step outside the bounds.

statsmodels' `approx_hess` takes one point at a time and knows no bounds.
"""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import combinations

import numpy as np

from stress_strength.numerics.arrays import BLOCK_ELEMENTS, Array, row_dot, spans
from stress_strength.numerics.linear import apply
from stress_strength.numerics.newton import Derivatives, Objective

# Balances truncation (step²) and rounding (1e-16 / step²) in a second difference.
STEP = 2e-4

# Points of shape (rows, p) -> values of shape (rows, ...)
Function = Callable[[Array], Array]


def derivatives(function: Function, point: Array, scales: Array, bounds: Array) -> Derivatives:
    """Value, gradient (rows, ..., p) and Hessian (rows, ..., p, p), from p² + p + 1 calls."""
    return _from_stencil(lambda points: map(function, points), point, scales, bounds)


def _from_stencil(
    evaluate: Callable[[Array], Iterator[Array]], point: Array, scales: Array, bounds: Array
) -> Derivatives:
    steps = STEP * scales
    centre = np.clip(point, bounds[0] + steps, bounds[1] - steps)
    size = point.shape[1]
    values = evaluate(centre + _stencil(size)[:, None, :] * steps)
    value = next(values)
    gradient = np.empty((*value.shape, size))
    hessian = np.empty((*value.shape, size, size))
    for i in range(size):
        ahead, behind = next(values), next(values)
        gradient[..., i] = (ahead - behind) / 2
        hessian[..., i, i] = ahead + behind - 2 * value
    for i, j in combinations(range(size), 2):
        along = next(values) + next(values) - 2 * value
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
    criterion: Callable[[Array], Function], scales: Array, bounds: Array, width: int
) -> Objective:
    """An objective for `minimise`. `criterion(rows)` is the function of those rows' points."""

    def objective(points: Array, rows: Array) -> Derivatives:
        def evaluate(stencil: Array) -> Iterator[Array]:
            # With few rows, several points of the stencil share one call.
            together = min(len(stencil), max(1, BLOCK_ELEMENTS // (len(rows) * width)))
            function = criterion(np.tile(rows, together))
            for span in spans(len(stencil), together):
                part = stencil[span]
                if len(part) < together:
                    function = criterion(np.tile(rows, len(part)))
                yield from function(np.concatenate(part)).reshape(len(part), -1)

        return _from_stencil(evaluate, points, scales[rows], bounds)

    return objective


@cache
def _stencil(size: int) -> Array:
    """The centre, then both ways along each axis, then both ways along each diagonal."""
    axes = np.eye(size)
    moves = [*axes, *(axes[i] + axes[j] for i, j in combinations(range(size), 2))]
    return np.array([np.zeros(size), *(sign * move for move in moves for sign in (1, -1))])


def _per_row(values: Array, like: Array) -> Array:
    return values.reshape(len(values), *[1] * (like.ndim - 2), values.shape[1])
