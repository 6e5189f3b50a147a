"""Say when the data speak against the model: by the sign of their dependence, or by a rival."""

from collections.abc import Iterator

from stress_strength.copulas import Copula, sign_advice
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.ranks import kendall_tau


def about_sign(copula: Copula, x: Array, y: Array) -> Iterator[str]:
    """Advice is due only if the family has one sign, and so only then is τ computed."""
    family = type(copula)
    one_signed = family.parameters and min(family.tau_range()[1], -family.tau_range()[0]) < 0.01
    if one_signed and (advice := sign_advice(family, float(kendall_tau(x, y)[0]))):
        yield advice
