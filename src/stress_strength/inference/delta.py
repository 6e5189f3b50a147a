"""The delta method: intervals from a covariance and the quantities' gradients."""

from functools import cached_property

import numpy as np
from scipy.special import expit

from stress_strength.families import POSITIVE
from stress_strength.inference.covariance import Covariance
from stress_strength.numerics.arrays import Array, row_dot
from stress_strength.numerics.differences import jacobian

# A parameter has no interval if this share of its gradient lies where the data say nothing.
_UNDETERMINED_SHARE = 1e-4


class Delta:
    """Works on *linked* quantities: log odds for probabilities, logs for positive parameters."""

    def __init__(self, covariance: Covariance) -> None:
        self.covariance, self.space = covariance, covariance.space
        ranges = list(self.space.ranges.values())
        self.is_probability = np.arange(len(ranges)) >= len(self.space.names)
        self.is_positive = np.array(
            [(r.lower, r.upper, r.closed) == (0, np.inf, POSITIVE.closed) for r in ranges]
        )
        self.estimate = self._linked(covariance.free)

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
        free, scales = self.covariance.free, self.covariance.scales
        return jacobian(self._linked, free, scales, self.space.bounds) * scales[:, None, :]

    def linked_error(self, covariance: Array) -> Array:
        """Standard errors of the linked quantities (Cai et al., equation 24)."""
        gradient = self.gradient
        variance = row_dot(gradient @ covariance, gradient)
        hidden = row_dot(gradient @ self.covariance.undetermined, gradient)
        unknown = ~self.is_probability & (
            hidden > _UNDETERMINED_SHARE * row_dot(gradient, gradient)
        )
        return np.where(unknown, np.nan, np.sqrt(variance))

    def standard_error(self, covariance: Array) -> Array:
        value = self.unlink(self.estimate)
        slopes = [value * expit(-self.estimate), value]
        return self.linked_error(covariance) * np.select(
            [self.is_probability, self.is_positive], slopes, 1.0
        )

    def bounds(self, scale: str, covariance: Array, quantile: float) -> Array:
        """The bound `quantile` standard errors away, on the scale "natural", "log" or "linked"."""
        if scale == "linked":
            return self.unlink(self.estimate + quantile * self.linked_error(covariance))
        value, reach = self.unlink(self.estimate), quantile * self.standard_error(covariance)
        if scale == "natural":
            return value + reach  # equations 23 and 25
        return np.where(value > 0, value * np.exp(reach / value), np.nan)  # equation 27
