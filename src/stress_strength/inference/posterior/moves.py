"""Changes of coordinates that bring a posterior near to a normal distribution.

The sampler's coordinates are y, and the links of the parameters are x. A move finds its own columns
of x from those of y and from the columns of x that earlier moves have filled. So the Jacobian is
triangular, and each move need only give its own part of it.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import expit, log_expit, logit

from stress_strength.copulas.core.kendall import tau_table, values_on_path
from stress_strength.families.family import per_family
from stress_strength.inference.posterior.links import Link, Linked
from stress_strength.inference.posterior.roles import middle_and_spread
from stress_strength.margins import Margin
from stress_strength.numerics.arrays import Array

_MOST_CORRECTIONS, _LONGEST_CORRECTION = 40, 10.0


@dataclass(frozen=True)
class Move(ABC):
    column: int

    @abstractmethod
    def forth(self, y: Array, x: Array) -> Any:
        """Fill its columns of `x`, and return the log of the Jacobian dx/dy."""

    @abstractmethod
    def back(self, x: Array, y: Array) -> None:
        """Fill its columns of `y`."""


@dataclass(frozen=True)
class Stepped(Move):
    """x = `origin` + `step`·y."""

    origin: float
    step: float

    def forth(self, y: Array, x: Array) -> Any:
        x[:, self.column] = self.origin + self.step * y[:, self.column]
        return 0.0

    def back(self, x: Array, y: Array) -> None:
        y[:, self.column] = (x[:, self.column] - self.origin) / self.step


@dataclass(frozen=True)
class Placed(Move):
    """y is the distance from the data's `centre` to a margin's 63% point, in its own spreads.

    That takes out the funnel of a location and a scale, and the ridge of a gamma's shape and scale.
    `origin` is a value of x at which the margin's formulas are known to hold.
    """

    origin: float
    direction: float
    centre: float
    chart: Linked
    columns: Array

    def member(self, x: Array) -> Margin:
        return self.chart.member(x[:, self.columns])

    def forth(self, y: Array, x: Array) -> Any:
        x[:, self.column] = self.origin
        middle, spread = middle_and_spread(self.member(x))
        x[:, self.column] += self.direction * (self.centre + spread * y[:, self.column] - middle)
        return np.log(spread)

    def back(self, x: Array, y: Array) -> None:
        middle, spread = middle_and_spread(self.member(x))
        y[:, self.column] = (middle - self.centre) / spread


class PlacedByHazard(Placed):
    """y is −log H at the data's centre, which for a Weibull is the same as above."""

    def _level(self, x: Array) -> Array:
        return -np.ravel(self.member(x).log_cumulative_hazard_at(np.array([[self.centre]])))

    def forth(self, y: Array, x: Array) -> Any:
        x[:, self.column] = self.origin
        # One correction is exact, unless a user's distribution function has rounded to 0 or 1.
        for _ in range(_MOST_CORRECTIONS):
            gap = self._level(x) - y[:, self.column]
            gap = np.where(np.isinf(gap), np.sign(gap) * _LONGEST_CORRECTION, gap)
            x[:, self.column] += self.direction * gap
            if not (unsettled := np.abs(gap) > 1e-6).any():
                break
        x[unsettled, self.column] = np.nan
        return 0.0

    def back(self, x: Array, y: Array) -> None:
        y[:, self.column] = self._level(x)


@dataclass(frozen=True)
class SharedSlope(Move):
    """For a modified Weibull's b and λ: the log of b + λc, and the log odds of λc's share in it.

    That sum is the slope on Weibull paper at the data's centre c. The data fix it well and the
    share badly, which would make an L of the posterior of log b and log λ.
    """

    other: int
    centre: float

    def forth(self, y: Array, x: Array) -> Any:
        slope, odds = y[:, self.column], y[:, self.other]
        x[:, self.column] = slope + log_expit(-odds)
        x[:, self.other] = slope + log_expit(odds) - self.centre
        return 0.0

    def back(self, x: Array, y: Array) -> None:
        power, rate = x[:, self.column], x[:, self.other] + self.centre
        y[:, self.column], y[:, self.other] = np.logaddexp(power, rate), (rate - power).clip(-2, 2)


@dataclass(frozen=True)
class ByTau(Move):
    """For a copula's one parameter: y is the logit of its τ, within the range that `link` allows.

    It serves only a prior on y itself, and so has no Jacobian.
    """

    family: Any
    link: Link

    @property
    def taus(self) -> Array:
        """At the two ends of the link."""
        return np.interp(self.link, *_tau_by_value(self.family))

    def forth(self, y: Array, x: Array) -> Any:
        first, last = self.taus
        position = _position_by_tau(self.family)(first + (last - first) * expit(y[:, self.column]))
        [value] = values_on_path(self.family, position)
        x[:, self.column] = self.link.linked(value.clip(*self.link))
        return np.nan

    def back(self, x: Array, y: Array) -> None:
        first, last = self.taus
        tau = np.interp(self.link.value(x[:, self.column]), *_tau_by_value(self.family))
        y[:, self.column] = logit(np.clip((tau - first) / (last - first), 0.02, 0.98))


@per_family
def has_monotone_tau(family: Any) -> bool:
    """Whether Kendall's τ tells the members of this copula apart."""
    if len(family.parameters) != 1:
        return False
    taus = tau_table(family)[1]
    return bool(np.abs(np.diff(taus)).sum() < 1.01 * abs(taus[-1] - taus[0]))


@per_family
def _tau_by_value(family: Any) -> tuple[Array, Array]:
    positions, taus = tau_table(family)
    return values_on_path(family, positions)[0], taus


@per_family
def _position_by_tau(family: Any) -> Any:
    from scipy.interpolate import PchipInterpolator

    positions, taus = tau_table(family)
    if taus[-1] < taus[0]:
        positions, taus = positions[::-1], taus[::-1]
    rising = taus > np.r_[-np.inf, np.maximum.accumulate(taus)[:-1]]
    return PchipInterpolator(taus[rising], positions[rising])
