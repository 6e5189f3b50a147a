"""The vignette's asymptotic interval, which treats the two margins' estimates as independent (K4).

The library's own is the full sandwich of `inference/covariance.py`.
"""

from functools import cached_property

import numpy as np
from scipy.special import ndtri

from stress_strength.inference.covariance import Covariance
from stress_strength.inference.delta import Delta
from stress_strength.inference.estimator import Estimator
from stress_strength.inference.scores import Scores
from stress_strength.models.sample import Sample
from stress_strength.numerics.arrays import Array


class BlockDiagonal(Covariance):
    """D⁻¹ M D⁻ᵀ, where M holds each step's own information and nothing between the steps."""

    @cached_property
    def standard(self) -> Array:
        step = self.scores.estimator.term_of_equation
        assert step is not None, "only a two-step fit has blocks"
        blocks = self.scores.information * (step[:, None] == step)
        return self.bread @ blocks @ self.bread.swapaxes(1, 2)


def block_diagonal_bounds(
    estimator: Estimator,
    sample: Sample,
    free: Array,
    level: float = 0.95,
    scores: type[Scores] = Scores,
) -> Array:
    """Wald bounds for a batch of two-step MLE fits, as (rows, quantities, 2), cut to their ranges.

    A parameter that the data do not determine has NaN. `scores` supplies the information.
    """
    with np.errstate(all="ignore"):
        delta = Delta(scores(estimator, sample, free))
        nothing_held = np.zeros(free.shape, bool)
        delta.of_parameters = delta.of_probabilities = BlockDiagonal(delta.scores, nothing_held)
        estimate, reach = (
            delta.unlink(delta.estimate),
            ndtri((1 + level) / 2) * delta.standard_error(),
        )
    lowest, highest = np.array([(r.lower, r.upper) for r in estimator.space.ranges.values()]).T
    return np.stack(
        [np.clip(estimate + side * reach, lowest, highest) for side in (-1, 1)], axis=-1
    )
