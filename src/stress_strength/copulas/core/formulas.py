"""Evaluate the plain formulas that a family states, exactly as they are written."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from stress_strength.copulas.core.elements import filled, once, select, shape_of
from stress_strength.errors import InputError
from stress_strength.numerics.arrays import Array

if TYPE_CHECKING:
    from stress_strength.copulas.core.base import Copula


def stated(copula: "Copula", method: str, first: Any, second: Any) -> Array:
    """The formula called `method`, tried again in extended precision wherever it overflows.

    Powers such as u^−θ overflow a float long before the result does, and leave behind nan, inf, a
    probability of 0 or a CDF above min(u, v).
    """
    try:
        values = _call(copula, method, first, second, float)
    except Exception as error:
        raise InputError(
            f"{method} of the {copula.name} copula fails on arrays: {error!r}. Write it with NumPy"
            " functions, and with np.where in place of `if`: theta may be an array too"
        ) from error
    failed = ~np.isfinite(values)
    if method != "log_density":
        failed |= values == 0
    if method == "cdf":
        failed |= values > np.minimum(first, second) * (1 + 1e-12)
        if copula.parameters and (table := _underflows_near_one(type(copula)))[1].any():
            failed |= (np.interp(copula.theta, *table) > 0) & (np.minimum(first, second) > 0.99)
    if failed.any():
        members, (first, second) = select(copula, failed, first, second)
        try:
            retried = _call(members, method, first, second, np.longdouble)
        except TypeError:  # Most of scipy.special has no extended precision.
            return values
        values = values.copy()
        values[failed] = retried
    return values


@once
def _underflows_near_one(family: "type[Copula]") -> tuple[Array, Array]:
    """Values of θ across the search box, and whether the CDF underflows near (1, 1) at each.

    There (1 − u)^θ loses its digits gradually, and the result shows no sign of it.
    """
    thetas, near_one = np.linspace(*family.search_range(), 33), np.array([1 - 1e-13])
    underflows = np.zeros_like(thetas)
    for index, theta in enumerate(thetas):
        try:
            _call(family.unchecked(theta), "cdf", near_one, near_one, float, under="raise")
        except FloatingPointError:
            underflows[index] = 1
    return thetas, underflows


def _call(
    copula: "Copula", method: str, first: Any, second: Any, precision: type, under: Any = "ignore"
) -> Array:
    member = copula.unchecked(*(np.asarray(value, precision) for value in copula.values))
    member._unguarded = True
    formula: Callable[[Array, Array], Any] = getattr(member, method)
    with np.errstate(all="ignore", under=under):
        values = np.asarray(formula(np.asarray(first, precision), np.asarray(second, precision)))
        return filled(values.astype(float, copy=False), shape_of(copula, first, second))
