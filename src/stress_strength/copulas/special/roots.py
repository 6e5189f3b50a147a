"""Newton's method for many equations in one unknown each."""

from collections.abc import Callable

import numpy as np

from stress_strength.numerics.arrays import Array

_MOST_STEPS = 100


def solve_increasing(
    equation: Callable[..., tuple[Array, Array]], start: Array, *data: Array, tolerance: float
) -> Array:
    """The roots of `equation(x, *data)`, which returns its increasing value and its slope.

    A Newton step that leaves the bracket found so far gives way to bisection. Each element stops
    by itself, one step after its value is within `tolerance` of 0, so none depends on another.
    """
    shape = np.broadcast(start, *data).shape
    x, *columns = (np.broadcast_to(array, shape).ravel() for array in (start, *data))
    roots, active = np.empty(x.size), np.arange(x.size)
    low, high = np.full(x.size, -np.inf), np.full(x.size, np.inf)
    for _ in range(_MOST_STEPS):
        value, slope = equation(x, *columns)
        low, high = np.where(value < 0, x, low), np.where(value > 0, x, high)
        reach = 4 + np.abs(x)
        proposal = x - np.clip(value / slope, -reach, reach)
        going = np.abs(value) > tolerance
        astray = np.flatnonzero(~((proposal > low) & (proposal < high)))
        if astray.size:
            here, width = x[astray], high[astray] - low[astray]
            step = np.sign(value[astray]) * np.minimum(width / 2, reach[astray])
            going[astray] &= (width > 1e-14 * reach[astray]) & (proposal[astray] != here)
            proposal[astray] = np.where(going[astray], here - step, here)
        x = roots[active] = proposal
        if not going.all():
            kept = np.flatnonzero(going)
            x, active, low, high, *columns = (a[kept] for a in (x, active, low, high, *columns))
        if not active.size:
            break
    return roots.reshape(shape)
