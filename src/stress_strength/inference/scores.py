"""The score equations of a batch of fits, and their derivatives.

Everything is in search coordinates divided by their scales, where eigenvalues are comparable.
"""

from functools import cached_property

import numpy as np

from stress_strength.inference.estimator import Estimator
from stress_strength.models.likelihood import Likelihood
from stress_strength.models.sample import Sample
from stress_strength.numerics.arrays import Array, in_blocks
from stress_strength.numerics.linear import outer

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
