"""Evaluate a user's plain formula in extended precision where a parameter magnifies its rounding.

In (1 − e^(−rate·x))^α, the base is rounded to 1e-16 and the power multiplies that error by α. For
values near 500, α can be 1e10, and the likelihood is then too noisy for a search to follow.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from stress_strength.numerics.arrays import Array
from stress_strength.numerics.differences import STEP

# Below this, the magnified error is too small to show in a second difference.
_LARGE = 1e4


def carefully(formula: Callable[[Array], Array], x: Array, parameters: Sequence[Any]) -> Array:
    """`formula` at x, with more digits for the members that have a large parameter."""
    large: Any = sum(np.abs(value) > _LARGE for value in parameters) > 0
    if np.any(large):
        with suppress(TypeError, ValueError):  # Most of SciPy has no extended precision.
            fine = np.asarray(formula(np.asarray(x, np.longdouble)), float)
            return fine if np.all(large) else np.where(large, fine, formula(x))
    return formula(x)


def is_noisy(member: Any) -> bool:
    """Whether rounding in one member's log density would spoil the likelihood's curvature.

    At the steps of that curvature, the fourth differences of a smooth function are all rounding.
    """
    first, middle, third = np.ravel(member.quantile_at(np.log([0.25, 0.5, 0.75])))
    heights = np.ravel(member.log_density_at(middle + STEP * (third - first) * np.arange(40)))
    return bool(np.median(np.abs(np.diff(heights, 4))) > STEP**2 / 100)
