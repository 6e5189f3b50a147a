"""A quick check that a margin's CDF and density describe the same distribution.

A fit uses the density and R uses the CDF, so a slip in either gives a wrong R and no other sign.
"""

import numpy as np

from stress_strength.errors import InputError
from stress_strength.margins.base import Margin
from stress_strength.numerics.arrays import Array

_LEVELS = np.linspace(0.02, 0.98, 25)
_TOLERANCE = 2e-3
_consistent: set[type[Margin]] = set()


def contradiction(member: Margin) -> str | None:
    """Compare the density with the slope of the CDF at 23 quantiles.

    Parameters
    ----------
    member : Margin
        One member of a family.

    Returns
    -------
    str or None
        What is wrong, and where. None if the two agree.
    """
    with np.errstate(all="ignore"):
        t = np.ravel(member.quantile_at(np.log(_LEVELS)))
        # A short step seldom holds a jump in the density, and a long one outgrows rounding errors.
        step = np.minimum(np.diff(t)[1:], np.diff(t)[:-1]) / np.array([[100], [4]])
        t = t[1:-1]
        around = t + np.array([-1, 0, 1])[:, None, None] * step
        below, _, above = np.exp(member.log_cdf_at(around))
        left, density, right = np.exp(member.log_density_at(around))
        slope, mean = (above - below) / (2 * step), (left + 4 * density + right) / 6  # Simpson
        # A level that falls in a mass at one point has no slope to compare.
        reached = (step[0] > 0) & (np.abs((above + below)[0] / 2 - _LEVELS[1:-1]) < 1e-3)
        error = np.where(reached, np.fmin(np.fmin(*np.abs(mean / slope - 1)), np.inf), 0.0)
    if reached.sum() < 3:
        return f"the cdf of {member!r} does not rise steadily from 0 to 1"
    # One or two points may sit on a jump in the density.
    if (error > _TOLERANCE).sum() <= 2:
        return None
    worst = error.argmax()
    x = member.value(t[worst])
    per_unit = 1 / x if member.positive else 1.0
    return (
        f"the density must be the slope of the cdf, but at x = {x:.6g}, {member!r} has the density "
        f"{density[0, worst] * per_unit:.6g} and the slope {slope[0, worst] * per_unit:.6g}"
    )


def require_consistent(family: type[Margin], t: Array) -> None:
    """Refuse a user's family whose formulas disagree near a sample. A family is checked once.

    Parameters
    ----------
    family : type
        A subclass of `Margin`. A built-in one is not checked.
    t : ndarray
        The coordinates of a sample, as one row.

    Raises
    ------
    InputError
        If the density is not the slope of the CDF.
    """
    if family in _consistent or not family.is_users():
        return
    if not np.ptp(t[0]) > 0:  # Such a sample has no fit, and shows no place at which to look.
        return
    origin = family.origin(t)
    with np.errstate(all="ignore"):
        start = family.start(t[:1] - origin)
        # A round starting value, such as a shape of 1, can hide a slip.
        nearby = start + 0.1 * family.search_scales(start, t[:1] - origin)
        member = family.from_search(np.clip(nearby, *family.search_bounds()))
    if fault := contradiction((member.shifted(origin) if origin else member).take(0)):
        raise InputError(
            f"the formulas of the margin {family.name} are wrong, or lose their digits near these "
            f"data: {fault}. To keep the digits, write them with log1p and expm1. "
            "stress_strength.testing.check_margin runs more checks"
        )
    _consistent.add(family)
