"""Evaluate the plain formulas that a family states, in extended precision where they need it."""

from collections.abc import Callable
from operator import is_
from typing import Any

import numpy as np

from stress_strength.copulas.core.box import U, V, along_axes, typical
from stress_strength.copulas.core.primitives import Primitives
from stress_strength.copulas.special.dual import Dual
from stress_strength.errors import InputError
from stress_strength.families.family import per_family
from stress_strength.numerics.arrays import Array

EPSILON = np.finfo(float).eps
_EXTENDED_GAIN = float(np.finfo(np.longdouble).eps) / EPSILON
# A formula that magnifies rounding errors more than this is evaluated in extended precision.
_TOLERATED_GAIN = 500.0
_LEVELS = np.array([0.02, 0.21, 0.53, 0.83, 0.97, 0.993])


def stated(copula: Primitives, method: str, first: Any, second: Any, unsure: Any = False) -> Array:
    """The formula called `method`, or for "slope" the exact ∂C/∂u of the stated CDF.

    Powers such as u^−θ overflow a float long before the result does, and leave behind nan, inf, a
    probability of 0 or a CDF above min(u, v). Those, and the `unsure`, get extended precision.
    """
    values = _in_floats(copula, method, first, second)
    failed = ~np.isfinite(values)
    if method != "log_density":
        failed |= values == 0
    if method == "cdf":
        failed |= values > np.minimum(first, second) * (1 + 1e-12)
    gain, underflows = _weakness(copula)
    failed |= unsure | (gain > _TOLERATED_GAIN)
    if method in ("cdf", "slope") and underflows.any():
        failed |= underflows & (first > 0.99) & (second > 0.99)
    if failed.any():
        members, (first, second) = copula._select(failed, first, second)
        values = values.copy()
        values[failed] = _in_extended_precision(members, method, first, second)
    return values


def unguarded(copula: Primitives, method: str) -> Callable[[Any, Any], Any]:
    """The formula itself, without the checks and repairs of the public method of its name."""
    member = copula.unchecked(*copula.values)
    vars(member)["_unguarded"] = True
    return getattr(member, method)


@per_family
def traced_cdf(family: type[Primitives]) -> Dual | None:
    """The stated CDF with its slope at some points, if it uses only functions that carry one."""
    try:
        with np.errstate(all="ignore"):
            result = unguarded(along_axes(family, 3), "cdf")(Dual(U, U), V)
    except Exception:  # A user's formula may refuse a Dual in any way. A difference then serves.
        return None
    return result if isinstance(result, Dual) else None


@per_family
def cancels_near_zero(family: type[Primitives]) -> bool:
    """Whether the stated CDF finds small values by subtraction, as 1 − (…) or log(1 + …) do."""
    tiny = stated(along_axes(family, 8), "cdf", U, 1e-30)
    return not ((tiny > 0) & (tiny < 2e-30)).any()


def rounding_gain(copula: Primitives) -> Array:
    """The rounding error that is left in `stated`'s CDF, in units of a float's."""
    gain = _weakness(copula)[0]
    return np.where(gain > _TOLERATED_GAIN, gain * _EXTENDED_GAIN, gain).clip(1, 1e8)


def _weakness(copula: Primitives) -> tuple[Any, Any]:
    """By how much the CDF magnifies rounding errors, and whether it underflows near (1, 1)."""
    values, weakness = vars(copula).get("_weakness", ((), None))
    if weakness is None or not all(map(is_, values, copula.values)):
        # A search asks one batch several times.
        vars(copula)["_weakness"] = copula.values, (weakness := _interpolated_weakness(copula))
    return weakness


def _interpolated_weakness(copula: Primitives) -> tuple[Any, Any]:
    gain, underflows = np.float64(1), np.False_
    for parameter, value in zip(copula.parameters, copula.values, strict=True):
        grid, log_gains, at_risk = _weakness_along(type(copula), parameter)
        if log_gains.max() > np.log(10):
            gain = np.maximum(gain, np.exp(np.interp(value, grid, log_gains)))
        if at_risk.any():
            underflows = underflows | (np.interp(value, grid, at_risk) > 0)
    return gain, underflows


@per_family
def _weakness_along(family: type[Primitives], parameter: str) -> tuple[Array, Array, Array]:
    """Values of one parameter across its box, with the log gain and the underflow at each."""
    grid = np.linspace(*family.search_range(parameter), 65)
    u, v = (side.ravel() for side in np.meshgrid(_LEVELS, _LEVELS))
    members = typical(family, **{parameter: grid[:, None]})
    rough, fine = _in_floats(members, "cdf", u, v), _in_extended_precision(members, "cdf", u, v)
    with np.errstate(invalid="ignore"):
        errors = np.where(np.isfinite(rough - fine) & (rough != 0), np.abs(rough - fine), 0)
    # A loss that peaks at one value alone is that of a 0/0, which is bridged instead.
    gains = np.maximum(errors.max(axis=1) / EPSILON, 1)
    beside = np.pad(gains, 1, mode="reflect")
    gains = np.minimum(gains, 10 * np.maximum(beside[:-2], beside[2:]))
    at_risk = [_underflows_near_one(members.take(row)) for row in range(len(grid))]
    return grid, np.log(gains), np.array(at_risk, float)


def _underflows_near_one(copula: Primitives) -> bool:
    try:
        _call(copula, "cdf", [1 - 1e-13], [1 - 1e-13], float, under="raise")
    except FloatingPointError:
        return True
    return False


def _in_floats(copula: Primitives, method: str, first: Any, second: Any) -> Array:
    try:
        return _call(copula, method, first, second, float)
    except Exception as error:
        raise InputError(
            f"{method} of the {copula.name} copula fails on arrays: {error!r}. Write it with NumPy"
            " functions, and with np.where in place of `if`: the parameters may be arrays too"
        ) from error


def _in_extended_precision(copula: Primitives, method: str, first: Any, second: Any) -> Array:
    try:
        return _call(copula, method, first, second, np.longdouble)
    except (TypeError, ValueError):  # Most of SciPy has no extended precision.
        return _in_floats(copula, method, first, second)


def _call(
    copula: Primitives, method: str, first: Any, second: Any, precision: type, under: Any = "ignore"
) -> Array:
    first, second = np.asarray(first, precision), np.asarray(second, precision)
    member = copula.unchecked(*(np.asarray(value, precision) for value in copula.values))
    with np.errstate(all="ignore", under=under):
        if method == "slope":  # It is taken in log u, where it overflows no sooner than the CDF.
            result = unguarded(member, "cdf")(Dual(first, first), second).slope / first
        else:
            result = np.asarray(unguarded(member, method)(first, second))
        return copula._filled(result.astype(float, copy=False), first, second)
