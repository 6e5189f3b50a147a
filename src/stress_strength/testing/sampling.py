"""Checks on seeded samples, through both models. Each allows about 4.5 standard errors."""

import warnings

import numpy as np

from stress_strength.api import (
    Copula,
    FitWarning,
    Lognormal,
    Pair,
    PairModel,
    System,
    SystemModel,
    Weibull,
)
from stress_strength.testing.cases import members, require_close

_STANDARD_ERRORS = 4.5
_DRAWS, _FITTED_PAIRS, _COMPONENTS = 20_000, 3000, 3


def _pair(member: Copula) -> Pair:
    return Pair(Lognormal(0.2, 0.5), Weibull(1, 2), member)


def _system(member: Copula) -> System:
    return System(Weibull(1, 2), Weibull(2, 2), Weibull(4, 2), member, s=2, k=_COMPONENTS)


def _tau_allowance(n: int) -> float:
    """From the standard error of a sample's τ under independence, 2 / (3√n)."""
    return _STANDARD_ERRORS * 2 / (3 * np.sqrt(n))


def check_tau(family: type[Copula]) -> None:
    """Samples have the family's Kendall's τ."""
    from scipy.stats import kendalltau

    for member in members(family):
        found = kendalltau(*member.sample(_DRAWS, seed=1)).statistic
        claim = "a sample's Kendall's τ must be near tau()"
        require_close(member, claim, found, member.tau(), _tau_allowance(_DRAWS))


def check_recovery(family: type[Copula]) -> None:
    """Both models' fits find the member that drew the sample. The distance is measured in τ."""
    for member in members(family):
        x, y = _pair(member).sample(_FITTED_PAIRS, seed=2)
        x1, x2, stress = _system(member).sample(_FITTED_PAIRS // _COMPONENTS, seed=3)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", FitWarning)
            fits = {
                "pair": PairModel(Lognormal, Weibull, family).fit(x, y),
                "system": SystemModel(s=2, copula=family).fit(x1=x1, x2=x2, stress=stress),
            }
        for model, fit in fits.items():
            claim = f"the {model} model's fit to a large sample must be near the true τ"
            found = fit.distribution.copula.tau()
            require_close(member, claim, found, member.tau(), _tau_allowance(_FITTED_PAIRS))


def check_reliability(family: type[Copula]) -> None:
    """R by quadrature is the share of simulated pairs, or systems, that hold."""
    for member in members(family):
        pair, system = _pair(member), _system(member)
        x, y = pair.sample(_DRAWS, seed=4)
        x1, x2, stress = system.sample(_DRAWS, seed=5)
        survivors = (np.minimum(x1, x2) > stress[:, None]).sum(axis=1)
        for model, held in (pair, x > y), (system, survivors >= system.s):
            value = model.reliability().value
            allowed = _STANDARD_ERRORS * np.sqrt(value * (1 - value) / _DRAWS)
            claim = f"a {type(model).__name__.lower()}'s R must match its simulation"
            require_close(member, claim, value, held.mean(), allowed)
