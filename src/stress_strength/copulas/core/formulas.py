"""Evaluate the plain formulas that a family states, exactly as they are written."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from stress_strength.copulas.core.elements import filled, select, shape_of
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
    if failed.any():
        members, (first, second) = select(copula, failed, first, second)
        try:
            retried = _call(members, method, first, second, np.longdouble)
        except TypeError:  # Most of scipy.special has no extended precision.
            return values
        values = values.copy()
        values[failed] = retried
    return values


def _call(copula: "Copula", method: str, first: Any, second: Any, precision: type) -> Array:
    member = copula.unchecked(*(np.asarray(value, precision) for value in copula.values))
    member._unguarded = True
    formula: Callable[[Array, Array], Any] = getattr(member, method)
    with np.errstate(all="ignore"):
        values = np.asarray(formula(np.asarray(first, precision), np.asarray(second, precision)))
        return filled(values.astype(float, copy=False), shape_of(copula, first, second))
