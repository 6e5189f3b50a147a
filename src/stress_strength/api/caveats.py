"""What the reader of a fit should be told."""

from collections.abc import Iterator

from scipy.special import betainc

from stress_strength.api.summary import probability_text
from stress_strength.copulas import Copula, sign_advice
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.quadrature import RESOLUTION
from stress_strength.numerics.ranks import kendall_tau


def about_sign(copula: Copula, x: Array, y: Array) -> Iterator[str]:
    """Advice is due only if the family has one sign, and so only then is τ computed."""
    family = type(copula)
    one_signed = family.parameters and min(family.tau_range()[1], -family.tau_range()[0]) < 0.01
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
    # R is then outside the share's exact 95% interval. Both follow the same sample, so a right
    # model does that far less often than once in twenty.
    if not grouped and min(few, many) < 0.025:
        count = held if held + failed == n else f"Between {held} and {n - failed}"
        yield (
            f"{count} of {n} {unit}s held, which is hard to reconcile with R = {reliability:.4g}. "
            "The model may not fit: look at the plots, and try other margins and copulas."
        )


def about_resolution(reliability: float) -> Iterator[str]:
    if min(reliability, 1 - reliability) < RESOLUTION:
        yield f"R is within {RESOLUTION:g} of {reliability:.0f}, and is computed no more finely."
