"""R from the models: an average over those that the data leave plausible."""

import warnings
from collections.abc import Callable, Sequence

import numpy as np
from scipy.special import expit

from stress_strength.api.answer import Answer
from stress_strength.api.bounds import Interval
from stress_strength.api.comparison import Comparison, families_of
from stress_strength.api.dependent import DependentFit
from stress_strength.api.solution import Solution
from stress_strength.errors import FitWarning
from stress_strength.inference.averaging import Average, Member
from stress_strength.numerics.quadrature import RESOLUTION


class Averaged(Answer):
    """The answer from the models, whose interval includes the doubt about which is right.

    Attributes
    ----------
    reliability, failure_probability : float
        R and 1 − R: the median over the weighted models and their sampling errors.
    fits : Comparison
        The plausible models, best first.
    weights : tuple of float
        Their Akaike weights, which add up to 1.
    failure_range : Interval
        The least and the greatest 1 − R among them.
    """

    reliability: float
    failure_probability: float

    def __init__(
        self, members: Sequence[Member], as_fit: Callable[[Solution], DependentFit]
    ) -> None:
        # Rounding keeps models that all ended at independence in their given order.
        members = sorted(members, key=lambda member: np.round(member.aic[0], 6))
        self._average = average = Average.of(members, members[0].intervals.sample)
        self.reliability, self.failure_probability = map(float, expit(average.estimate * [1, -1]))
        self.weights = tuple(average.weights[0].tolist())
        failures = expit(-average.log_odds[0])
        self.failure_range = Interval(float(failures.min()), float(failures.max()))
        fits = []
        with warnings.catch_warnings(action="ignore", category=FitWarning):
            for known in (member.intervals for member in members):
                fits.append(as_fit(Solution(known.estimator, known.sample, known.scores.point)))
                fits[-1]._intervals = known
        self.fits = Comparison(fits, {}, by_margins=True)

    def _own_intervals(self, level: float) -> list[Interval]:
        """Each model's interval as it enters the average."""
        lower, upper = (self._average.own_bounds((1 + side * level) / 2)[0] for side in (-1, 1))
        ends = lower.clip(max=1 - RESOLUTION).tolist(), upper.clip(min=RESOLUTION).tolist()
        return list(map(Interval, *ends))

    def _bound(self, tail: float) -> float:
        # No bound claims more than the quadrature resolves.
        bound = float(self._average.bound(tail)[0])
        return min(bound, 1 - RESOLUTION) if tail < 0.5 else max(bound, RESOLUTION)


def model_name(fit: DependentFit) -> str:
    """Such as "normal / gamma / frank", for the strength, the stress and the copula."""
    names = families_of(fit)
    if "alpha_stress" in fit.parameters:
        names["stress"] += " (own shape)"
    shown = {"known-stress": 1, "unpaired": 2}.get(fit.layout, 3)
    return " / ".join(list(names.values())[:shown])
