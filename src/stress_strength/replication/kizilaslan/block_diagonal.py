"""The vignette's asymptotic interval, which treats the two margins' estimates as independent (K4).

The library's own is the full sandwich of `inference/intervals/covariance.py`.
"""

from functools import cached_property

import numpy as np
from scipy.special import ndtri

from stress_strength.inference.estimators.estimator import Estimator
from stress_strength.inference.intervals.covariance import Covariance, Scores
from stress_strength.inference.intervals.delta import Delta
from stress_strength.models.sample import Sample
from stress_strength.numerics.arrays import Array


class BlockDiagonal(Covariance):
    """D⁻¹ M D⁻ᵀ, where M holds each step's own information and nothing between the steps."""

    @cached_property
    def standard(self) -> Array:
        step = self.scores.estimator.steps
        assert step is not None, "only a two-step fit has blocks"
        blocks = self.scores.information * (step[:, None] == step)
        return self.bread @ blocks @ self.bread.swapaxes(1, 2)


def block_diagonal_errors(scores: Scores) -> Array:
    """Standard errors as (rows, quantities); NaN for a parameter that the data do not determine."""
    with np.errstate(all="ignore"):
        delta, nothing_held = Delta(scores), np.zeros(scores.point.shape, bool)
        delta.of_parameters = delta.of_probabilities = BlockDiagonal(scores, nothing_held)
        return delta.standard_error()


def block_diagonal_bounds(
    estimator: Estimator,
    sample: Sample,
    point: Array,
    level: float = 0.95,
    scores: type[Scores] = Scores,
) -> Array:
    """Wald bounds for a batch of two-step MLE fits, as (rows, quantities, 2), cut to their ranges.

    `scores` supplies the information.
    """
    with np.errstate(all="ignore"):
        estimates = estimator.model.quantities(point)
        reach = ndtri((1 + level) / 2) * block_diagonal_errors(scores(estimator, sample, point))
    ends = np.array([(valid.lower, valid.upper) for valid in estimator.model.ranges.values()]).T
    return np.stack([np.clip(estimates + side * reach, *ends) for side in (-1, 1)], axis=-1)
