"""The two variables through which a margin enters any term, with their derivatives.

They are the log density and the log cumulative hazard η, at an observation's coordinate.
"""

from functools import cached_property

import numpy as np

from stress_strength.margins.linear_hazard import LinearHazardMargin
from stress_strength.models.coordinates import Coordinates
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.chain_rule import Local, weighted_outer, weighted_sum
from stress_strength.numerics.differences import STEP, local_derivatives

LOG_DENSITY, ETA = "log_density_at", "log_cumulative_hazard_at"
_FARTHEST = 700.0


class MarginAt:
    """Any margin at the coordinates `t` of a batch. Its derivatives are central differences."""

    def __init__(self, coordinates: Coordinates, columns: Array, t: Array) -> None:
        self.coordinates, self.columns, self.t = coordinates, columns, t

    def value(self, method: str, point: Array, rows: Array) -> Array:
        return getattr(self.coordinates.member(point[:, self.columns]), method)(self.t[rows])

    def locals(self, methods: list[str], point: Array, rows: Array, scales: Array) -> list[Local]:
        t = self.t[rows]
        if not len(self.columns):
            slopes = np.empty((0, *t.shape))
            return [Local(self.value(m, point, rows), self.columns, slopes) for m in methods]

        def evaluate(moved: list[Array], copies: int) -> Array:
            member, at = self.coordinates.member(np.hstack(moved)), np.tile(t, (copies, 1))
            found = {method: getattr(member, method)(at) for method in methods}
            if ETA in found:  # Outside the support it is infinite, and its slope is 0.
                found[ETA] = found[ETA].clip(-_FARTHEST, _FARTHEST)
            return np.stack(list(found.values()))

        own, steps = (list(a.T[self.columns, :, None]) for a in (point, STEP * scales))
        values, slopes, curvatures = local_derivatives(
            evaluate, own, steps, list(self.coordinates.bounds.T), t.shape[1]
        )

        def local(i: int) -> Local:
            def curvature(weights: Array, kept: str) -> Array:
                return weighted_sum(curvatures[:, :, i], weights, kept)

            return Local(values[i], self.columns, slopes[:, i], curvature)

        return list(map(local, range(len(methods))))


class LinearMarginAt(MarginAt):
    """The two Weibulls, in which η and its slope η′ are linear, and log f = log η′ + η − exp η."""

    @cached_property
    def design(self) -> Array:
        return self.coordinates.family.design(self.t - self.coordinates.origin)

    def locals(self, methods: list[str], point: Array, rows: Array, scales: Array) -> list[Local]:
        design, own = self.design.take(rows, axis=1), point.T[self.columns]
        eta = np.einsum("ir,irn->rn", own, design)
        found = {ETA: Local(eta, self.columns, design)}
        if LOG_DENSITY in methods:
            # η′ = b + tilt·eˢ, so its slopes in (b, tilt) are (1, eˢ).
            rates = design[1:] + 1 if len(own) > 2 else np.ones((1, len(rows), 1))
            rates[0] = 1
            hazard, rate = np.exp(eta), np.einsum("ir,irn->rn", own[1:], rates)
            rates /= rate
            slopes = design * (1 - hazard)
            slopes[1:] += rates

            def curvature(weights: Array, kept: str) -> Array:
                total = weighted_outer(design, design, weights * hazard, kept)
                total[1:, 1:] += weighted_outer(rates, rates, weights, kept)
                return -total

            found[LOG_DENSITY] = Local(np.log(rate) + eta - hazard, self.columns, slopes, curvature)
        return [found[method] for method in methods]


def is_linear(coordinates: Coordinates) -> bool:
    return type(coordinates) is Coordinates and issubclass(coordinates.family, LinearHazardMargin)


def margin_at(coordinates: Coordinates, columns: Array, t: Array) -> MarginAt:
    return (LinearMarginAt if is_linear(coordinates) else MarginAt)(coordinates, columns, t)
