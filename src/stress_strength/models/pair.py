"""A strength X and a stress Y whose copula joins their CDFs: P(X ≤ x, Y ≤ y) = C(F(x), G(y))."""

from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from stress_strength.copulas import Copula, Independence
from stress_strength.margins import Margin
from stress_strength.models.chart import Chart
from stress_strength.models.known import KnownModel, check_member
from stress_strength.models.sample import Sample
from stress_strength.models.space import Space, prefixed
from stress_strength.numerics.arrays import Array, in_blocks
from stress_strength.numerics.quadrature import QUICK, Probability
from stress_strength.numerics.streams import Stream, whole_number


@dataclass(frozen=True)
class Pair(KnownModel):
    """A pair with known parameters. Its reliability is R = P(X > Y)."""

    strength: Margin
    stress: Margin
    copula: Copula = field(default_factory=Independence)

    def __post_init__(self) -> None:
        check_member("strength", self.strength, Margin, "Weibull(a=1, b=2)")
        check_member("stress", self.stress, Margin, "Weibull(a=1, b=2)")
        check_member("copula", self.copula, Copula, "Clayton(theta=2)")

    def sample(self, n: int, seed: int | None = None) -> tuple[Array, Array]:
        """n strengths and their n stresses."""
        uniforms = Stream.seeded(seed).uniforms(0, 1, 2 * whole_number("n", n, 1))
        x, y = self.draw(uniforms).per_unit
        return self.strength.value(x[0]), self.stress.value(y[0])

    def take(self, rows: Any) -> Self:
        parts = ("strength", "stress", "copula")
        return replace(self, **{part: getattr(self, part).take(rows) for part in parts})

    def holds_at(self, log_u: Array, log_rest: Array) -> tuple[Array, Array]:
        """P(Y < x | X = x) at x = F⁻¹(u): the integrand of Kızılaslan's equation 1."""
        x = self.stress.convert(self.strength.coordinate_at(np.log(-log_rest)), self.strength)
        # The inequality is strict: a stress with mass at zero is not below a strength of zero.
        log_v = np.where(x == -np.inf, -np.inf, self.stress.log_cdf_at(x))
        log_holds = self.copula.log_conditional_at(log_u, log_v)
        return np.exp(log_holds), -np.expm1(log_holds)

    def draw(self, uniforms: Array) -> Sample:
        """Each row's first half is u; its second half is inverted in the conditional copula."""

        def block(rows: slice) -> tuple[Array, Array]:
            pair = self.take(rows)
            log_u, log_w = np.split(np.log(uniforms[rows]), 2, axis=1)
            log_v = pair.copula.log_conditional_quantile_at(log_u, log_w)
            return pair.strength.quantile_at(log_u), pair.stress.quantile_at(log_v)

        with np.errstate(all="ignore"):
            return Sample(in_blocks(block, len(uniforms), uniforms.shape[1] // 2))

    def terms(self, sample: Sample) -> tuple[Array, ...]:
        """The vignette's ℓ₁, ℓ₂ and ℓ₃, for each observation."""
        x, y = sample.per_unit
        return (
            self.strength.log_density_at(x),
            self.stress.log_density_at(y),
            self.copula.log_density_at(self.strength.log_cdf_at(x), self.stress.log_cdf_at(y)),
        )


class PairSpace(Space):
    def __init__(self, strength: Chart, stress: Chart, copula: Chart) -> None:
        labels = prefixed("strength", strength), prefixed("stress", stress)
        super().__init__([strength, stress, copula], [*labels, list(copula.family.parameters)])

    def at(self, free: Array) -> Pair:
        return Pair(*self.members(free))

    def observed(self, sample: Sample) -> tuple[Array, ...]:
        return sample.per_unit

    def terms(self, free: Array, sample: Sample) -> tuple[Array, ...]:
        return self.at(free).terms(sample)

    def uniforms_needed(self, like: Sample) -> int:
        return 2 * like.units

    def draw(self, free: Array, uniforms: Array, like: Sample) -> Sample:
        return self.at(free).draw(uniforms)

    def probabilities(self, free: Array, tolerance: float = QUICK) -> tuple[Probability, ...]:
        return (self.at(free).integrate(len(free), tolerance),)
