"""The large-sample covariance of estimates that solve score equations.

Everything is in search coordinates divided by their scales, where eigenvalues are comparable.
"""

from functools import cached_property

import numpy as np

from stress_strength.inference.estimator import Estimator
from stress_strength.models.sample import Sample
from stress_strength.numerics.arrays import BLOCK_ELEMENTS, Array, in_blocks, spans
from stress_strength.numerics.differences import derivatives
from stress_strength.numerics.linear import gram, hold, outer

# A direction whose information is this much below the largest is not determined by the data.
_UNDETERMINED = 1e-7
# With more clusters than this no single one has leverage worth the memory of its Hessian.
_MOST_LEVERAGES = 5000


class Covariance:
    """For a batch of fits. `groups` numbers the units' clusters from 0, alike in every sample."""

    def __init__(
        self, estimator: Estimator, sample: Sample, free: Array, groups: Array | None = None
    ) -> None:
        self.estimator, self.space = estimator, estimator.space
        self.sample, self.free, self.groups = sample, free, groups
        self.scales = self.space.scales(free, sample)
        self.clusters = sample.units if groups is None else int(groups.max()) + 1
        # The likelihood's curvature is the whole answer only for its maximum, on independent units.
        self.needs_sandwich = groups is not None or not estimator.maximises_likelihood

    def standard(self) -> Array:
        """The inverse of the observed information (Cai et al., equation 22), or the sandwich."""
        return self.sandwich() if self.needs_sandwich else self.bread

    def sandwich(self) -> Array:
        """D⁻¹ M D⁻ᵀ, with M the outer product of *all* the scores, summed by cluster (K4)."""
        return _scatter(self.scores @ self.bread.swapaxes(1, 2))

    def jackknife(self) -> Array:
        """The sandwich with each cluster's leverage: one Newton step of the fit without it."""
        moves = self.scores @ self.bread.swapaxes(1, 2)
        if self.clusters <= _MOST_LEVERAGES:
            leverage = self.bread[:, None] @ self._by_cluster[1]
            moves = moves + (leverage @ moves[..., None])[..., 0]
        return _scatter(moves) * (1 - 1 / self.clusters)

    @property
    def scores(self) -> Array:
        """(rows, clusters, parameters)."""
        return self._by_cluster[0]

    @cached_property
    def information(self) -> Array:
        """D, minus the Jacobian of the score equations. It is triangular for a two-step fit."""
        if self.needs_sandwich:
            return self._by_cluster[1].sum(axis=1)

        def block(rows: slice) -> tuple[Array]:
            sample = self.sample.take(rows)
            hessian = derivatives(
                lambda free: self.space.log_likelihood(free, sample),
                self.free[rows],
                self.scales[rows],
                self.space.bounds,
            )[2]
            return (-hessian * outer(self.scales[rows], self.scales[rows]),)

        return in_blocks(block, len(self.free), self.sample.width)[0]

    @property
    def bread(self) -> Array:
        """D⁻¹ on the directions that the data determine."""
        return self._inverse[0]

    @property
    def undetermined(self) -> Array:
        """The projection on the other directions. It is zero if D is regular."""
        return self._inverse[1]

    @cached_property
    def _inverse(self) -> tuple[Array, Array]:
        """If D is not positive definite, hold the parameters on a bound, then drop flat axes."""
        usable = np.isfinite(self.information).all(axis=(1, 2))[:, None, None]
        information = np.where(usable, self.information, 0.0)
        terms = self.estimator.term_of_equation
        own = information if terms is None else information * (terms[:, None] == terms)
        sizes = np.linalg.eigvalsh(own)
        floor = _UNDETERMINED * sizes[:, -1:]
        held = self.space.on_bound(self.free) & (sizes[:, :1] <= floor)
        free_block = outer(~held, ~held)
        sizes, axes = np.linalg.eigh(hold(own, held))
        determined = sizes > floor
        inverse = gram(axes, determined / np.where(determined, sizes, 1.0)) * free_block
        # The second step's equation also moves with the first step's estimates.
        inverse -= inverse @ (information - own) @ inverse
        projection = np.eye(own.shape[1]) - gram(axes, determined * 1.0) * free_block
        return np.where(usable, inverse, np.nan), projection

    @cached_property
    def _by_cluster(self) -> tuple[Array, Array]:
        """Each cluster's score, and its share of D (or only the total, for many clusters)."""
        scores, shares = in_blocks(self._block_by_cluster, len(self.free), self.sample.width)
        return scores, shares

    def _block_by_cluster(self, rows: slice) -> tuple[Array, Array]:
        free, scales, sample = self.free[rows], self.scales[rows], self.sample.take(rows)
        count, size = free.shape
        separate = self.clusters <= _MOST_LEVERAGES
        scores = np.zeros((count, self.clusters, size))
        shares = np.zeros((count, self.clusters if separate else 1, size, size))
        for span in spans(sample.units, max(1, BLOCK_ELEMENTS * sample.units // sample.width)):
            units = np.arange(span.start, span.stop)
            score, share = self._unit_derivatives(free, scales, sample.take_units(units))
            if self.groups is None:
                scores[:, span] = score
            else:
                np.add.at(scores, (slice(None), self.groups[span]), score)
            if not separate:
                shares += share.sum(axis=1, keepdims=True)
            elif self.groups is None:
                shares[:, span] = share
            else:
                np.add.at(shares, (slice(None), self.groups[span]), share)
        return scores * scales[:, None], shares * outer(scales, scales)[:, None]

    def _unit_derivatives(self, free: Array, scales: Array, sample: Sample) -> tuple[Array, Array]:
        terms = self.estimator.term_of_equation

        def pieces(point: Array) -> Array:
            stacked = np.stack(self.space.terms(point, sample), axis=-1)
            return stacked.sum(axis=-1, keepdims=True) if terms is None else stacked

        _, gradient, hessian = derivatives(pieces, free, scales, self.space.bounds)
        equations = np.arange(free.shape[1])
        own = 0 * equations if terms is None else terms
        return gradient[:, :, own, equations], -hessian[:, :, own, equations]


def _scatter(moves: Array) -> Array:
    """Σ (m − m̄)(m − m̄)ᵀ. The mean is zero unless a parameter is on its bound."""
    return gram((moves - moves.mean(axis=1, keepdims=True)).swapaxes(1, 2))
