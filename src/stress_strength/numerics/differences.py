"""Central differences for a batch of points, which never step outside the bounds.

statsmodels' `approx_hess` takes one point at a time and knows no bounds.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import combinations
from typing import Any

import numpy as np

from stress_strength.numerics.arrays import BLOCK_ELEMENTS, Array, spans
from stress_strength.numerics.newton import Derivatives, Objective

# Balances truncation (step²) and rounding (1e-16 / step²) in a second difference.
STEP = 2e-4
# A call costs a user's family many checks, so longer calls pay even beyond the cache.
_ELEMENTS_A_CALL = 3 * BLOCK_ELEMENTS

# Points of shape (rows, p) -> values of shape (rows, ...)
Function = Callable[[Array], Array]


def local_derivatives(
    function: Callable[[list[Array], int], Array],
    variables: Sequence[Array],
    steps: Sequence[Any],
    bounds: Sequence[Any],
    width: int,
    rough: bool = False,
) -> Derivatives:
    """The value, slopes (p, ...) and curvatures (p, p, ...) of an elementwise function.

    Each of the p variables is (rows, n) or (rows, 1), and its bounds are a pair or None. With few
    rows of this `width`, several points of the stencil share a call: `function(moved, copies)`
    gets that many copies of the rows end to end, and returns (..., copies · rows, n).

    With `rough`, the mixed curvatures are one-sided differences. They take half the points and have
    about four digits, which is enough to steer a search but not for a standard error.
    """
    centres = [
        x if ends is None else np.clip(x, ends[0] + step, ends[1] - step)
        for x, step, ends in zip(variables, steps, bounds, strict=True)
    ]
    stencil, rows = _stencil(len(variables), rough), len(variables[0])

    def evaluate() -> Iterator[Array]:
        for span in spans(len(stencil), max(1, _ELEMENTS_A_CALL // (rows * width))):
            copies = span.stop - span.start
            moved = [
                (centre + move[:, None, None] * step).reshape(copies * rows, -1)
                for centre, step, move in zip(centres, steps, stencil[span].T, strict=True)
            ]
            values = function(moved, copies)
            yield from (values[..., i * rows : (i + 1) * rows, :] for i in range(copies))

    value, slopes, curvatures = _from_stencil(evaluate(), steps, rough)
    # Next to a bound the stencil sits one step inside: carry its results back to the point.
    for i, (x, centre) in enumerate(zip(variables, centres, strict=True)):
        if centre is not x and (offset := x - centre).any():
            value = value + offset * (slopes[i] + offset * curvatures[i, i] / 2)
            slopes += offset * curvatures[i]
    return value, slopes, curvatures


def _from_stencil(values: Iterator[Array], steps: Sequence[Any], rough: bool) -> Derivatives:
    value, size = next(values), len(steps)
    slopes, curvatures = np.empty((size, *value.shape)), np.empty((size, size, *value.shape))
    twice, bends, aheads = 2 * value, [], []
    for i, step in enumerate(steps):
        ahead, behind = next(values), next(values)
        aheads.append(ahead)
        bends.append(ahead + behind - twice)
        np.multiply(ahead - behind, 0.5 / step, out=slopes[i])
        np.multiply(bends[i], 1 / step**2, out=curvatures[i, i])
    for i, j in combinations(range(size), 2):
        if rough:
            across = next(values) + value - aheads[i] - aheads[j]
        else:
            across = (next(values) + next(values) - twice - bends[i] - bends[j]) / 2
        curvatures[j, i] = np.multiply(across, 1 / (steps[i] * steps[j]), out=curvatures[i, j])
    return value, slopes, curvatures


def by_differences(
    criterion: Callable[[Array], Function], scales: Array, bounds: Array, width: int
) -> Objective:
    """An objective for `minimise`. `criterion(rows)` is the function of those rows' points."""

    def objective(points: Array, rows: Array) -> Derivatives:
        of_copies = cache(lambda copies: criterion(np.tile(rows, copies)))
        if not points.shape[1]:
            return of_copies(1)(points), points, points[..., None]
        value, slopes, curvatures = local_derivatives(
            lambda moved, copies: of_copies(copies)(np.hstack(moved))[:, None],
            list(points.T[..., None]),
            list(STEP * scales[rows].T[..., None]),
            bounds.T,  # type: ignore[arg-type]
            width,
        )
        return value[:, 0], slopes[..., 0].T, curvatures[..., 0].T

    return objective


def jacobian(
    function: Function, point: Array, scales: Array, bounds: Array, any_rows: bool = False
) -> Array:
    """First derivatives alone, as (rows, ..., p); one-sided at a bound.

    A function that takes `any_rows` is called once, and any other 2p times.
    """
    steps = STEP / 10 * scales * np.eye(point.shape[1])[:, None]
    moved = np.array([np.minimum(point + steps, bounds[1]), np.maximum(point - steps, bounds[0])])
    if any_rows:
        found = function(moved.reshape(-1, point.shape[1]))
        ahead, behind = found.reshape(*moved.shape[:3], *found.shape[1:])
    else:
        ahead, behind = (np.array([function(each) for each in side]) for side in moved)
    run = (moved[0] - moved[1]).sum(axis=2).reshape(*ahead.shape[:2], *[1] * (ahead.ndim - 2))
    return np.ascontiguousarray(np.moveaxis((ahead - behind) / run, 0, -1))


@cache
def _stencil(size: int, rough: bool) -> Array:
    """The centre, then both ways along each axis, then along each diagonal: one way if `rough`."""
    axes, signs = np.eye(size), (1,) if rough else (1, -1)
    along = [sign * axis for axis in axes for sign in (1, -1)]
    across = [sign * (one + other) for one, other in combinations(axes, 2) for sign in signs]
    return np.array([np.zeros(size), *along, *across])
