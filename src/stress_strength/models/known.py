"""What a pair and a system have in common once their parameters are known."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from stress_strength.errors import FitError, InputError
from stress_strength.families import Family
from stress_strength.margins import Margin, as_margin
from stress_strength.models.joint import Joint
from stress_strength.numerics.arrays import Array, spans
from stress_strength.numerics.quadrature import PRECISE, Probability, mean_probability
from stress_strength.numerics.streams import Seed, Stream, whole_number


class Reliability(NamedTuple):
    """R, 1 − R computed in its own right, and the error of either.

    Attributes
    ----------
    value, failure_probability : float
        R and 1 − R.
    error : float
        An estimated bound for quadrature, and a standard error for Monte Carlo.
    """

    value: float
    failure_probability: float
    error: float

    def __float__(self) -> float:
        return self.value


class KnownModel(ABC):
    """R is the mean of a conditional probability over one variable's quantiles."""

    @property
    @abstractmethod
    def joint(self) -> Joint:
        """The margins by name, with their copula."""

    @abstractmethod
    def holds_at(self, joint: Joint, log_u: Array, log_rest: Array) -> tuple[Array, Array]:
        """The chances of holding and of failing, given that variable's quantile u = 1 − rest."""

    def _take_margins(self, *parts: str) -> None:
        """Check these fields, and turn any distribution of SciPy's among them into a margin."""
        for part in parts:
            object.__setattr__(self, part, as_margin(getattr(self, part)))
            _check_kind(part, getattr(self, part), Margin, "Weibull(shape=2, scale=500)")
            _refuse_arrays(part, getattr(self, part), allow_batch=True)

    def _require_single(self) -> None:
        """Refuse a batch, which only `integrate` takes."""
        for part, member in vars(self).items():
            if isinstance(member, Family):
                _refuse_arrays(part, member, allow_batch=False)

    def integrate(self, rows: int, tolerance: float) -> Probability:
        """R for each row of a batch."""
        joint = self.joint
        return mean_probability(lambda own, *u: self.holds_at(joint.take(own), *u), rows, tolerance)

    def reliability(self) -> Reliability:
        """Compute R by quadrature.

        Returns
        -------
        Reliability
        """
        self._require_single()
        return self._checked(*(float(part[0]) for part in self.integrate(1, PRECISE)))

    def monte_carlo(self, draws: int = 100_000, seed: Seed = None) -> Reliability:
        """Estimate R as the mean of the same integrand at random points.

        Parameters
        ----------
        draws : int
            The number of points.
        seed : int or numpy.random.Generator, optional
            The source of the random numbers.

        Returns
        -------
        Reliability
        """
        self._require_single()
        draws, stream = whole_number("draws", draws, 2), Stream.seeded(seed)
        sums, squares = np.zeros(2), np.zeros(2)
        for span in spans(draws, 100_000):
            u = stream.uniforms(span.start, span.stop, 1).T
            with np.errstate(all="ignore"):
                chances = np.concatenate(self.holds_at(self.joint, np.log(u), np.log1p(-u)))
            sums, squares = sums + chances.sum(axis=1), squares + (chances**2).sum(axis=1)
        variance = (squares - sums**2 / draws)[sums.argmin()] / (draws - 1)
        holds, fails = map(float, sums / draws)
        return self._checked(holds, fails, float(np.sqrt(max(variance, 0) / draws)))

    def _checked(self, holds: float, fails: float, error: float) -> Reliability:
        """R, unless it is NaN. The likely cause is then a user's formula, so name those."""
        if not np.isnan(holds + fails):
            return Reliability(holds, fails, error)
        members = {part: m for part, m in vars(self).items() if isinstance(m, Family)}
        suspects = {part: m for part, m in members.items() if m.is_users()} or members
        named = " or ".join(f"{member!r} (the {part})" for part, member in suspects.items())
        raise FitError(
            f"R cannot be computed, since a formula of {named} gives NaN for some values that its "
            "integral needs. A margin whose values have an end must state it in support(); "
            "check_margin and check_copula of stress_strength.testing look for other faults"
        )


def check_member(argument: str, value: object, kind: type, example: str) -> None:
    """Refuse an argument that is not of this `kind`, or that has arrays for its parameters."""
    _check_kind(argument, value, kind, example)
    if isinstance(value, KnownModel):
        value._require_single()
    elif isinstance(value, Family):
        # A copula is only ever given as part of a known model, which may be a batch.
        _refuse_arrays(argument, value, allow_batch=not isinstance(value, Margin))


def _refuse_arrays(argument: str, member: Family, allow_batch: bool) -> None:
    """A batch has columns of shape (rows, 1). Fits build their known models from such."""
    for value in member.values:
        is_column = np.shape(value)[1:] == (1,)
        if np.size(value) != 1 and not (allow_batch and is_column):
            raise InputError(
                f"{argument} must have one number for each parameter, but this {member.name} has "
                f"an array of {np.size(value)}; loop over the values, with one model for each"
            )


def _check_kind(argument: str, value: object, kind: type, example: str) -> None:
    if not isinstance(value, kind):
        raise InputError(
            f"{argument} must be a {kind.__name__.lower()} with its parameters, such as "
            f"{example}; got {value!r}"
        )
