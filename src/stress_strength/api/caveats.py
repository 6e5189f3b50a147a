"""What the reader of a fit should be told."""

from collections.abc import Iterator

import numpy as np
from scipy.special import betainc

from stress_strength.api.summary import probability_text
from stress_strength.copulas import Copula, Independence, sign_advice, simpler_family
from stress_strength.margins import ModifiedWeibull, Weibull, Weibull3
from stress_strength.models.coordinates import Constrained
from stress_strength.models.model import Model
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.quadrature import RESOLUTION
from stress_strength.numerics.ranks import kendall_tau


def about_parameters(model: Model, point: Array) -> Iterator[str]:
    values = dict(zip(model.names, model.parameters(point)[0], strict=True))
    on_bound = np.compress(model.on_bound(point)[0], model.estimated)
    for part, own in model.split(point).items():
        coordinates = model.parts[part]
        for own_name in coordinates.family.parameters:
            value = values[name := model.label(part, own_name)]
            if name in on_bound:
                by_user = isinstance(coordinates, Constrained)
                meaning = "" if by_user else _meaning(coordinates.member(own), own_name)
                yield f"{name} is on a bound of its search range, {value:g}{meaning}."
            elif not model.ranges[name].contains(value) and coordinates.family is not Weibull:
                yield (
                    f"{name} is too {'large' if value else 'small'} to print in the data's unit. R "
                    "is not affected; to see it, use a unit that brings the values near 1."
                )


def _meaning(member: object, parameter: str) -> str:
    if isinstance(member, Copula):
        return _meaning_for_a_copula(member.take(0))
    if isinstance(member, Weibull3) and np.all(member.shape > 1):
        return (
            ": the shape runs away, and the threshold toward -inf, since the data lean more to the "
            "left than any Weibull does. R and the quantiles are not affected"
        )
    if isinstance(member, ModifiedWeibull) and parameter == "lambda":
        return ", which makes that margin a plain Weibull (the margin weibull shows its scale)"
    if isinstance(member, ModifiedWeibull):
        mass = -np.expm1(-np.ravel(member.a)[0])
        return f", which puts {100 * mass:.2g}% of that margin's mass next to zero"
    return ""


def _meaning_for_a_copula(copula: Copula) -> str:
    simpler = simpler_family(copula)
    if simpler is Independence:
        return ", which is independence"
    if simpler:
        return f", which makes it the {simpler.name} copula"
    # One of several parameters can reach its bound while the dependence is moderate.
    strongest = len(copula.parameters) == 1 or abs(copula.tau()) > 0.95
    return ": the data may be more dependent than the fit" if strongest else ""


def about_sign(copula: Copula, x: Array, y: Array) -> Iterator[str]:
    """Advice is due only if the family has one sign, and so only then is τ computed."""
    family = type(copula)
    one_signed = sign_advice(family, 1.0) or sign_advice(family, -1.0)
    if one_signed and (advice := sign_advice(family, float(kendall_tau(x, y)[0]))):
        yield advice


def about_outcomes(
    held: int, failed: int, n: int, reliability: float, grouped: bool, unit: str
) -> Iterator[str]:
    """Set R against the units that are known to have held, and to have failed, out of n."""
    if n in (held, failed):
        # Clopper and Pearson's one-sided bound
        bound = 0.05 ** (1 / n)
        limit = f"above {probability_text(bound, 3)}" if held else f"below {1 - bound:.3g}"
        model_free = "" if grouped else f" With no model at all, R is {limit} with 95% confidence."
        yield (
            f"Every {unit} in the sample {'held' if held else 'failed'}, so R rests on the fitted "
            "tails, which the data cannot check, and its default interval may be very wide. Try "
            f"other margins and copulas, and a bootstrap.{model_free}"
        )
        return
    # The binomial chances of so few that held, and of so many.
    few = betainc(failed, n - failed + 1, 1 - reliability) if failed else 1
    many = betainc(held, n - held + 1, reliability) if held else 1
    if not grouped and min(few, many) < 5e-4:
        count = held if held + failed == n else f"Between {held} and {n - failed}"
        yield (
            f"{count} of {n} {unit}s held, which is hard to reconcile with R = {reliability:.4g}. "
            "The model may not fit: look at the plots, and try other margins and copulas."
        )


def about_resolution(reliability: float) -> Iterator[str]:
    if min(reliability, 1 - reliability) < RESOLUTION:
        yield f"R is within {RESOLUTION:g} of {reliability:.0f}, and is computed no more finely."
