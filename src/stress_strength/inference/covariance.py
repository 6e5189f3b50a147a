"""The large-sample covariance of estimates that solve score equations."""

from functools import cached_property

import numpy as np

from stress_strength.inference.scores import Scores
from stress_strength.numerics.arrays import Array, row_dot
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
        """D⁻¹ (Cai et al., equation 22), or where needed the sandwich."""
        return self.sandwich if self.scores.needs_sandwich else self.bread

    @cached_property
    def sandwich(self) -> Array:
        """D⁻¹ M D⁻ᵀ, where M is the outer product of *all* the scores, summed by cluster."""
        return self._scatter(self._moves())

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

    def variance(self, gradient: Array, jackknife: bool) -> Array:
        """The variances of the quantities that have these gradients."""
        if not jackknife:
            return row_dot(gradient @ self.standard, gradient)
        # A leverage is at most 1, so it at most doubles a move. More than that is an artefact of
        # information that is nearly singular, and would make the interval useless.
        corrected, plain = (
            row_dot(gradient @ m, gradient) for m in (self.jackknife, self.sandwich)
        )
        return np.minimum(corrected, 4 * plain)

    def _moves(self) -> Array:
        """About their mean, which is not zero where a bound holds a parameter back."""
        return self._centred(self.scores.by_cluster / self.scores.copies[:, None]) @ self.bread.mT

    def _centred(self, values: Array) -> Array:
        copies = self.scores.copies
        return values - (row_dot(values.mT, copies) / self.scores.clusters)[:, None]

    def _scatter(self, moves: Array) -> Array:
        return gram(self._centred(moves).mT, self.scores.copies[None])
