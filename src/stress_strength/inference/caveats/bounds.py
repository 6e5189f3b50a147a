"""What to say of an estimate on a bound, and of a bootstrap's draws.

A harmless bound is only listed, in a fit's `on_bound`.
"""

from collections.abc import Iterator, Mapping

import numpy as np

from stress_strength.copulas import Copula, Independence, simpler_family
from stress_strength.errors import Caveat
from stress_strength.families import Family
from stress_strength.inference.intervals.bootstrap import Draws
from stress_strength.margins import Margin, ModifiedWeibull, Weibull, Weibull3
from stress_strength.models.coordinates import Constrained
from stress_strength.models.model import COPULA, Model
from stress_strength.numerics.arrays import Array

# A mass at zero is harmless below this share of the smaller of R and 1 − R, or of 1/2 without R.
_HARMLESS_SHARE = 0.02
_FEWEST_FOR_AN_INTERVAL = 200


def about_parameters(model: Model, point: Array) -> Iterator[Caveat]:
    values = dict(zip(model.names, model.parameters(point)[0], strict=True))
    on_bound = np.compress(model.on_bound(point)[0], model.estimated)
    for part, coordinates in model.parts.items():
        for own_name in coordinates.family.parameters:
            value = values[name := model.label(part, own_name)]
            if name in on_bound:
                if (meaning := _meaning(model, point, part, own_name, value)) is None:
                    continue
                text = f"{name} is on a bound of its search range, {value:g}{meaning}."
                if advice := _how_to_widen(coordinates.family, own_name, value):
                    yield Caveat("search-limit", f"{text} {advice}", name)
                else:
                    yield Caveat("on-bound", text, name)
            elif not model.ranges[name].contains(value):
                has_shape = issubclass(coordinates.family, Weibull | ModifiedWeibull)
                nor = ", nor are the shape and the scale" if has_shape else ""
                yield Caveat(
                    "unprintable-estimate",
                    f"{name} is too {'large' if value else 'small'} to print in the data's unit. R "
                    f"is not affected{nor}; to see it, "
                    "use a unit that brings the values near 1.",
                    name,
                )
    # Only a user bounds a Weibull's scale, which is not among its parameters.
    yield from (
        Caveat("on-bound", f"{name} is on a bound of its search range.", name)
        for name in on_bound
        if name not in values
    )


def _how_to_widen(family: type[Family], parameter: str, value: float) -> str | None:
    """For a user's family whose search stopped short of the parameter's valid range."""
    valid, (low, high) = family.parameters[parameter], family.search_range(parameter)
    limits = [end for end in (low, high) if valid.lower < end < valid.upper]
    if not (family.is_users() and np.isclose(value, limits, rtol=1e-6, atol=0).any()):
        return None
    return (
        f"The likelihood may be higher beyond it, and the AIC lower. To look there, give the Range "
        f"of {parameter} in the class {family.name} a wider search than search=({low:g}, {high:g})."
    )


def about_draws(model: Model, draws: Mapping[str, Array]) -> Iterator[Caveat]:
    """Count a bootstrap's draws that ended where the copula could follow them no further."""
    copula = model.parts[COPULA]
    if len(copula.estimated) != 1:
        return
    [name], ends = copula.estimated, copula.member(copula.bounds)
    values = draws[label := model.label(COPULA, name)]
    at_ends = [ends.take(side) for side in (0, 1)]
    limits = [getattr(end, name) for end in at_ends if not simpler_family(end)]
    if count := np.isclose(values[:, None], np.ravel(limits), rtol=1e-12, atol=0).sum():
        yield Caveat(
            "draws-on-bound",
            f"{label.replace('theta', 'θ')} is on a bound of its search range in {count} of the "
            f"{len(values)} resamples; those draws are kept.",
            label,
        )


def _meaning(model: Model, point: Array, part: str, parameter: str, value: float) -> str | None:
    """The rest of the warning's sentence, or None if the bound is harmless."""
    coordinates = model.parts[part]
    if isinstance(coordinates, Constrained):
        users_limits = coordinates.limits.get(parameter, ())
        if np.isclose(value, users_limits, rtol=1e-9, atol=0).any():
            return ""
    member = coordinates.member(model.split(point)[part])
    if isinstance(member, Copula):
        return _meaning_for_a_copula(member.take(0))
    valid = member.parameters[parameter]
    if value in (valid.lower, valid.upper) and valid.contains(value):
        return None  # Such as λ = 0: the margin is a member of its family like any other.
    return _meaning_for_a_margin(member, model, point)


def _meaning_for_a_margin(margin: Margin, model: Model, point: Array) -> str | None:
    if isinstance(margin, Weibull3) and np.all(margin.shape > 1):
        return (
            ": the shape runs away, and the threshold toward -inf, since the data lean more to the "
            "left than any Weibull does. R and the quantiles are not affected"
        )
    if isinstance(margin, ModifiedWeibull):
        mass = -np.expm1(-np.ravel(margin.a)[0])
        chance = next((each.value[0] for each in model.probabilities(point)), 0.5)
        if mass < _HARMLESS_SHARE * min(chance, 1 - chance):
            return None
        return f", which puts {100 * mass:.2g}% of that margin's mass next to zero"
    return ""


def _meaning_for_a_copula(copula: Copula) -> str | None:
    simpler = simpler_family(copula)
    if simpler is Independence:
        return None
    if simpler:
        return f", which makes it the {simpler.name} copula"
    # One of several parameters can reach its bound while the dependence is moderate.
    strongest = len(copula.parameters) == 1 or abs(copula.tau()) > 0.95
    return ": the data may be more dependent than the fit" if strongest else ""


def about_a_bootstrap(draws: Draws) -> Iterator[Caveat]:
    """For the bootstrap of one fit."""
    model, resamples, failures = draws.estimator.model, draws.values.shape[1], draws.failures[0]
    if failures:
        yield Caveat(
            "failed-resamples",
            f"{failures} of the {resamples} resamples could not be fitted; the intervals rest on "
            "the others.",
        )
    if resamples < _FEWEST_FOR_AN_INTERVAL:
        yield Caveat(
            "few-resamples", f"{resamples} resamples are too few for a stable interval; use 1000."
        )
    yield from about_draws(model, dict(zip(model.ranges, draws.values[0].T, strict=True)))
