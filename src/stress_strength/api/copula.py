"""Fit a copula alone, the margins being given."""

from typing import Any, NamedTuple

import numpy as np

from stress_strength.api import inputs
from stress_strength.copulas import Clayton, Copula, find_copula
from stress_strength.errors import FitError, InputError
from stress_strength.families import Range
from stress_strength.inference import copula_fit
from stress_strength.models.coordinates import Constrained, Coordinates
from stress_strength.numerics.ranks import kendall_tau


class CopulaFit(NamedTuple):
    """`distribution` is the fitted copula; `on_bound` says that θ ended on a search bound."""

    distribution: Copula
    theta: float
    loglik: float
    aic: float
    bic: float
    on_bound: bool


def fit_copula(
    u: Any,
    v: Any,
    copula: type[Copula] | str = Clayton,
    method: str = "mle",
    *,
    one_step: bool = False,
    start: float | None = None,
    bounds: tuple[float | None, float | None] | None = None,
) -> CopulaFit:
    """θ from u = F(x) and v = G(y), by "mle", "lse", "wlse" or "tau", which inverts Kendall's τ."""
    inputs.choice("method", method, ("mle", "lse", "wlse", "tau"))
    family = find_copula(copula)
    if not family.parameters:
        raise InputError(f"the {family.name} copula has no parameter to fit")
    inputs.check_one_step(one_step, method)
    inputs.check_aligned(u=u, v=v)
    u, v = (Range(0, 1).check(name, inputs.numbers(name, a)) for name, a in (("u", u), ("v", v)))
    inputs.check_length("v", v, "u", len(u))
    inputs.check_varies("u", u)
    inputs.check_varies("v", v)
    logs = np.log(u)[None], np.log(v)[None]
    limits = inputs.limits(bounds and {"theta": bounds}, ["theta"])
    coordinates = Constrained(family, limits=limits) if limits else Coordinates(family)
    if method == "tau":
        member = family.from_tau(kendall_tau(*logs)[:, None])
        point = np.clip(coordinates.point(member), *coordinates.bounds)
    else:
        first = None if start is None else coordinates.point(family(start))
        if method == "mle":
            criterion = copula_fit.negative_log_likelihood(*logs)
            found = copula_fit.fit_copula(coordinates, criterion, logs[0].shape, first)
        else:
            weighted = method == "wlse"
            found = copula_fit.fit_by_distance(coordinates, logs, logs, weighted, one_step, first)
        point, _, converged = found
        if not converged[0]:
            raise FitError(f"the search found no θ for the {family.name} copula; try another")
    member = coordinates.member(point).take(0)
    loglik = float(member.log_density_at(*logs).sum())
    on_bound = bool(((point <= coordinates.bounds[0]) | (point >= coordinates.bounds[1])).any())
    bic = float(np.log(len(u))) - 2 * loglik
    return CopulaFit(member, float(member.theta), loglik, 2 - 2 * loglik, bic, on_bound)
