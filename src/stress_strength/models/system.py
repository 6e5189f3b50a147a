"""An s-out-of-k system under one stress, whose components each have two dependent elements.

The copula joins the elements' survival functions: P(X₁ > x₁, X₂ > x₂) = C(S₁(x₁), S₂(x₂)).
Equation numbers are those of Cai, Yang and Zhang (2023).
"""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from stress_strength.copulas import Copula, Independence
from stress_strength.errors import InputError
from stress_strength.margins import Margin
from stress_strength.margins.base import ANY_NUMBER
from stress_strength.models.known import KnownModel, check_member
from stress_strength.models.sample import Sample
from stress_strength.numerics.arrays import Array, in_blocks
from stress_strength.numerics.binomial import at_least
from stress_strength.numerics.streams import Stream, whole_number

MOST_COMPONENTS = 1000


def check_sizes(s: int, k: int) -> None:
    whole_number("k", k, 1, MOST_COMPONENTS)
    whole_number(f"s, the number of the k = {k} components that must survive,", s, 1, k)


@dataclass(frozen=True)
class System(KnownModel):
    """A system with known parameters. It holds if at least s of its k components exceed the stress.

    A component is as strong as its weaker element, Z = min(X₁, X₂).
    """

    first: Margin
    second: Margin
    stress: Margin
    copula: Copula
    s: int
    k: int

    def __post_init__(self) -> None:
        for part in ("first", "second", "stress"):
            check_member(part, getattr(self, part), Margin, "Weibull(a=1, b=2)")
        check_member("copula", self.copula, Copula, "Clayton(theta=2)")
        if self.first.positive != self.second.positive:
            raise InputError("first and second must both be positive, or both cover the whole line")
        check_sizes(self.s, self.k)

    def sample(self, n: int, seed: int | None = None) -> tuple[Array, Array, Array]:
        """n systems: first and second elements as (n, k), and n stresses."""
        sizes = np.full(whole_number("n", n, 1), self.k)
        drawn = self.draw(Stream.seeded(seed).uniforms(0, 1, uniforms_needed(sizes)), sizes)
        first, second = (self.first.value(t).reshape(n, self.k) for t in drawn.per_component)
        return first, second, self.stress.value(drawn.per_unit[0][0])

    def ignoring_dependence(self) -> Self:
        """The same margins with independent elements."""
        return replace(self, copula=Independence())

    def component_cdf(self, z: Any) -> Array:
        """P(Z ≤ z)."""
        log_u, log_v = self.first.log_survival(z), self.second.log_survival(z)
        return -np.expm1(self.copula.log_cdf_at(log_u, log_v))

    def component_pdf(self, z: Any) -> Array:
        """The density of Z, taken as 0 on the edge of its range."""
        t = self.first.coordinate(ANY_NUMBER.check("z", z))
        with np.errstate(all="ignore"):
            return np.nan_to_num(np.exp(self.log_density_at(t) - self.first.positive * t))

    def take(self, rows: Any) -> Self:
        parts = ("first", "second", "stress", "copula")
        return replace(self, **{part: getattr(self, part).take(rows) for part in parts})

    def first_is_stronger(self) -> Array:
        """Whether the first element's median is at least the second's."""
        with np.errstate(all="ignore"):
            return self.first.quantile_at(np.log([0.5])) >= self.second.quantile_at(np.log([0.5]))

    def log_survival_at(self, z: Array) -> Array:
        """log P(Z > z), equation 11."""
        return self.copula.log_cdf_at(self.first.log_survival_at(z), self.second.log_survival_at(z))

    def log_density_at(self, z: Array) -> Array:
        """Equation 12, for any copula: one element fails at z while the other outlasts it."""
        log_u, log_v = self.first.log_survival_at(z), self.second.log_survival_at(z)
        one = self.first.log_density_at(z) + self.copula.log_conditional_at(log_u, log_v)
        swapped = self.copula.transposed().log_conditional_at(log_v, log_u)
        other = self.second.log_density_at(z) + swapped
        return np.maximum(one, other) + np.log1p(np.exp(-np.abs(one - other)))

    def holds_at(self, log_u: Array, log_rest: Array) -> tuple[Array, Array]:
        """The binomial tail of equation 9 at the stress G⁻¹(u). Equation 13's sum would cancel."""
        z = self.first.convert(self.stress.coordinate_at(np.log(-log_rest)), self.stress)
        log_survives = self.log_survival_at(z)
        survives, fails = np.exp(log_survives), -np.expm1(log_survives)
        return (
            at_least(self.s, self.k, survives, fails),
            at_least(self.k - self.s + 1, self.k, fails, survives),
        )

    def draw(self, uniforms: Array, sizes: Array, minima_only: bool = False) -> Sample:
        """Systems of these sizes. The same uniforms give the elements and their minima."""
        count = sizes.sum()

        def block(rows: slice) -> tuple[Array, ...]:
            system = self.take(rows)
            log_u, log_w, log_rest = np.split(np.log(uniforms[rows]), [count, 2 * count], axis=1)
            log_v = system.copula.log_conditional_quantile_at(log_u, log_w)
            first = system.first.coordinate_at(np.log(-log_u))
            second = system.second.coordinate_at(np.log(-log_v))
            strengths = (np.minimum(first, second),) if minima_only else (first, second)
            return system.stress.coordinate_at(np.log(-log_rest)), *strengths

        with np.errstate(all="ignore"):
            stress, *strengths = in_blocks(block, len(uniforms), count)
        return Sample((stress,), tuple(strengths), sizes)

    def terms(self, sample: Sample) -> tuple[Array, Array]:
        """The log density of each component and of each stress: equation 15, for minima."""
        stress = self.stress.log_density_at(sample.per_unit[0])
        if len(sample.per_component) == 1:
            return self.log_density_at(sample.per_component[0]), stress
        x1, x2 = sample.per_component
        tie = self.copula.log_density_at(
            self.first.log_survival_at(x1), self.second.log_survival_at(x2)
        )
        return self.first.log_density_at(x1) + self.second.log_density_at(x2) + tie, stress


def uniforms_needed(sizes: Array) -> int:
    return int(2 * sizes.sum() + len(sizes))
