"""The large-sample covariance of estimates that solve score equations.

The score equations of a batch of fits, and their derivatives.

Everything is in search coordinates divided by their scales, where eigenvalues are comparable.
"""

from functools import cached_property

import numpy as np

from stress_strength.inference.estimators.estimator import Estimator
from stress_strength.models.likelihood import Likelihood
from stress_strength.models.sample import Sample
from stress_strength.numerics.arrays import Array, in_blocks, row_dot
from stress_strength.numerics.linear import apply, gram, hold, outer

# With more clusters than this no single one has leverage worth the memory of its Hessian.
_MOST_LEVERAGES = 5000


class Scores:
    """A cluster is a group or else a unit; each stands for `copies` like ones, in all samples."""

    def __init__(self, estimator: Estimator, sample: Sample, point: Array) -> None:
        self.estimator, self.model = estimator, estimator.model
        self.sample, self.point = sample, point
        self.scales = self.model.scales(point, self.model.typical(sample))
        self.cluster_of_unit, self.copies = sample.clusters()
        self.clusters = int(self.copies.sum())
        self.has_leverages = len(self.copies) <= _MOST_LEVERAGES
        # The likelihood's curvature is the whole answer only for its maximum, on independent units.
        self.needs_sandwich = sample.groups is not None or estimator.steps is not None

    @property
    def by_cluster(self) -> Array:
        """The scores of all of each cluster's copies, as (rows, clusters, parameters)."""
        return self._scores_and_shares[0]

    @property
    def information_by_cluster(self) -> Array:
        """Their share of `information`; without `has_leverages`, only the total."""
        return self._scores_and_shares[1]

    @cached_property
    def information(self) -> Array:
        """D, minus the Jacobian of the equations. For a two-step fit it is block triangular."""
        if self.needs_sandwich:
            return self.information_by_cluster.sum(axis=1)
        information = self.estimator.information(self.sample, self.point, self.scales)
        return information * outer(self.scales, self.scales)

    @cached_property
    def _scores_and_shares(self) -> tuple[Array, ...]:
        # A first step's equations are those of the margins alone.
        steps, samples = self.estimator.steps, [self.sample]
        if steps is None:
            steps = np.zeros(self.point.shape[1], int)
        else:
            samples.insert(0, self.sample.marginal(*self.model.margins))
        equations = [
            (Likelihood(self.model, sample), np.flatnonzero(steps == step))
            for step, sample in enumerate(samples)
            if step in steps
        ]
        rows = np.arange(len(self.point))
        return in_blocks(lambda s: self._block(equations, rows[s]), len(rows), self.sample.width)

    def _block(self, equations: list[tuple[Likelihood, Array]], rows: Array) -> tuple[Array, Array]:
        point, scales = self.point[rows], self.scales[rows]
        (count, size), clusters = point.shape, len(self.copies)
        scores = np.zeros((size, count, clusters))
        shares = np.zeros((size, size, count, clusters if self.has_leverages else 1))
        for likelihood, own in equations:
            for unit, gradient, hessian in likelihood.by_observation(point, rows, scales):
                place = (np.arange(count)[:, None] * clusters + self.cluster_of_unit[unit]).ravel()
                for i in own:
                    np.add.at(scores[i].reshape(-1), place, gradient[i].ravel())
                    for j in range(size if self.has_leverages else 0):
                        np.subtract.at(shares[i, j].reshape(-1), place, hessian[i, j].ravel())
                if not self.has_leverages:
                    shares[own] -= hessian[own].sum(axis=-1, keepdims=True)
        return (
            np.ascontiguousarray(scores.transpose(1, 2, 0) * scales[:, None]),
            np.ascontiguousarray(shares.transpose(2, 3, 0, 1) * outer(scales, scales)[:, None]),
        )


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
