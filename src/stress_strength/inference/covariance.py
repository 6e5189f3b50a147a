"""The large-sample covariance of estimates that solve score equations."""

from functools import cached_property

import numpy as np

from stress_strength.inference.scores import Scores
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.linear import apply, gram, hold, outer

# A direction whose information is this much below the largest is not determined by the data.
_UNDETERMINED = 1e-7


class Covariance:
    """With the parameters flagged in `held` treated as known.

    If the information D is still not positive definite, every parameter on a bound is held too,
    and D is inverted on the axes that the data determine. `bread` is that inverse, and
    `undetermined` the projection on all other directions.
    """

    def __init__(self, scores: Scores, held: Array) -> None:
        self.scores = scores
        usable = np.isfinite(scores.information).all(axis=(1, 2)).reshape(-1, 1, 1)
        information = np.where(usable, scores.information, 0.0)
        steps = scores.estimator.steps
        own = information if steps is None else information * (steps[:, None] == steps)
        sizes = np.linalg.eigvalsh(hold(own, held))
        floor = _UNDETERMINED * sizes[:, -1:]
        held = held | (scores.model.on_bound(scores.point) & (sizes[:, :1] <= floor))
        moving = outer(~held, ~held)
        sizes, axes = np.linalg.eigh(hold(own, held))
        determined = sizes > floor
        inverse = gram(axes, determined / np.where(determined, sizes, 1.0)) * moving
        # The second step's equation also moves with the first step's estimates.
        inverse -= inverse @ (information - own) @ inverse
        self.bread = np.where(usable, inverse, np.nan)
        self.undetermined = np.eye(own.shape[1]) - gram(axes, determined * 1.0) * moving

    @cached_property
    def standard(self) -> Array:
        """D⁻¹ (Cai et al., equation 22), or where needed the sandwich D⁻¹ M D⁻ᵀ.

        M is the outer product of *all* the scores, summed by cluster.
        """
        return self._scatter(self._moves()) if self.scores.needs_sandwich else self.bread

    @cached_property
    def jackknife(self) -> Array:
        """The sandwich with each cluster's leverage, to first order: no fit is repeated.

        Leaving out cluster i moves the estimate by (D − Dᵢ)⁻¹ψᵢ ≈ (I + D⁻¹Dᵢ) D⁻¹ψᵢ.
        """
        moves = self._moves()
        if self.scores.has_leverages:
            pull = apply(self.scores.information_by_cluster, moves) / self.scores.copies[:, None]
            moves = moves + pull @ self.bread.swapaxes(1, 2)
        return self._scatter(moves) * (1 - 1 / self.scores.clusters)

    def _moves(self) -> Array:
        return self.scores.by_cluster @ self.bread.swapaxes(1, 2) / self.scores.copies[:, None]

    def _scatter(self, moves: Array) -> Array:
        """Σ (m − m̄)(m − m̄)ᵀ. The mean is zero unless a parameter is on its bound."""
        by_parameter, copies = moves.swapaxes(1, 2), self.scores.copies
        mean = (by_parameter * copies).sum(axis=2, keepdims=True) / self.scores.clusters
        return gram(by_parameter - mean, copies[None])
