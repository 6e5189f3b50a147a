"""An s-out-of-k system under one stress, whose components each have two dependent elements.

The copula joins the elements' survival functions: P(X₁ > x₁, X₂ > x₂) = C(S₁(x₁), S₂(x₂)).
Equation numbers are those of Cai, Yang and Zhang (2023).
"""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Self

import numpy as np

from stress_strength.copulas import Copula, Independence
from stress_strength.errors import InputError
from stress_strength.families import Range
from stress_strength.margins import Margin, Weibull
from stress_strength.models import terms
from stress_strength.models.joint import Joint
from stress_strength.models.known import KnownModel, check_member
from stress_strength.models.model import Model, parts_around
from stress_strength.models.plan import Plan, Series
from stress_strength.models.sample import MINIMUM, Sample, Values
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.binomial import at_least
from stress_strength.numerics.streams import Seed, Stream, whole_number

ELEMENTS = ("x1", "x2")
MOST_COMPONENTS = 1000
_ANY_NUMBER = Range(closed="both")
_PAPERS_NAMES = {"x1.a": "lambda1", "x2.a": "lambda2", "stress.a": "lambda3"}
_PAPERS_NAMES |= dict.fromkeys(("x1.b", "x2.b", "stress.b"), "alpha")


def check_sizes(s: int, k: int) -> None:
    whole_number("k", k, 1, MOST_COMPONENTS)
    whole_number(f"s, the number of the k = {k} components that must survive,", s, 1, k)


@dataclass(frozen=True)
class System(KnownModel):
    """A system with known parameters. It holds if at least s of its k components exceed the stress.

    Parameters
    ----------
    first, second : Margin
        The strengths of a component's elements. It is as strong as the weaker, Z = min(X₁, X₂).
    stress : Margin
        The stress that all components share.
    copula : Copula
        It joins the two elements' survival functions.
    s, k : int
        How many components must survive, and how many there are.

    Examples
    --------
    >>> from stress_strength import Clayton, System, Weibull
    >>> system = System(Weibull(7, 3), Weibull(4, 3), Weibull(4, 3), Clayton(2), s=2, k=4)
    >>> round(system.reliability().value, 6)
    0.390722
    """

    first: Margin
    second: Margin
    stress: Margin
    copula: Copula
    s: int
    k: int

    def __post_init__(self) -> None:
        self._take_margins("first", "second", "stress")
        check_member("copula", self.copula, Copula, "Clayton(theta=2)")
        if self.first.positive != self.second.positive:
            raise InputError("first and second must both be positive, or both cover the whole line")
        check_sizes(self.s, self.k)

    @property
    def joint(self) -> Joint:
        """The margins by name, with their copula."""
        margins = {"x1": self.first, "x2": self.second, "stress": self.stress}
        return Joint(margins, self.copula, ELEMENTS, on_survival=True)

    def sample(self, n: int, seed: Seed = None) -> tuple[Array, Array, Array]:
        """Draw systems.

        Parameters
        ----------
        n : int
            The number of systems.
        seed : int or numpy.random.Generator, optional
            The source of the random numbers.

        Returns
        -------
        first, second, stress : ndarray
            The elements have the shape (n, k), and the stresses (n,).
        """
        plan = system_plan(whole_number("n", n, 1), self.k, minima_only=False)
        drawn = plan.draw(self.joint, Stream.seeded(seed).uniforms(0, 1, plan.uniforms))
        first, second, stress = (drawn[name].on_scale(False).lower[0] for name in drawn.variables)
        return first.reshape(n, self.k), second.reshape(n, self.k), stress

    def ignoring_dependence(self) -> Self:
        """Return the system with the same margins and independent elements."""
        return replace(self, copula=Independence())

    def component_cdf(self, z: Any) -> Array:
        """Compute the distribution function of a component's strength Z.

        Parameters
        ----------
        z : array_like
            The strengths.

        Returns
        -------
        ndarray
            P(Z ≤ z), which is 1 less Cai et al.'s equation 11.
        """
        log_u, log_v = self.first.log_survival(z), self.second.log_survival(z)
        return -np.expm1(self.copula.log_cdf_at(log_u, log_v))

    def component_pdf(self, z: Any) -> Array:
        """Compute the density of a component's strength Z.

        Parameters
        ----------
        z : array_like
            The strengths.

        Returns
        -------
        ndarray
            Cai et al.'s equation 12, taken as 0 on the edge of the range of Z.
        """
        t = self.first.coordinate(_ANY_NUMBER.check("z", z))
        with np.errstate(all="ignore"):
            given = self.copula, self.first.log_survival_at(t), self.second.log_survival_at(t)
            one = self.first.log_density_at(t) + terms.first_fails(*given)
            other = self.second.log_density_at(t) + terms.second_fails(*given)
            return np.nan_to_num(np.exp(np.logaddexp(one, other) - self.first.positive * t))

    def holds_at(self, joint: Joint, log_u: Array, log_rest: Array) -> tuple[Array, Array]:
        """The binomial tail of equation 9 at the stress G⁻¹(u). Equation 13's sum would cancel."""
        margin = joint.margins["stress"]
        stress = Values(margin.coordinate_at(np.log(-log_rest)), logarithmic=margin.positive)
        log_survives = joint.log_survival(MINIMUM, stress)
        survives, fails = np.exp(log_survives), -np.expm1(log_survives)
        return (
            at_least(self.s, self.k, survives, fails),
            at_least(self.k - self.s + 1, self.k, fails, survives),
        )


def system_of(joint: Joint, s: int, k: int, independent: bool = False) -> System:
    first, second, stress = (joint.margins[name] for name in (*ELEMENTS, "stress"))
    return System(first, second, stress, Independence() if independent else joint.copula, s, k)


def system_plan(n: int, k: int, minima_only: bool) -> Plan:
    """The same uniforms give the elements and their minima."""
    components = Series((MINIMUM,) if minima_only else ELEMENTS, np.repeat(np.arange(n), k))
    return Plan((components, Series(("stress",), np.arange(n))))


def system_model(
    families: tuple[type[Margin], type[Margin], type[Copula]],
    sample: Sample,
    s: int,
    k: int,
    separate_shape: bool = False,
    also_ignored: bool = False,
) -> Model:
    """The model (element, stress, copula). Weibull margins share a shape, as in the paper.

    With `also_ignored`, R with the dependence ignored is a further quantity.
    """
    element, stress, copula = families
    rules = {"reliability": partial(system_of, s=s, k=k)}
    if also_ignored:
        rules["reliability_ignored"] = partial(system_of, s=s, k=k, independent=True)
    renamed = _PAPERS_NAMES | ({"stress.b": "alpha_stress"} if separate_shape else {})
    parts = parts_around(sample, {"x1": element, "x2": element, "stress": stress}, copula)
    return Model(
        parts, ELEMENTS, True, rules, renamed if element is stress is Weibull else {}, s_of_k=(s, k)
    )
