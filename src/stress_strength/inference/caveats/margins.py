"""What to say of a margin with a moving support, a corner, or parameters that run away."""

from collections.abc import Iterator

import numpy as np

from stress_strength.errors import Caveat
from stress_strength.inference.estimators.estimator import Estimator
from stress_strength.inference.estimators.irregular import (
    exact_values,
    has_corner,
    is_foreign,
    may_have_edge,
    runaways,
    soars_at_the_data,
)
from stress_strength.margins import Margin, Weibull3
from stress_strength.margins.consistency import contradiction
from stress_strength.margins.precision import is_noisy
from stress_strength.models.model import Model
from stress_strength.models.sample import Sample
from stress_strength.numerics.arrays import Array
from stress_strength.text.options import option


def about_margins(estimator: Estimator, sample: Sample, point: Array) -> Iterator[Caveat]:
    """The warnings that a fit owes to its margins' families."""
    model = estimator.model
    if away := _running_away(model, sample, point, converged=True):
        yield Caveat(
            "runaway",
            f"{away}. The fit is close to a limit of the family and hardly changes with these "
            "estimates, so they mean nothing, though R and the quantiles stand. Use a simpler "
            f"margin, or fix one of them ({option('fix')}).",
        )
    elif noise := _lost_digits(model, point):
        yield Caveat("lost-digits", f"The asymptotic intervals cannot be trusted, since {noise}.")
    for part in model.margins:
        if ends := _moving_ends(model, sample, point, part):
            family = model.parts[part].family
            when = (
                "the shape is well above 2"
                if family is Weibull3
                else "the density fades smoothly to 0 there"
            )
            yield Caveat(
                "moving-support",
                f"The support of {_called(model, part)} moves with the fitted parameters, at its "
                f"{ends} end. The usual intervals, and the bootstrap's, are then not valid unless "
                f"{when}.",
                part,
            )
        if _has_corner(model, point, part):
            yield Caveat(
                "corner",
                f"The density of {_called(model, part)} has a corner. The likelihood then has no "
                "curvature from which to take an asymptotic interval, so use a bootstrap. It may "
                "also have several maxima, of which this fit is one.",
                part,
            )


def lost_formulas(estimator: Estimator, sample: Sample, point: Array) -> str | None:
    """Why an optimum cannot be trusted, if a CDF and a density that are not ours disagree there."""
    model = estimator.model
    for part in (name for name in model.margins if is_foreign(model.parts[name].family)):
        if fault := contradiction(model.at(point).margins[part].take(0)):
            return cause_of_failure(estimator, sample, point) or (
                f"the formulas of {_called(model, part)} are wrong at the estimates, or lose their "
                f"digits there: {fault}"
            )
    return None


def cause_of_failure(estimator: Estimator, sample: Sample, point: Array) -> str | None:
    """Why the search that stopped at `point` found no optimum, if a margin's family explains it."""
    model = estimator.model
    for part in model.margins:
        if estimator.by_likelihood and _is_unbounded(model, sample, point, part):
            below = ", with a shape below 1" if model.parts[part].family is Weibull3 else ""
            others = f"fix that end ({option('fix')}), or choose another margin"
            if sample.is_censored or model.is_system:
                advice = f"The method mps has no such fault, but cannot fit these data, so {others}"
            else:
                advice = f"Use the method mps ({option('method', 'mps')}), {others}"
            return (
                f"the likelihood of {_called(model, part)} has no interior maximum: it grows "
                f"without bound as the support's end nears the data{below}. {advice}"
            )
    noise = _lost_digits(model, point)
    if away := _running_away(model, sample, point, converged=False):
        cause = (
            f"the search found no optimum, since {away}. The data favour a limit of the family, or "
            "cannot tell these parameters apart: "
            f"use a simpler margin, or fix one of these parameters ({option('fix')})"
        )
        return f"{cause}. Also, {noise}" if noise else cause
    return f"the search found no optimum, since {noise}" if noise else None


def _lost_digits(model: Model, point: Array) -> str:
    """The end of a sentence about a user's formula that rounding spoils here, if there is one."""
    with np.errstate(all="ignore"):
        for part in model.margins:
            if (member := model.at(point).margins[part].take(0)).is_users() and is_noisy(member):
                return (
                    f"the density of {_called(model, part)} loses its digits to rounding at "
                    f"{member!r}; write its formulas with log1p and expm1"
                )
    return ""


def _called(model: Model, part: str) -> str:
    name = model.parts[part].family.name
    return f"the {name} margin of {part}" if model.joined else f"the {name} margin"


def _running_away(model: Model, sample: Sample, point: Array, converged: bool) -> str:
    """The start of a sentence that names the parameters that run away, if any do."""
    if not (names := runaways(model, sample, point, converged)):
        return ""
    values = dict(zip(model.names, model.parameters(point)[0], strict=True))
    reached = ", ".join(f"{name} = {values[name]:.3g}" for name in names)
    return f"{', '.join(names)} {'runs' if len(names) == 1 else 'run'} away ({reached})"


def _ends(member: Margin) -> Array:
    """The coordinates at which a member's support ends, stated or not; infinite for none."""
    stated = np.array([np.ravel(member.coordinate(end))[0] for end in member.support()])
    if np.isfinite(stated).any():
        return stated
    lowest, first, third, highest = np.ravel(
        member.quantile_at(np.log([1e-12, 0.25, 0.75, 1 - 1e-12]))
    )
    beyond = np.array([lowest, highest]) + (third - first) * np.array([-0.5, 0.5])
    return np.where(np.ravel(member.log_density_at(beyond)) == -np.inf, [lowest, highest], stated)


def _moving_ends(model: Model, sample: Sample, point: Array, part: str) -> str:
    """Which ends of a margin's support move with the estimated parameters, in words."""
    own, here = model.parts[part], model.split(point)[part]
    if not (may_have_edge(own.family) and here.size):
        return ""
    t = model.typical(sample)[part]
    with np.errstate(all="ignore"):
        ends = _ends(own.member(here))
        if not np.isfinite(ends).any():
            return ""
        # At an edge the natural steps shrink to nothing.
        steps = np.diag(np.fmax(own.scales(here, t) / 100, 1e-6 * (1 + np.abs(here)))[0])
        others = [_ends(own.member(np.clip(here + step, *own.bounds))) for step in steps]
        moves = np.isfinite(ends) & (np.abs(np.array(others) - ends) > 1e-9 * t.std()).any(axis=0)
    return " and ".join(np.compress(moves, ["lower", "upper"]))


def _has_corner(model: Model, point: Array, part: str) -> bool:
    own, here = model.parts[part], model.split(point)[part]
    with np.errstate(all="ignore"):
        return here.size > 0 and is_foreign(own.family) and has_corner(own.member(here).take(0))


def _is_unbounded(model: Model, sample: Sample, point: Array, part: str) -> bool:
    with np.errstate(all="ignore"):
        return bool(
            soars_at_the_data(model.at(point).margins[part], exact_values(model, sample, part))[0]
        )
