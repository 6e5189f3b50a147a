"""Tell whether two families are one model, whatever their parameters and search boxes."""

import numpy as np

from stress_strength.copulas.core.base import Copula
from stress_strength.copulas.core.box import U, V
from stress_strength.families.family import per_family
from stress_strength.numerics.arrays import Array

# Two CDFs that differ by no more than this are the same.
_TOLERANCE = 2e-5
# Near the Fréchet bounds all families look alike, and plain formulas lose digits.
_MARKED_TAU = 0.8


@per_family
def same_model(first: type[Copula], second: type[Copula]) -> bool:
    """Whether each family holds the other's members, as Plackett's holds its own rotations."""
    if first is second:
        return True
    size = len(first.parameters)
    (_, lowest_top), (highest_bottom, _) = np.sort([first.tau_range(), second.tau_range()], 0)
    if size != len(second.parameters) or highest_bottom > lowest_top + 1e-3:
        return False
    if size < 2:  # Then τ picks out the member, which settles most pairs without a search.
        shared = _spread_taus(highest_bottom, lowest_top)[:, None]
        one, other = (family.from_tau(shared).cdf(U, V) for family in (first, second))
        if np.abs(one - other).max() > _TOLERANCE:
            return False
    return size == 0 or (_holds(first, second) and _holds(second, first))


def same_copula(first: Copula, second: Copula) -> bool:
    """Whether two members have the same density, where the first puts its mass."""
    log_v = first.log_conditional_quantile_at(np.log(U), np.log(V))
    one, other = (member.log_density_at(np.log(U), log_v) for member in (first, second))
    return bool(np.allclose(one, other, rtol=0, atol=1e-4))


def _spread_taus(lowest: float, highest: float) -> Array:
    ends = np.clip([lowest, highest], -_MARKED_TAU, _MARKED_TAU)
    return np.interp([0.1, 0.45, 0.9], [0, 1], ends)


def _holds(family: type[Copula], other: type[Copula]) -> bool:
    """Whether `family` has each of some members of `other`, which move in every parameter."""
    taus, (lower, upper) = _spread_taus(*other.tau_range()), other.search_bounds()
    point = other.from_tau(taus[:, None]).to_search()
    targets = list(zip(point, taus, strict=True))
    if len(lower) > 1:
        moves = np.diag(np.minimum(0.5, (upper - lower) / 10))
        targets += [(np.clip(point[1] - move, lower, upper), taus[1]) for move in moves]
    return all(_reaches(family, _cdf(other, point[None])[0], tau) for point, tau in targets)


def _cdf(family: type[Copula], point: Array) -> Array:
    return np.nan_to_num(np.exp(family.from_search(point).log_cdf_at(np.log(U), np.log(V))))


def _reaches(family: type[Copula], cdf: Array, tau: float) -> bool:
    """Whether some member has this CDF. It may lie anywhere in the parameters' ranges."""
    start = family.from_tau(tau).to_search()[0]
    if np.abs(_cdf(family, start[None]) - cdf).max() < _TOLERANCE:
        return True
    from scipy.optimize import least_squares

    with np.errstate(all="ignore"):
        ranges = family._search_ranges().values()
        ends = [valid.to_search(np.array([valid.lower, valid.upper], float)) for valid in ranges]
        found = least_squares(
            lambda point: (_cdf(family, point[None])[0] - cdf) / _TOLERANCE,
            start,
            bounds=tuple(np.transpose(ends)),
            diff_step=1e-6,
            ftol=1e-3,
            max_nfev=30,
        )
    return bool(np.abs(found.fun).max() < 1)
