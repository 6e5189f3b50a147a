"""The delta method: intervals from a covariance and the quantities' gradients."""

from functools import cached_property

import numpy as np
from scipy.special import expit

from stress_strength.families import POSITIVE
from stress_strength.inference.covariance import Covariance
from stress_strength.inference.scores import Scores
from stress_strength.numerics.arrays import Array, row_dot
from stress_strength.numerics.differences import jacobian

# A parameter has no interval if this share of its gradient lies where the data say nothing.
_UNDETERMINED_SHARE = 1e-4


class Delta:
    """Works on *linked* quantities: log odds for probabilities, logs for positive parameters."""

    def __init__(self, scores: Scores) -> None:
        self.scores, self.space = scores, scores.space
        ranges = list(self.space.ranges.values())
        self.is_probability = np.arange(len(ranges)) >= len(self.space.names)
        self.is_positive = np.array(
            [(r.lower, r.upper, r.closed) == (0, np.inf, POSITIVE.closed) for r in ranges]
        )
        self.estimate = self._linked(scores.free)
        # A θ on its bound stays there when the data move a little, so it adds no variance to R.
        # Its own interval lets it move.
        is_theta = np.array(self.space.names) == "theta"
        pinned = self.space.on_bound(scores.free) & is_theta & bool(self.space.probability_names)
        self.of_parameters = Covariance(scores, np.zeros_like(pinned))
        self.of_probabilities = Covariance(scores, pinned) if pinned.any() else self.of_parameters

    def _linked(self, free: Array) -> Array:
        log_odds = (p.log_odds for p in self.space.probabilities(free))
        values = np.column_stack([self.space.parameters(free), *log_odds])
        return np.where(self.is_positive, np.log(values), values)

    def unlink(self, linked: Array) -> Array:
        """Natural values, from linked ones with the quantities along the last axis."""
        return np.select(
            [self.is_probability, self.is_positive], [expit(linked), np.exp(linked)], linked
        )

    @cached_property
    def gradient(self) -> Array:
        """(rows, quantities, parameters)."""
        free, scales = self.scores.free, self.scores.scales
        return jacobian(self._linked, free, scales, self.space.bounds) * scales[:, None, :]

    def linked_error(self, jackknife: bool = False) -> Array:
        """Standard errors of the linked quantities (Cai et al., equation 24)."""
        gradient = self.gradient
        of_parameters, of_probabilities = (
            row_dot(gradient @ (each.jackknife if jackknife else each.standard), gradient)
            for each in (self.of_parameters, self.of_probabilities)
        )
        hidden = row_dot(gradient @ self.of_parameters.undetermined, gradient)
        of_parameters[hidden > _UNDETERMINED_SHARE * row_dot(gradient, gradient)] = np.nan
        return np.sqrt(np.where(self.is_probability, of_probabilities, of_parameters))

    def standard_error(self) -> Array:
        value = self.unlink(self.estimate)
        slopes = [value * expit(-self.estimate), value]
        return self.linked_error() * np.select([self.is_probability, self.is_positive], slopes, 1.0)

    def linked_bound(self, quantile: float, jackknife: bool = False) -> Array:
        """The bound `quantile` standard errors away on the linked scale."""
        return self.unlink(self.estimate + quantile * self.linked_error(jackknife))

    def wald_bound(self, quantile: float) -> Array:
        """Equations 23 and 25."""
        return self.unlink(self.estimate) + quantile * self.standard_error()

    def log_bound(self, quantile: float) -> Array:
        """Equation 27."""
        value = self.unlink(self.estimate)
        return np.where(value > 0, value * np.exp(quantile * self.standard_error() / value), np.nan)
