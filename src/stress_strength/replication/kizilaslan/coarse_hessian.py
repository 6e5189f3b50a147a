"""The margins' Hessians as the R package has them: differences with an absolute step of 1e-3.

That is a twenty-fourth of the dams' a₂, and it shows in the printed intervals.
"""

from functools import cached_property

import numpy as np

from stress_strength.inference.intervals.covariance import Scores
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.differences import jacobian
from stress_strength.numerics.linear import outer

STEP = 1e-3


def margin_score(parameters: Array, log_x: Array) -> Array:
    """The gradient of the vignette's ℓ₁ in (a, b, λ), for each row."""
    a, b, rate = (column[:, None] for column in parameters.T)
    x = np.exp(log_x)
    hazard, slope = a * np.exp(b * log_x + rate * x), b + rate * x
    parts = (1 - hazard) / a, 1 / slope + log_x * (1 - hazard), x / slope + x * (1 - hazard)
    return np.stack(parts, axis=1).sum(axis=2)


def coarse_information(parameters: Array, log_x: Array) -> Array:
    """Minus the central differences of `margin_score`, made symmetric."""
    falls = [
        margin_score(parameters - move, log_x) - margin_score(parameters + move, log_x)
        for move in STEP * np.eye(3)
    ]
    information = np.stack(falls, axis=1) / (2 * STEP)
    return (information + information.swapaxes(1, 2)) / 2


class CoarseScores(Scores):
    """For two modified Weibull margins, whose blocks of the information it replaces."""

    @cached_property
    def information(self) -> Array:
        information = self.information_by_cluster.sum(axis=1)
        parameters = self.model.parameters(self.point)
        slopes = jacobian(self.model.parameters, self.point, self.scales, self.model.bounds)
        for columns, log_x in zip(self.model.columns.values(), self.sample.arrays, strict=False):
            own = slice(columns[0], columns[-1] + 1)
            change, scales = slopes[:, own, own], self.scales[:, own]
            block = change.swapaxes(1, 2) @ coarse_information(parameters[:, own], log_x) @ change
            information[:, own, own] = block * outer(scales, scales)
        return information
