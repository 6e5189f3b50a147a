"""The delta method: intervals from a covariance and the quantities' gradients.

The delta method near an end of a parameter's range at which a margin degenerates.

The modified Weibull's b = 0 is one: there some of the margin's mass sits at zero. Arrays are in
search coordinates divided by their scales, and `room` is each coordinate's distance from such an
end, as (rows, parameters).
"""

from functools import cached_property

import numpy as np
from scipy.special import expit

from stress_strength.families import POSITIVE
from stress_strength.inference.intervals.covariance import Covariance, Scores
from stress_strength.inference.intervals.identifiability import undetermined
from stress_strength.models.model import COPULA, Model
from stress_strength.numerics.arrays import Array, row_dot
from stress_strength.numerics.differences import jacobian
from stress_strength.numerics.linear import apply, outer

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

    def linked(self, point: Array, integrated: bool = True) -> Array:
        """The linked quantities at any points. Unless `integrated`, the probabilities are NaN."""
        log_odds = [np.full(len(point), np.nan)] * len(self.model.rules)
        if integrated:
            log_odds = [each.log_odds for each in self.model.probabilities(point)]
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
        of_parameters[:, self.undetermined] = np.nan
        return np.sqrt(np.where(self.is_probability, of_probabilities, of_parameters))

    @cached_property
    def undetermined(self) -> Array:
        """The quantities that no sample of this form determines."""
        return undetermined(self.model, self.scores.sample)

    def standard_error(self) -> Array:
        return self.linked_error() * self._unlinking_slopes()

    def covariance(self) -> Array:
        """Of the parameters, as (rows, parameters, parameters), with NaN for any undetermined."""
        known = np.where(np.isnan(self.linked_error()), np.nan, self._unlinking_slopes())
        gradient = (self.gradient * known[..., None])[:, : len(self.model.names)]
        return gradient @ self.of_parameters.standard @ gradient.mT

    def _unlinking_slopes(self) -> Array:
        value = self.unlink(self.estimate)
        slopes = [value * expit(-self.estimate), value, value**2]
        links = [self.is_probability, self.is_positive, self.may_be_infinite]
        return np.select(links, slopes, 1.0)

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


# In standard errors: too near for the estimate to be told from the end, yet clear of its corner.
_CLEARANCE = 0.25


def degenerate_columns(model: Model) -> list[int]:
    """The margins' coordinates whose search stops short of a lower end that is itself valid."""
    return [
        column
        for column, name in enumerate(model.estimated)
        if column not in model.columns[COPULA]
        and (valid := model.ranges.get(name))
        and valid.includes_lower
        and valid.search
        and valid.search[0] > valid.lower
    ]


def step_inside(covariance: Array, room: Array, columns: list[int]) -> Array:
    """The likeliest move that leaves each of `columns` some clearance; most often none.

    When both margins have mass at zero, which of the two is the larger there depends on the ratio
    of their b. R's slope in b is then of the order 1/b, but only over a distance of the order b,
    so it says nothing of R's error. Just inside, the slope is the one that holds over the interval.
    """
    step = np.zeros_like(room)
    for j in columns:
        variance = covariance[:, j, j]
        short = np.maximum(_CLEARANCE * np.sqrt(variance) - room[:, j], 0)
        step += np.nan_to_num((short / variance)[:, None] * covariance[:, :, j])
    return step


def reach(gradient: Array, covariance: Array, room: Array, radius: float) -> Array:
    """The largest g·δ on Wald's ellipsoid of this radius, where no δ passes an end.

    `gradient` is (rows, quantities, parameters), and `room` broadcasts to it, with ∞ for no end.
    A coordinate that would pass its end is held there, and the others share what is left of the
    radius. Without this, the upper bound of `a` would be one that only a negative b gives.
    """
    matrix = np.repeat(covariance[:, None], gradient.shape[1], axis=1)
    centre, left = np.zeros_like(gradient), np.full(gradient.shape[:2], radius**2)
    for j in np.flatnonzero(np.isfinite(room).any(axis=(0, 1))):
        direction, along = apply(matrix, gradient), matrix[..., j]
        farthest = direction[..., j] * np.sqrt(left / row_dot(direction, gradient))
        to_end = -room[..., j] - centre[..., j]
        passes = farthest < to_end
        inverse, move = np.where(passes, 1 / along[..., j], 0), np.where(passes, to_end, 0)
        centre += (move * inverse)[..., None] * along
        left -= move**2 * inverse
        matrix -= inverse[..., None, None] * outer(along, along)
    variance = row_dot(apply(matrix, gradient), gradient)
    return row_dot(centre, gradient) + np.sqrt(np.maximum(left * variance, 0))
