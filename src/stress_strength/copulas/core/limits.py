"""Where a family's stated formulas reach a limit: at independence, and where they are 0/0."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from itertools import product
from math import isfinite
from typing import Any

import numpy as np

from stress_strength.copulas.core.box import U, V, along_axes, typical
from stress_strength.copulas.core.formulas import stated
from stress_strength.copulas.core.primitives import INSIDE_OPEN_END, Formula, Primitives
from stress_strength.families import Range
from stress_strength.families.family import per_family
from stress_strength.numerics.arrays import Array

# Nearer than this to a value at which it is 0/0, a formula has too few digits.
BRIDGE = 1e-4


@per_family
def independent_values(family: type[Primitives]) -> tuple[float, ...] | None:
    """The parameters at which C = uv, if only as a limit: the formula may be 0/0 there."""

    def departure(*values: Any) -> Array:
        return stated(family.unchecked(*values), "cdf", U, V) - U * V

    keys = list(family.parameters)
    for values in product(*(_special_values(family, key) for key in keys)):
        beside = (v + _inwards(family, k, v) * 1e-6 for k, v in zip(keys, values, strict=True))
        if np.abs(departure(*beside)).max() < 1e-5:
            return values
    if len(keys) == 1:
        from scipy.optimize import bisect

        (thetas,) = along_axes(family, 32).values
        finite = thetas[np.isfinite(departure(thetas)).all(axis=1), 0]
        with suppress(ValueError, IndexError):  # C − uv has one sign, or the search met the 0/0.
            root = float(bisect(lambda t: departure(t).sum(), finite[0], finite[-1]))
            return (root,) if np.abs(departure(root)).max() < 1e-6 else None
    return None


@per_family
def singularities(family: type[Primitives]) -> list[tuple[int, float]]:
    """Each place among the parameters, and value, at which a formula fails but has a limit."""
    independent = independent_values(family) if len(family.parameters) == 1 else None
    return [
        (place, value)
        for place, key in enumerate(family.parameters)
        for value in {*_special_values(family, key), *(independent or ())}
        if _settles(family, key, value, steps=[1, 2]) and not _settles(family, key, value, [0, 1])
    ]


@per_family
def search_ranges(family: type[Primitives]) -> dict[str, Range]:
    """Each range, closed if the family has a limit at its open ends, so that a fit reaches them."""
    ranges = dict(family.parameters)
    for key, valid in ranges.items() if "cdf" in family._stated else ():
        ends, reached = filter(isfinite, (valid.lower, valid.upper)), _special_values(family, key)
        if all(end in reached and _settles(family, key, end, steps=[1, 2]) for end in ends):
            ranges[key] = replace(valid, closed="both")
    return ranges


def distance_to_singularity(copula: Primitives) -> Any:
    """How far each member's parameters are from the nearest 0/0, up to 1."""
    distance: Any = 1.0
    for place, value in singularities(type(copula)):
        distance = np.minimum(distance, np.abs(copula.values[place] - value))
    return distance


def bridged(
    function: Callable[[Primitives, Array, Array], Array], if_independent: Formula, ceiling: float
) -> Callable[[Primitives, Array, Array], Array]:
    """`function`, continued along a straight line from the end of a bridge to the 0/0 under it."""

    def method(copula: Primitives, log_u: Array, log_v: Array, first: int = 0) -> Array:
        family = type(copula)
        if first == len(singularities(family)):
            return function(copula, log_u, log_v)
        place, singular = singularities(family)[first]
        offset = copula.values[place] - singular
        if not np.any(near := np.abs(offset) < BRIDGE):
            return method(copula, log_u, log_v, first + 1)
        side = np.where(offset < 0, -1, _inwards(family, list(family.parameters)[place], singular))

        def at(bridges: int) -> Array:
            values = list(copula.values)
            values[place] = np.where(near, singular + side * bridges * BRIDGE, values[place])
            return method(copula.unchecked(*values), log_u, log_v, first + 1)

        end, exact = at(1), independent_values(family) == (singular,)
        limit = if_independent(log_u, log_v) if exact else np.minimum(2 * end - at(2), ceiling)
        weight = np.abs(offset) / BRIDGE
        return np.where(near & np.isfinite(end + limit), weight * end + (1 - weight) * limit, end)

    return method


def _special_values(family: type[Primitives], parameter: str) -> list[float]:
    valid, (lower, upper) = family.parameters[parameter], family.search_range(parameter)
    values = dict.fromkeys(map(float, (0, 1, valid.lower, valid.upper)))
    return [v for v in values if lower - 2 * INSIDE_OPEN_END <= v <= upper + 2 * INSIDE_OPEN_END]


def _settles(family: type[Primitives], key: str, value: float, steps: list[int]) -> bool:
    """Whether the formulas are nearly the same at two distances from `value`, in bridges."""
    members = typical(family, **{key: value + _inwards(family, key, value) * BRIDGE * np.c_[steps]})
    one, other = np.hstack([stated(members, method, U, V) for method in ("cdf", "log_density")])
    return np.allclose(one, other, rtol=0, atol=0.01) and bool(np.isfinite(one).all())


def _inwards(family: type[Primitives], parameter: str, value: float) -> int:
    return -1 if value >= family.search_range(parameter)[1] else 1
