"""A system under one stress: a component, and the structure in which s of k of them must hold.

A component is plain, with one strength, or is the weaker of two dependent elements. The copula
joins the elements' survival functions: P(X₁ > x₁, X₂ > x₂) = C(S₁(x₁), S₂(x₂)).
Equation numbers are those of Cai, Yang and Zhang (2023).
"""

from collections.abc import Collection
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

ELEMENTS, PLAIN = ("x1", "x2"), ("strength",)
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
        For components with one strength each, see `System.plain`.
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
    second: Margin | None
    stress: Margin
    copula: Copula
    s: int
    k: int

    def __post_init__(self) -> None:
        self._take_margins("first", "stress")
        check_member("copula", self.copula, Copula, "Clayton(theta=2)")
        if self.second is not None:
            self._take_margins("second")
            if self.first.positive != self.second.positive:
                raise InputError(
                    "first and second must both be positive, or both cover the whole line"
                )
        elif not isinstance(self.copula, Independence):
            raise InputError("a copula needs a second element to join; or use System.plain")
        check_sizes(self.s, self.k)

    @classmethod
    def plain(cls, strength: Margin, stress: Margin, s: int, k: int) -> Self:
        """A system whose components each have one strength, which is its `first`.

        Parameters
        ----------
        strength, stress : Margin
            Each component's strength, and the stress that they share.
        s, k : int
            How many components must survive, and how many there are.

        Returns
        -------
        System
        """
        return cls(strength, None, stress, Independence(), s, k)

    @property
    def joint(self) -> Joint:
        """The margins by name, with their copula."""
        if self.second is None:
            margins = {"strength": self.first, "stress": self.stress}
            return Joint(margins, self.copula, on_survival=True)
        margins = {"x1": self.first, "x2": self.second, "stress": self.stress}
        return Joint(margins, self.copula, ELEMENTS, on_survival=True)

    def sample(self, n: int, seed: Seed = None) -> tuple[Array, ...]:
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
            The elements have the shape (n, k), and the stresses (n,). Plain components have no
            `second`.
        """
        self._require_single()
        plan = system_plan(whole_number("n", n, 1), self.k, self.joint.joined or PLAIN)
        drawn = plan.draw(self.joint, Stream.seeded(seed).uniforms(0, 1, plan.uniforms))
        *elements, stress = (drawn[name].on_scale(False).lower[0] for name in drawn.variables)
        return *(element.reshape(n, self.k) for element in elements), stress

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
        if self.second is None:
            return self.first.cdf(z)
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
        if self.second is None:
            return self.first.pdf(z)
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
        log_survives = joint.log_survival(MINIMUM if joint.joined else "strength", stress)
        survives, fails = np.exp(log_survives), -np.expm1(log_survives)
        return (
            at_least(self.s, self.k, survives, fails),
            at_least(self.k - self.s + 1, self.k, fails, survives),
        )


def system_of(joint: Joint, s: int, k: int, independent: bool = False) -> System:
    if not joint.joined:
        return System.plain(joint.margins["strength"], joint.margins["stress"], s, k)
    first, second, stress = (joint.margins[name] for name in (*ELEMENTS, "stress"))
    return System(first, second, stress, Independence() if independent else joint.copula, s, k)


def system_plan(n: int, k: int, parts: tuple[str, ...]) -> Plan:
    """`parts` is what is seen of a component. The same uniforms give elements and their minima."""
    components = Series(parts, np.repeat(np.arange(n), k))
    return Plan((components, Series(("stress",), np.arange(n))))


def system_model(
    families: tuple[type[Margin], type[Margin], type[Copula]],
    sample: Sample,
    s: int,
    k: int,
    separate_shape: bool = False,
    also_ignored: bool = False,
    share: Collection[str] = (),
) -> Model:
    """The model (element, stress, copula). Weibull margins share a shape, as in the paper.

    The components are plain, and the copula is not used, if the sample has their "strength".
    The margins also have the parameters in `share` in common.
    With `also_ignored`, R with the dependence ignored is a further quantity.
    """
    element, stress, copula = families
    rules = {"reliability": partial(system_of, s=s, k=k)}
    if also_ignored:
        rules["reliability_ignored"] = partial(system_of, s=s, k=k, independent=True)
    all_weibull = element is stress is Weibull
    if separate_shape and all_weibull and {"shape", "b", "alpha"} & set(share):
        raise InputError("the stress cannot both share the shape and have a separate one")
    if "strength" in sample.variables:
        parts = parts_around(sample, {"strength": element, "stress": stress})
        model = Model(parts, on_survival=True, rules=rules, s_of_k=(s, k))
        return model.sharing([*share, "shape"] if all_weibull and not separate_shape else share)
    renamed = _PAPERS_NAMES | ({"stress.b": "alpha_stress"} if separate_shape else {})
    parts = parts_around(sample, {"x1": element, "x2": element, "stress": stress}, copula)
    model = Model(parts, ELEMENTS, True, rules, renamed if all_weibull else {}, s_of_k=(s, k))
    return model.sharing(share)
