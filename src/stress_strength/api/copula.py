"""Fit a copula alone, the margins being given."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from stress_strength.api.results import estimates_frame
from stress_strength.copulas import Clayton, Copula, find_copula
from stress_strength.copulas.consistency import about_formulas
from stress_strength.data import arguments
from stress_strength.errors import Caveat, InputError, issue
from stress_strength.families import Range
from stress_strength.inference.estimators.copula import (
    fit_to_probabilities,
)
from stress_strength.models.coordinates import Constrained, Coordinates
from stress_strength.numerics.arrays import Array

if TYPE_CHECKING:
    import pandas as pd

Ends = tuple[float | None, float | None]


class CopulaFit(NamedTuple):
    """The result of `fit_copula`.

    Attributes
    ----------
    distribution : Copula
        The fitted copula.
    theta : float
        Its parameter `theta`, or its first if none has that name.
    loglik, aic, bic : float
        The copula's log-likelihood at the estimate, and the two information criteria.
    on_bound : bool
        Whether any parameter ended on a bound of the search.
    """

    distribution: Copula
    theta: float
    loglik: float
    aic: float
    bic: float
    on_bound: bool

    @property
    def parameters(self) -> dict[str, float]:
        """All of the copula's parameters, by name."""
        return _by_name(self.distribution)

    def to_dict(self) -> dict[str, Any]:
        """The copula's name, its parameters and its scores, as plain values."""
        scores = {name: getattr(self, name) for name in ("loglik", "aic", "bic", "on_bound")}
        return {"copula": self.distribution.name, "parameters": self.parameters, **scores}

    def to_frame(self) -> "pd.DataFrame":
        """The estimates. They have no intervals, since the error of u and v is not known."""
        return estimates_frame({n: (value, None, None) for n, value in self.parameters.items()})


def fit_copula(
    u: Any,
    v: Any,
    copula: type[Copula] | str = Clayton,
    method: str = "mle",
    *,
    one_step: bool = False,
    start: float | Mapping[str, float] | None = None,
    bounds: Ends | Mapping[str, Ends] | None = None,
) -> CopulaFit:
    """Estimate a copula's parameters from pairs of probabilities.

    Parameters
    ----------
    u, v : array_like
        F(x) and G(y), or scaled ranks: numbers strictly between 0 and 1.
    copula : type or str, default Clayton
        The family, or its name.
    method : {"mle", "lse", "wlse", "tau"}
        Maximum likelihood; least squares against the empirical copula, plain or weighted; or the
        inverse of Kendall's τ, which needs a family with one parameter.
    one_step : bool, default False
        Under "lse" and "wlse", take one Newton step from Kendall's estimate. It too needs a family
        with one parameter.
    start : float or mapping, optional
        Starting values by name. A plain number is that of `theta`.
    bounds : (lower, upper) or mapping, optional
        Limits by name, with None for an open end. A plain pair limits `theta`.

    Returns
    -------
    CopulaFit
        The fitted copula, with its log-likelihood, AIC and BIC.

    Raises
    ------
    InputError
        If the data or the arguments are not valid, or the method does not suit the family.
    FitError
        If the search finds no optimum.

    Examples
    --------
    >>> from stress_strength import Student
    >>> u, v = Student(theta=0.6, df=4).sample(5000, seed=1)
    >>> {name: round(value, 1) for name, value in fit_copula(u, v, "student").parameters.items()}
    {'theta': 0.6, 'df': 3.8}
    """
    arguments.choice("method", method, ("mle", "lse", "wlse", "tau"))
    family = find_copula(copula)
    if not family.parameters:
        raise InputError(f"the {family.name} copula has no parameter to fit")
    arguments.check_one_step(one_step, method)
    logs = _checked_logs(u, v)
    limits = arguments.limits(_named(family, bounds), family.parameters)
    coordinates = Constrained(family, limits=limits) if limits else Coordinates(family)
    point = fit_to_probabilities(
        coordinates, logs, method, one_step, None if start is None else _named(family, start)
    )
    member, size = coordinates.member(point).take(0), len(family.parameters)
    issue(Caveat("inconsistent-formulas", text) for text in about_formulas(member))
    loglik = float(member.log_density_at(*logs).sum())
    on_bound = bool(((point <= coordinates.bounds[0]) | (point >= coordinates.bounds[1])).any())
    aic, bic = 2 * size - 2 * loglik, size * float(np.log(logs[0].size)) - 2 * loglik
    return CopulaFit(member, _by_name(member)[_theta(family)], loglik, aic, bic, on_bound)


def _checked_logs(u: Any, v: Any) -> tuple[Array, Array]:
    arguments.check_aligned(u=u, v=v)
    u, v = (Range(0, 1).check(name, arguments.numbers(name, a)) for name, a in (("u", u), ("v", v)))
    arguments.check_length("v", v, "u", len(u))
    arguments.check_varies("u", u)
    arguments.check_varies("v", v)
    return np.log(u)[None], np.log(v)[None]


def _theta(family: type[Copula]) -> str:
    return "theta" if "theta" in family.parameters else next(iter(family.parameters))


def _named(family: type[Copula], given: Any) -> dict[str, Any]:
    if given is None or isinstance(given, Mapping):
        return dict(given or {})
    return {_theta(family): given}


def _by_name(member: Copula) -> dict[str, float]:
    return dict(zip(member.parameters, map(float, member.values), strict=True))
