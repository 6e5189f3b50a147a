"""The delta method near an end of a parameter's range at which a margin degenerates.

The modified Weibull's b = 0 is one: there some of the margin's mass sits at zero. Arrays are in
search coordinates divided by their scales, and `room` is each coordinate's distance from such an
end, as (rows, parameters).
"""

import numpy as np

from stress_strength.models.model import COPULA, Model
from stress_strength.numerics.arrays import Array, row_dot
from stress_strength.numerics.linear import apply, outer

# In standard errors: too near for the estimate to be told from the end, yet clear of its corner.
_CLEARANCE = 0.25


def degenerate_columns(model: Model) -> list[int]:
    """The margins' coordinates whose search stops short of a lower end that is itself valid."""
    return [
        column
        for column, name in enumerate(model.estimated)
        if column not in model.columns[COPULA]
        and (valid := model.ranges.get(name))
        and valid.includes_lower
        and valid.search
        and valid.search[0] > valid.lower
    ]


def step_inside(covariance: Array, room: Array, columns: list[int]) -> Array:
    """The likeliest move that leaves each of `columns` some clearance; most often none.

    When both margins have mass at zero, which of the two is the larger there depends on the ratio
    of their b. R's slope in b is then of the order 1/b, but only over a distance of the order b,
    so it says nothing of R's error. Just inside, the slope is the one that holds over the interval.
    """
    step = np.zeros_like(room)
    for j in columns:
        variance = covariance[:, j, j]
        short = np.maximum(_CLEARANCE * np.sqrt(variance) - room[:, j], 0)
        step += np.nan_to_num((short / variance)[:, None] * covariance[:, :, j])
    return step


def reach(gradient: Array, covariance: Array, room: Array, radius: float) -> Array:
    """The largest g·δ on Wald's ellipsoid of this radius, where no δ passes an end.

    `gradient` is (rows, quantities, parameters), and `room` broadcasts to it, with ∞ for no end.
    A coordinate that would pass its end is held there, and the others share what is left of the
    radius. Without this, the upper bound of `a` would be one that only a negative b gives.
    """
    matrix = np.repeat(covariance[:, None], gradient.shape[1], axis=1)
    centre, left = np.zeros_like(gradient), np.full(gradient.shape[:2], radius**2)
    for j in np.flatnonzero(np.isfinite(room).any(axis=(0, 1))):
        direction, along = apply(matrix, gradient), matrix[..., j]
        farthest = direction[..., j] * np.sqrt(left / row_dot(direction, gradient))
        to_end = -room[..., j] - centre[..., j]
        passes = farthest < to_end
        inverse, move = np.where(passes, 1 / along[..., j], 0), np.where(passes, to_end, 0)
        centre += (move * inverse)[..., None] * along
        left -= move**2 * inverse
        matrix -= inverse[..., None, None] * outer(along, along)
    variance = row_dot(apply(matrix, gradient), gradient)
    return row_dot(centre, gradient) + np.sqrt(np.maximum(left * variance, 0))
