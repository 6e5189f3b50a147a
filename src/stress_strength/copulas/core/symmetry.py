"""What a family's CDF shows on a grid: independence, exchangeability, equality with another."""

from typing import TYPE_CHECKING, Any

import numpy as np

from stress_strength.copulas.core.elements import once
from stress_strength.copulas.core.formulas import stated
from stress_strength.numerics.arrays import Array

if TYPE_CHECKING:
    from stress_strength.copulas.core.base import Copula

_U, _V = (side.ravel() for side in np.meshgrid([0.07, 0.3, 0.55, 0.9], [0.11, 0.35, 0.6, 0.85]))


def theta_grid(family: "type[Copula]", size: int) -> Array:
    """A column of values that spans the search box, evenly in search coordinates."""
    lower, upper = family.free_bounds()
    free = np.linspace(lower, upper, size)
    return np.clip(family.from_free(free).theta, *family.search_range())


def _departure(family: "type[Copula]", theta: Any) -> Array:
    """C − uv on the grid, from the formula as it is stated."""
    return stated(family.unchecked(theta), "cdf", _U, _V) - _U * _V


@once
def independent_theta(family: "type[Copula]") -> float | None:
    """The θ at which C = uv, if only as a limit: the formula may be 0/0 there."""
    if not family.parameters:
        return None
    valid, (lower, upper) = family.parameters["theta"], family.search_range()
    for theta in 0.0, 1.0, valid.lower, valid.upper:
        beside = np.clip(theta + np.array([[-1e-6], [1e-6]]), lower, upper)
        beside = beside[np.isclose(np.abs(beside - theta), 1e-6)]
        if beside.size and np.abs(_departure(family, beside[0])).max() < 1e-5:
            return float(theta)
    thetas = theta_grid(family, 32)
    signs = np.sign(_departure(family, thetas).sum(axis=1))
    for left in np.flatnonzero(signs[:-1] * signs[1:] <= 0):
        from scipy.optimize import bisect

        try:
            root = bisect(lambda t: _departure(family, t).sum(), *thetas[left : left + 2, 0])
        except ValueError:  # It has landed on the 0/0.
            continue
        if np.abs(_departure(family, root)).max() < 1e-6:
            return float(root)
    return None


@once
def removable_singularity(family: "type[Copula]") -> float | None:
    """The θ of independence, if the family's formulas break down at it."""
    theta = independent_theta(family)
    if theta is None:
        return None
    log_density = stated(family.unchecked(theta), "log_density", _U, _V)
    errors = np.abs([_departure(family, theta), log_density])
    return None if (errors < 1e-9).all() else theta


@once
def cancels_near_zero(family: "type[Copula]") -> bool:
    """Whether the stated CDF finds small values by subtraction, as 1 − (…) or log(1 + …) do."""
    tiny = stated(_spread_members(family), "cdf", _U, 1e-30)
    return not ((tiny > 0) & (tiny < 2e-30)).any()


def _spread_members(family: "type[Copula]") -> "Copula":
    return family.unchecked(theta_grid(family, 8)) if family.parameters else family.unchecked()


@once
def transposed_family(family: "type[Copula]") -> "type[Copula]":
    """The family of (V, U), which for an exchangeable family is itself."""
    from stress_strength.copulas.core.base import Copula  # It imports this module.

    if not family._states("cdf"):
        return family
    members = _spread_members(family)
    direct, swapped = stated(members, "cdf", _U, _V), stated(members, "cdf", _V, _U)
    if np.allclose(direct, swapped, rtol=0, atol=1e-10, equal_nan=True):
        return family

    class Transposed(Copula):
        name = f"{family.name} (transposed)"
        parameters = family.parameters

        def cdf(self, u: Any, v: Any) -> Array:
            return stated(family.unchecked(*self.values), "cdf", v, u)

        def log_density(self, u: Any, v: Any) -> Array:
            return stated(family.unchecked(*self.values), "log_density", v, u)

    return Transposed


def same_model(first: "type[Copula]", second: "type[Copula]") -> bool:
    """Whether two families hold the same copulas, under whatever parameters.

    They must span the same range of Kendall's τ, and have the same CDF at the same τ.
    """
    if first is second:
        return True
    taus = first.tau_range()
    if len(first.parameters) != len(second.parameters):
        return False
    if not np.allclose(taus, second.tau_range(), rtol=0, atol=1e-3):
        return False
    matched = np.linspace(*taus, 6)[1:-1, None]
    one, other = (family.from_tau(matched).cdf(_U, _V) for family in (first, second))
    return bool(np.abs(one - other).max() < 2e-5)
