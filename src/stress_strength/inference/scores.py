"""The score equations of a batch of fits, and their derivatives.

Everything is in search coordinates divided by their scales, where eigenvalues are comparable.
"""

from functools import cached_property

import numpy as np

from stress_strength.inference.estimator import Estimator
from stress_strength.models.sample import Sample
from stress_strength.numerics.arrays import BLOCK_ELEMENTS, Array, in_blocks, spans
from stress_strength.numerics.differences import derivatives
from stress_strength.numerics.linear import outer

# With more clusters than this no single one has leverage worth the memory of its Hessian.
_MOST_LEVERAGES = 5000


class Scores:
    """`groups` numbers the units' clusters from 0, alike in all samples; None for no clusters."""

    def __init__(
        self, estimator: Estimator, sample: Sample, free: Array, groups: Array | None = None
    ) -> None:
        self.estimator, self.space = estimator, estimator.space
        self.sample, self.free, self.groups = sample, free, groups
        self.scales = self.space.scales(free, sample)
        self.clusters = sample.units if groups is None else int(groups.max()) + 1
        self.has_leverages = self.clusters <= _MOST_LEVERAGES
        # The likelihood's curvature is the whole answer only for its maximum, on independent units.
        self.needs_sandwich = groups is not None or not estimator.maximises_likelihood

    @property
    def by_cluster(self) -> Array:
        """The scores, as (rows, clusters, parameters)."""
        return self._scores_and_shares[0]

    @property
    def information_by_cluster(self) -> Array:
        """Each cluster's share of `information`; without `has_leverages`, only their total."""
        return self._scores_and_shares[1]

    @cached_property
    def information(self) -> Array:
        """D, minus the Jacobian of the equations: Cai et al.'s equation 21 for a joint fit.

        For a two-step fit it is block triangular.
        """
        if self.needs_sandwich:
            return self.information_by_cluster.sum(axis=1)
        return self.estimator.information(self.sample, self.free, self.scales) * outer(
            self.scales, self.scales
        )

    @cached_property
    def _scores_and_shares(self) -> tuple[Array, ...]:
        return in_blocks(self._block, len(self.free), self.sample.width)

    def _block(self, rows: slice) -> tuple[Array, Array]:
        free, scales, sample = self.free[rows], self.scales[rows], self.sample.take(rows)
        count, size = free.shape
        scores = np.zeros((count, self.clusters, size))
        shares = np.zeros((count, self.clusters if self.has_leverages else 1, size, size))
        for span in spans(sample.units, max(1, BLOCK_ELEMENTS * sample.units // sample.width)):
            units = np.arange(span.start, span.stop)
            score, share = self._of_units(free, scales, sample.take_units(units))
            self._add(scores, span, score)
            if self.has_leverages:
                self._add(shares, span, share)
            else:
                shares += share.sum(axis=1, keepdims=True)
        return scores * scales[:, None], shares * outer(scales, scales)[:, None]

    def _add(self, totals: Array, units: slice, values: Array) -> None:
        if self.groups is None:
            totals[:, units] = values
        else:
            np.add.at(totals.swapaxes(0, 1), self.groups[units], values.swapaxes(0, 1))

    def _of_units(self, free: Array, scales: Array, sample: Sample) -> tuple[Array, Array]:
        terms = self.estimator.term_of_equation

        def pieces(point: Array) -> Array:
            stacked = np.stack(self.space.terms(point, sample), axis=-1)
            return stacked.sum(axis=-1, keepdims=True) if terms is None else stacked

        _, gradient, hessian = derivatives(pieces, free, scales, self.space.bounds)
        equations = np.arange(free.shape[1])
        own = 0 * equations if terms is None else terms
        return gradient[:, :, own, equations], -hessian[:, :, own, equations]
