"""Evaluate the plain formulas that a family states, in extended precision where they need it."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from stress_strength.copulas.core.elements import filled, once, select, shape_of
from stress_strength.errors import InputError
from stress_strength.numerics.arrays import Array

if TYPE_CHECKING:
    from stress_strength.copulas.core.base import Copula

EPSILON = np.finfo(float).eps
_EXTENDED_GAIN = float(np.finfo(np.longdouble).eps) / EPSILON
# A formula that magnifies rounding errors more than this is evaluated in extended precision.
_TOLERATED_GAIN = 500.0
_LEVELS = np.array([0.02, 0.21, 0.53, 0.83, 0.97, 0.993])


class _Weakness(NamedTuple):
    """Where a stated CDF loses digits with no sign of it, for values of θ across the search box."""

    thetas: Array
    log_gains: Array  # of the factor by which it magnifies rounding errors
    underflows: Array  # 1 if it does near (1, 1), as (1 − u)^θ will


def stated(copula: "Copula", method: str, first: Any, second: Any) -> Array:
    """The formula called `method`, tried again in extended precision wherever floats fail it.

    Powers such as u^−θ overflow a float long before the result does, and leave behind nan, inf, a
    probability of 0 or a CDF above min(u, v).
    """
    values = _in_floats(copula, method, first, second)
    failed = ~np.isfinite(values)
    if method != "log_density":
        failed |= values == 0
    if method == "cdf":
        failed |= values > np.minimum(first, second) * (1 + 1e-12)
    if copula.parameters:
        thetas, log_gains, underflows = _weakness(type(copula))
        if log_gains.max() > np.log(_TOLERATED_GAIN):
            failed |= _float_gain(copula) > _TOLERATED_GAIN
        if method == "cdf" and underflows.any():
            at_risk = np.interp(copula.theta, thetas, underflows) > 0
            failed |= at_risk & (np.minimum(first, second) > 0.99)
    if failed.any():
        members, (first, second) = select(copula, failed, first, second)
        values = values.copy()
        values[failed] = _in_extended_precision(members, method, first, second)
    return values


def rounding_gain(copula: "Copula") -> Array | float:
    """The rounding error that is left in `stated`'s CDF, in units of a float's."""
    if not copula.parameters or _weakness(type(copula)).log_gains.max() < np.log(10):
        return 1.0
    gain = _float_gain(copula)
    return np.clip(np.where(gain > _TOLERATED_GAIN, gain * _EXTENDED_GAIN, gain), 1, 1e8)


def _float_gain(copula: "Copula") -> Array:
    thetas, log_gains, _ = _weakness(type(copula))
    return np.exp(np.interp(copula.theta, thetas, log_gains))


@once
def _weakness(family: "type[Copula]") -> _Weakness:
    thetas = np.linspace(*family.search_range(), 65)
    u, v = (side.ravel() for side in np.meshgrid(_LEVELS, _LEVELS))
    members = family.unchecked(thetas[:, None])
    rough, fine = _in_floats(members, "cdf", u, v), _in_extended_precision(members, "cdf", u, v)
    with np.errstate(invalid="ignore"):
        errors = np.where(np.isfinite(rough - fine) & (rough != 0), np.abs(rough - fine), 0)
    # A loss that peaks at one θ alone is that of a 0/0 at independence, which is bridged instead.
    gains = np.maximum(errors.max(axis=1) / EPSILON, 1)
    beside = np.pad(gains, 1, mode="reflect")
    gains = np.minimum(gains, 10 * np.maximum(beside[:-2], beside[2:]))
    underflows = np.array(
        [_underflows_near_one(family.unchecked(theta)) for theta in thetas], float
    )
    return _Weakness(thetas, np.log(gains), underflows)


def _underflows_near_one(copula: "Copula") -> bool:
    try:
        _call(copula, "cdf", [1 - 1e-13], [1 - 1e-13], float, under="raise")
    except FloatingPointError:
        return True
    return False


def _in_floats(copula: "Copula", method: str, first: Any, second: Any) -> Array:
    try:
        return _call(copula, method, first, second, float)
    except Exception as error:
        raise InputError(
            f"{method} of the {copula.name} copula fails on arrays: {error!r}. Write it with NumPy"
            " functions, and with np.where in place of `if`: theta may be an array too"
        ) from error


def _in_extended_precision(copula: "Copula", method: str, first: Any, second: Any) -> Array:
    try:
        return _call(copula, method, first, second, np.longdouble)
    except (TypeError, ValueError):  # Most of SciPy has no extended precision.
        return _in_floats(copula, method, first, second)


def _call(
    copula: "Copula", method: str, first: Any, second: Any, precision: type, under: Any = "ignore"
) -> Array:
    member = copula.unchecked(*(np.asarray(value, precision) for value in copula.values))
    member._unguarded = True
    formula: Callable[[Array, Array], Any] = getattr(member, method)
    with np.errstate(all="ignore", under=under):
        values = np.asarray(formula(np.asarray(first, precision), np.asarray(second, precision)))
        return filled(values.astype(float, copy=False), shape_of(copula, first, second))
