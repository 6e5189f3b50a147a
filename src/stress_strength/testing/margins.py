"""The checks that every built-in margin passes."""

import warnings
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from stress_strength.api import MarginModel
from stress_strength.errors import FitWarning, InputError
from stress_strength.margins import Margin, find_margin
from stress_strength.margins.consistency import contradiction
from stress_strength.margins.moments import moments_from_quantiles
from stress_strength.testing.cases import require_close

_LEVELS = np.array([1e-6, 1e-3, 0.05, 0.3, 0.5, 0.7, 0.95, 1 - 1e-3, 1 - 1e-6])


def check_limits(member: Margin) -> None:
    """The CDF rises from 0 to 1, and is a number wherever R's integral may ask for it."""
    t = member.quantile_at(np.log([0.01, 0.5, 0.99]))
    reach = np.array([1, 3, 10])
    t = np.r_[t[0] - (t[1] - t[0]) * reach[::-1], t, t[2] + (t[2] - t[1]) * reach]
    cdf, x = np.exp(member.log_cdf_at(t)), member.value(t)
    claim = "the CDF must be a number that never falls (state support() if it has an end)"
    require_close(member, claim, cdf, np.fmax.accumulate(cdf), 1e-12, x=x)
    require_close(member, "the CDF must run from 0 to 1", cdf[[0, -1]], [0, 1], 0.01, x=x[[0, -1]])


def check_density(member: Margin) -> None:
    """The density is the slope of the CDF."""
    if fault := contradiction(member):
        raise AssertionError(fault)


def check_quantiles(member: Margin) -> None:
    """The quantile function inverts the CDF, in both tails."""
    found = np.exp(member.log_cdf_at(member.quantile_at(np.log(_LEVELS))))
    allowed = 1e-4 * np.minimum(_LEVELS, 1 - _LEVELS)
    require_close(member, "F(quantile(p)) must be p", found, _LEVELS, allowed, p=_LEVELS)


def check_batch(member: Margin) -> None:
    """The formulas take a column of parameters, as they must when many samples are fitted."""
    point, t = member.to_search(), member.quantile_at(np.log(_LEVELS[2:-2]))
    batch = member.from_search(np.repeat(point, 3, axis=0))
    for formula in "log_cumulative_hazard_at", "log_density_at":
        got, alone = getattr(batch, formula)(np.tile(t, (3, 1))), getattr(member, formula)(t)
        claim = "a batch must give what each member gives alone"
        require_close(member, claim, got, alone, 1e-7, x=member.value(t))


def check_moments(member: Margin) -> None:
    """A stated mean and standard deviation agree with the quantiles."""
    stated, integrated = member.moments(), moments_from_quantiles(member)
    for name, got, expected in zip(("mean", "sd"), stated, integrated, strict=True):
        if np.isfinite(expected):
            allowed = 0.01 * (integrated[1] if np.isfinite(integrated[1]) else abs(expected))
            require_close(member, f"the {name} must match the quantiles", got, expected, allowed)


def check_fit(member: Margin) -> None:
    """A fit to 200 evenly spaced quantiles comes back to the distribution."""
    p = np.arange(1, 201) / 201
    t = member.quantile_at(np.log(p))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", FitWarning)
        method = "mps" if member.moving_support else "mle"
        fitted = MarginModel(type(member)).fit(member.value(t), method).distribution
    claim = f"the fit to its quantiles, {fitted!r}, must have its CDF"
    require_close(member, claim, np.exp(fitted.log_cdf_at(t)), p, 0.02, x=member.value(t))


MARGIN_CHECKS: dict[str, Callable[[Margin], None]] = {
    "limits": check_limits,
    "density": check_density,
    "quantiles": check_quantiles,
    "batch": check_batch,
    "moments": check_moments,
    "fit": check_fit,
}


def check_margin(family: Any, members: Iterable[Margin] | None = None) -> list[str]:
    """Run `MARGIN_CHECKS` on a family of margins.

    Parameters
    ----------
    family : type, str or scipy.stats.rv_continuous
        The family, as a model takes it.
    members : iterable of Margin, optional
        The members to check. By default there are three, with parameters of moderate size.

    Returns
    -------
    list of str
        The names of the checks, all of which have passed.

    Raises
    ------
    AssertionError
        If any fails. The message says for each what is wrong, and for which member.

    Examples
    --------
    >>> from stress_strength.testing import check_margin
    >>> check_margin("log-logistic")
    ['limits', 'density', 'quantiles', 'batch', 'moments', 'fit']
    """
    family = find_margin(family)
    members = _moderate_members(family) if members is None else list(members)
    if not members or not all(isinstance(member, family) for member in members):
        raise InputError(f"members must list one or more members of {family.name} to check")
    failures = []
    for name, check in MARGIN_CHECKS.items():
        try:
            with np.errstate(all="ignore"):
                for member in members:
                    check(member)
        except AssertionError as error:
            failures.append(f"- {name}: {error}")
        except Exception as error:  # The formulas under test may raise anything.
            failures.append(f"- {name}: {type(error).__name__}: {error}")
    if failures:
        heading = f"the {family.name} margin fails {len(failures)} of {len(MARGIN_CHECKS)} checks:"
        raise AssertionError("\n".join([heading, *failures]))
    return list(MARGIN_CHECKS)


def _moderate_members(family: type[Margin]) -> list[Margin]:
    """No parameter is 0 or 1, which would hide a slip. Later ones are larger, as ends often are."""
    members = []
    for first in -0.4, 0.3, 0.9:
        values = []
        for position, name in enumerate(family.parameters):
            low, high = family.search_range(name)
            trial = np.array(first + 0.27 * position)
            if np.isfinite(low):
                value = low + min(np.exp(trial), (high - low) * (1 + np.tanh(trial)) / 2)
            else:
                value = min(trial, high - np.exp(-trial))
            values.append(value)
        try:
            members.append(family(*values))
        except InputError:  # The family has a condition that ties its parameters together.
            continue
    return members
