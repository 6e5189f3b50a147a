"""A strength X and a stress Y whose copula joins their CDFs: P(X ≤ x, Y ≤ y) = C(F(x), G(y))."""

from collections.abc import Collection
from dataclasses import dataclass, field

import numpy as np

from stress_strength.copulas import Copula, Independence
from stress_strength.families import REAL
from stress_strength.margins import Margin
from stress_strength.models.joint import Joint
from stress_strength.models.known import KnownModel, check_member
from stress_strength.models.model import Model, parts_around
from stress_strength.models.plan import Plan, Series
from stress_strength.models.sample import Sample
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.quadrature import Probability
from stress_strength.numerics.streams import Seed, Stream, whole_number

PAIR = ("strength", "stress")


class FixedLoad(Margin):
    """A load or a capacity that is always `load`. It has no density, and is never fitted."""

    name = "fixed-load"
    parameters = {"load": REAL}
    positive = False

    def log_cumulative_hazard_at(self, t: Array) -> Array:
        return np.where(t < self.load, -np.inf, np.inf)

    def coordinate_at(self, log_cumulative_hazard: Array) -> Array:
        return self.load + np.zeros_like(log_cumulative_hazard)


@dataclass(frozen=True)
class Pair(KnownModel):
    """A strength and a stress with known parameters. Its reliability is R = P(X > Y).

    Parameters
    ----------
    strength, stress : Margin
        The distributions of X and Y.
    copula : Copula, optional
        It joins their distribution functions. By default they are independent.

    Examples
    --------
    >>> from stress_strength import Pair, Weibull
    >>> round(Pair(Weibull(a=1, b=2), Weibull(a=3, b=2)).reliability().value, 6)
    0.75
    """

    strength: Margin
    stress: Margin
    copula: Copula = field(default_factory=Independence)

    def __post_init__(self) -> None:
        self._take_margins(*PAIR)
        check_member("copula", self.copula, Copula, "Clayton(theta=2)")

    @property
    def joint(self) -> Joint:
        """The margins by name, with their copula."""
        return Joint({"strength": self.strength, "stress": self.stress}, self.copula, PAIR)

    def sample(self, n: int, seed: Seed = None) -> tuple[Array, Array]:
        """Draw pairs.

        Parameters
        ----------
        n : int
            The number of pairs.
        seed : int or numpy.random.Generator, optional
            The source of the random numbers.

        Returns
        -------
        strength, stress : ndarray
        """
        self._require_single()
        uniforms = Stream.seeded(seed).uniforms(0, 1, 2 * whole_number("n", n, 1))
        x, y = (v.on_scale(False).lower[0] for v in self.joint.draw(PAIR, uniforms).values())
        return x, y

    def integrate(self, rows: int, tolerance: float) -> Probability:
        """R for each row of a batch. Against a fixed value the integrand is constant."""
        if not any(isinstance(each, FixedLoad) for each in (self.strength, self.stress)):
            return super().integrate(rows, tolerance)
        half = np.full((rows, 1), np.log(0.5))
        with np.errstate(all="ignore"):
            holds, fails = map(np.ravel, self.holds_at(self.joint, half, half))
        return Probability(holds, fails, np.zeros(rows))

    def holds_at(self, joint: Joint, log_u: Array, log_rest: Array) -> tuple[Array, Array]:
        """P(Y < x | X = x) at x = F⁻¹(u): the integrand of Kızılaslan's equation 1."""
        strength, stress = (joint.margins[name] for name in PAIR)
        if isinstance(stress, FixedLoad):  # The integrand would be a step, and R is just S(load).
            log_holds = strength.log_survival_at(strength.coordinate(stress.load)) + 0 * log_u
        else:
            x = stress.convert(strength.coordinate_at(np.log(-log_rest)), strength)
            # The inequality is strict: a stress with mass at zero is not below a strength of zero.
            log_v = np.where(x == -np.inf, -np.inf, stress.log_cdf_at(x))
            log_holds = joint.copula.log_conditional_at(log_u, log_v)
        return np.exp(log_holds), -np.expm1(log_holds)


def pair_of(joint: Joint) -> Pair:
    return Pair(joint.margins["strength"], joint.margins["stress"], joint.copula)


def pair_plan(n: int) -> Plan:
    return Plan((Series(PAIR, np.arange(n)),))


def pair_model(
    families: tuple[type[Margin] | Margin, type[Margin] | Margin, type[Copula]],
    sample: Sample,
    common_shape: bool = False,
    share: Collection[str] = (),
) -> Model:
    """The model (strength, stress, copula). A margin that has its parameters is known.

    Unpaired samples and a known margin say nothing of the copula, so give them `Independence`.
    """
    given = dict(zip(PAIR, families[:2], strict=True))
    known = {part: each for part, each in given.items() if isinstance(each, Margin)}
    margins = {part: each for part, each in given.items() if not isinstance(each, Margin)}
    parts = parts_around(sample, margins, families[2])
    model = Model(parts, PAIR, rules={"reliability": pair_of}, known=known)
    return model.sharing([*share, "shape"] if common_shape else share)
