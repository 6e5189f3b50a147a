"""The delta method: intervals from a covariance and the quantities' gradients."""

from functools import cached_property

import numpy as np
from scipy.special import expit

from stress_strength.families import POSITIVE
from stress_strength.inference.covariance import Covariance
from stress_strength.inference.degenerate import degenerate_columns, reach, step_inside
from stress_strength.inference.scores import Scores
from stress_strength.numerics.arrays import Array, row_dot
from stress_strength.numerics.differences import jacobian

# A parameter has no interval if this share of its gradient lies where the data say nothing.
_UNDETERMINED_SHARE = 1e-4


class Delta:
    """Works on *linked* quantities: log odds for probabilities, logs for positive parameters.

    A parameter that may be infinite, as a t copula's degrees of freedom, is linked by −1/x.
    """

    def __init__(self, scores: Scores) -> None:
        self.scores, self.model = scores, scores.model
        ranges = list(self.model.ranges.values())
        self.is_probability = np.array([name in self.model.rules for name in self.model.ranges])
        self.is_positive = np.array(
            [(r.lower, r.upper, r.closed) == (0, np.inf, POSITIVE.closed) for r in ranges]
        )
        self.may_be_infinite = np.array(
            [r.lower > 0 and r.includes_upper and r.upper == np.inf for r in ranges]
        )
        self.estimate = self.linked(scores.point)
        # A copula's parameter on its bound stays there when the data move a little, so it adds no
        # variance to R. Its own interval lets it move.
        pinned = self.model.on_bound(scores.point) & self.model.is_of_copula
        self.of_parameters = Covariance(scores, np.zeros_like(pinned))
        self.of_probabilities = Covariance(scores, pinned) if pinned.any() else self.of_parameters
        self._degenerate = degenerate_columns(self.model)
        self._room = (scores.point - self.model.bounds[0]) / scores.scales

    def linked(self, point: Array) -> Array:
        """The linked quantities at any points."""
        log_odds = (p.log_odds for p in self.model.probabilities(point))
        values = np.column_stack([self.model.plain_quantities(point), *log_odds])
        others = np.where(self.may_be_infinite, -1 / values, values)
        return np.where(self.is_positive, np.log(values), others)

    def unlink(self, linked: Array) -> Array:
        """Natural values, from linked ones with the quantities along the last axis."""
        return np.select(
            [self.is_probability, self.is_positive, self.may_be_infinite],
            [expit(linked), np.exp(linked), 1 / np.maximum(-linked, 0)],
            linked,
        )

    @cached_property
    def gradient(self) -> Array:
        """(rows, quantities, parameters)."""
        point, scales, bounds = self.scores.point, self.scores.scales, self.model.bounds
        step = step_inside(self.of_parameters.bread, self._room, self._degenerate)
        gradient = jacobian(self.linked, point, scales, bounds, any_rows=True)
        if (rows := np.flatnonzero(step.any(axis=1))).size:
            inside = np.clip(point + step * scales, *bounds)[rows]
            there = jacobian(self.linked, inside, scales[rows], bounds, any_rows=True)
            gradient[rows] = np.where(self.is_probability[:, None], there, gradient[rows])
        return gradient * scales[:, None, :]

    def linked_error(self, jackknife: bool = False) -> Array:
        """Standard errors of the linked quantities (Cai et al., equation 24)."""
        gradient = self.gradient
        of_parameters = self.of_parameters.variance(gradient, jackknife)
        of_probabilities = self.of_probabilities.variance(gradient, jackknife)
        hidden = row_dot(gradient @ self.of_parameters.undetermined, gradient)
        of_parameters[hidden > _UNDETERMINED_SHARE * row_dot(gradient, gradient)] = np.nan
        return np.sqrt(np.where(self.is_probability, of_probabilities, of_parameters))

    def standard_error(self) -> Array:
        value = self.unlink(self.estimate)
        slopes = [value * expit(-self.estimate), value, value**2]
        links = [self.is_probability, self.is_positive, self.may_be_infinite]
        return self.linked_error() * np.select(links, slopes, 1.0)

    def linked_bound(self, quantile: float, jackknife: bool = False) -> Array:
        """The bound `quantile` standard errors away on the linked scale."""
        distance = abs(quantile) * self.linked_error(jackknife)
        if self._degenerate:
            # A parameter's own bound is cut to its range afterwards, and R's keeps its symmetry.
            others = np.array(list(self.model.ranges))[:, None] != self.model.estimated
            ends = others & np.isin(range(others.shape[1]), self._degenerate)
            room = np.where(ends & ~self.is_probability[:, None], self._room[:, None], np.inf)
            covariance = self.of_parameters.jackknife if jackknife else self.of_parameters.standard
            within = reach(np.sign(quantile) * self.gradient, covariance, room, abs(quantile))
            distance = np.where(self.is_probability | ~(within < distance), distance, within)
        return self.unlink(self.estimate + np.sign(quantile) * distance)

    def wald_bound(self, quantile: float) -> Array:
        """The estimate plus `quantile` standard errors: Cai et al.'s equations 23 and 25."""
        return self.unlink(self.estimate) + quantile * self.standard_error()

    def log_bound(self, quantile: float) -> Array:
        """The same on the logarithm, x̂ exp(z SE / x̂): Cai et al.'s equation 27."""
        value = self.unlink(self.estimate)
        return np.where(value > 0, value * np.exp(quantile * self.standard_error() / value), np.nan)
