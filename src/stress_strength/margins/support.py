"""Hold a margin to the support that it states, so that its formulas need only be right inside."""

import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from math import inf
from typing import Any

import numpy as np

from stress_strength.families import Range
from stress_strength.numerics.arrays import Array

# What each formula is below the support, and above it.
_OUTSIDE = {
    "cdf": (0.0, 1.0),
    "log_density": (-inf, -inf),
    "log_cumulative_hazard_at": (-inf, inf),
    "log_density_at": (-inf, -inf),
}


def confine_formulas(family: Any) -> None:
    """Replace a family's formulas by ones that are also right outside its `support`."""
    for name in _OUTSIDE:
        formula = getattr(family, name)
        setattr(family, name, _confined(name, getattr(formula, "unconfined", formula), family))


def _confined(name: str, formula: Callable[..., Array], family: Any) -> Callable[..., Array]:
    below, above = _OUTSIDE[name]

    @wraps(formula)
    def confined(self: Any, x: Any) -> Array:
        # Not self.support(): a subclass may call this formula on a scale other than its own.
        lower, upper = family.support(self)
        if name.endswith("_at"):
            lower, upper = self.coordinate(lower), self.coordinate(upper)
        x = np.asarray(x)
        with np.errstate(all="ignore"):
            inside = formula(self, x)
        if "density" in name:  # A density may be positive at an end itself.
            return np.where((x < lower) | (x > upper), below, inside)[()]
        return np.where(x <= lower, below, np.where(x >= upper, above, inside))[()]

    confined.unconfined = formula  # type: ignore[attr-defined]
    return confined


def fixed_ends(family: Any) -> tuple[float, float]:
    """The ends of `support` that no parameter moves, with NaN for the others.

    A member whose parameters are all NaN shows which they are.
    """
    # A user's `support` may need more than the parameters, or object to a NaN.
    with suppress(Exception), warnings.catch_warnings(action="ignore"):
        lower, upper = family.unchecked(*np.full(len(family.parameters), np.nan)).support()
        return float(lower), float(upper)
    return np.nan, np.nan


def possible_values(family: Any) -> Range:
    """The values that some member can take. See `Margin.fixed_support`."""
    lower, upper = fixed_ends(family)
    ends = float(np.fmax(lower, 0.0 if family.positive else -inf)), float(np.fmin(upper, inf))
    first, last = (_has_density_at(family, end) for end in ends)
    return Range(*ends, closed=("neither", "lower", "upper", "both")[first + 2 * last])


def _has_density_at(family: Any, end: float) -> bool:
    """Whether the density there is finite and positive, for parameters that are not round."""
    t = family.coordinate(np.array([end]))
    if not np.isfinite(t[0]):
        return False
    if family.moving_support:  # Its other end may leave one member with no support at all.
        return True
    point = np.clip(0.3 + 0.27 * np.arange(len(family.parameters)), *family.search_bounds())
    with np.errstate(all="ignore"):
        return bool(np.isfinite(family.from_search(point[None]).log_density_at(t)).all())


def pulled_inside(family: Any, t: Array) -> Array:
    """Each row of coordinates, with any beyond the fixed support moved to the nearest inside it.

    The middle of an interval, or a limit of censoring, may lie beyond. A start has no use for it.
    """
    lower, upper = family.coordinate(np.array(fixed_ends(family)))
    inside = ~((t <= lower) | (t >= upper))
    if inside.all():
        return t
    least = t.min(axis=1, keepdims=True, where=inside, initial=inf)
    most = t.max(axis=1, keepdims=True, where=inside, initial=-inf)
    return np.where(least <= most, np.clip(t, least, most), t)
