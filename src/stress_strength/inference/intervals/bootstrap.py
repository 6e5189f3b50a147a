"""Resampling. A draw whose fit fails stays in the result as a row of NaN, and is counted."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import ndtr, ndtri

from stress_strength.inference.estimators.estimator import Estimator
from stress_strength.models.model import Model
from stress_strength.models.sample import Sample
from stress_strength.numerics.arrays import Array, in_blocks, spans
from stress_strength.numerics.parallel import map_on_cores
from stress_strength.numerics.streams import Stream
from stress_strength.text.progress import Progress

_JACKKNIFE_BLOCKS = 100


def batch_rows(like: Sample) -> int:
    """How many samples to hold at once: enough to hide Python's overhead, in some tens of MB."""
    width = max(like.width, like.plan.uniforms // 3 if like.plan else 0)
    return int(np.clip(250_000 // width, 1, 2000))


def is_parametric(sample: Sample) -> bool:
    """Whether a bootstrap repeats the test's plan on the fitted model, or resamples clusters."""
    return sample.plan is not None and sample.groups is None


def refit(
    estimator: Estimator, samples: Sample, parents: Array, with_points: bool = False
) -> Array:
    """The quantities of each sample, fitted from its parent's estimate; then perhaps its point."""
    found = estimator.fit(samples, parents)
    values = np.full((len(samples), len(estimator.model.ranges)), np.nan)
    if found.converged.any():
        with np.errstate(all="ignore"):
            values[found.converged] = estimator.model.quantities(found.point[found.converged])
    return np.hstack([values, found.point]) if with_points else values


def draw_estimates(
    estimator: Estimator,
    parents: Array,
    sample: Sample,
    streams: Sequence[Stream],
    draws: range,
    with_points: bool = False,
) -> Array:
    """Quantities as (parents, draws, quantities), for the fit of each sample of the batch."""
    model, most, parametric = estimator.model, batch_rows(sample), is_parametric(sample)
    each = sample.plan.uniforms if parametric else len(sample.clusters()[1])
    width = len(model.ranges) + (parents.shape[1] if with_points else 0)
    values = np.empty((len(parents), len(draws), width))
    for some in spans(len(parents), max(1, most // len(draws))):
        for span in spans(len(draws), most):
            part = draws[span]
            uniforms = np.vstack([s.uniforms(part.start, part.stop, each) for s in streams[some]])
            rows = np.repeat(np.arange(len(parents))[some], len(part))
            if parametric:
                drawn = sample.plan.draw(model.at(parents[rows]), uniforms)
            else:
                drawn = sample.take(rows).reweighted(_resampled(sample, uniforms))
            fitted = refit(estimator, drawn, parents[rows], with_points)
            values[some, span] = fitted.reshape(-1, len(part), values.shape[2])
    return values


def _resampled(sample: Sample, uniforms: Array) -> Array:
    """Each unit's factor when clusters are drawn with replacement, within strata that hold them."""
    (cluster, copies), strata = sample.clusters(), np.zeros(uniforms.shape[1], int)
    strata[cluster] = sample.strata
    strata *= np.array_equal(strata[cluster], sample.strata)
    picks, rows = np.zeros(uniforms.shape), np.arange(len(uniforms))[:, None]
    for own in (np.flatnonzero(strata == stratum) for stratum in np.unique(strata)):
        if (total := copies[own].sum()) == len(own):
            np.add.at(picks, (rows, own[(uniforms[:, own] * total).astype(int)]), 1.0)
        else:
            generators = map(np.random.default_rng, (uniforms[:, own[0]] * 2**53).astype(np.int64))
            picks[:, own] = [each.multinomial(total, copies[own] / total) for each in generators]
    return (picks / copies)[:, cluster]


def acceleration(estimator: Estimator, parents: Array, sample: Sample) -> Array:
    """BCa's skewness constants as (parents, quantities), by leaving out each of ≤ 100 blocks."""
    cluster, copies = sample.clusters()
    blocks, parts = np.arange(min(copies.sum(), _JACKKNIFE_BLOCKS))[:, None], []
    for span in spans(len(blocks), max(1, batch_rows(sample) // len(sample))):
        # The clusters' copies are dealt to the blocks in turn.
        dealt = (np.r_[0, copies.cumsum()] - 1 - blocks[span]) // _JACKKNIFE_BLOCKS
        factors = np.repeat((1 - np.diff(dealt) / copies)[:, cluster], len(parents), axis=0)
        rows = np.tile(np.arange(len(parents)), len(dealt))
        fitted = refit(estimator, sample.take(rows).reweighted(factors), parents[rows])
        parts.append(fitted.reshape(len(dealt), len(parents), -1))
    # With blocks along the last axis, a parent's sums round alike in any batch.
    values = np.ascontiguousarray(np.moveaxis(np.concatenate(parts), 0, -1))
    with np.errstate(all="ignore"):
        mean = np.nansum(values, axis=-1) / (~np.isnan(values)).sum(axis=-1)
        influence = np.nan_to_num(mean[..., None] - values)
        return np.nan_to_num((influence**3).sum(axis=-1) / (6 * (influence**2).sum(axis=-1) ** 1.5))


def percentile_bound(draws: Array, tail: Array | float) -> Array:
    """NumPy's default quantile of draws of shape (..., draws, quantities), less those that failed.

    Each quantity may have a `tail` of its own.
    """
    count = (~np.isnan(draws)).sum(axis=-2)
    position = np.nan_to_num(tail) * np.maximum(count - 1, 0)
    ordered = np.sort(draws, axis=-2)  # NaN sorts last.
    low, high = (
        np.take_along_axis(ordered, end(position).astype(int)[..., None, :], axis=-2)[..., 0, :]
        for end in (np.floor, np.ceil)
    )
    with np.errstate(all="ignore"):
        return np.where(high == low, low, low + position % 1 * (high - low))


def corrected_bound(draws: Array, estimate: Array, tail: float, skew: Array | float = 0.0) -> Array:
    """The bias-corrected bound of Cai et al.'s section 5.2 or, given its acceleration, BCa's.

    A draw that equals the estimate, as on a boundary, counts half.
    """
    count = (~np.isnan(draws)).sum(axis=-2)
    with np.errstate(all="ignore"):
        below = 0.5 + np.sign(estimate[..., None, :] - draws) / 2
        bias = ndtri(np.clip(np.nansum(below, axis=-2), 0.5, count - 0.5) / count)
        shifted = bias + ndtri(tail)
        level = ndtr(bias + shifted / np.maximum(1 - skew * shifted, 1e-9))
    return percentile_bound(draws, level)


@dataclass(frozen=True)
class Draws:
    """The bootstrap of a batch of fits. `values` is (fits, draws, quantities).

    `points` has each draw's point in the same way, if they were kept.
    """

    estimator: Estimator
    sample: Sample
    point: Array
    estimate: Array
    values: Array
    points: Array | None = None

    def percentile(self, tail: float) -> Array:
        return percentile_bound(self.values, tail)

    def bias_corrected(self, tail: float) -> Array:
        return corrected_bound(self.values, self.estimate, tail)

    def bca(self, tail: float) -> Array:
        return corrected_bound(self.values, self.estimate, tail, self._acceleration)

    @cached_property
    def _acceleration(self) -> Array:
        return acceleration(self.estimator, self.point, self.sample)

    @property
    def failures(self) -> Array:
        """How many of each fit's draws could not be fitted."""
        return np.isnan(self.values).any(axis=2).sum(axis=1)

    def of(self, model: Model) -> "Draws":
        """The same draws of the quantities of `model`, which differs only in those."""
        assert self.points is not None
        fitted = ~np.isnan(self.values[..., -1])
        points, values = self.points[fitted], np.full((*fitted.shape, len(model.ranges)), np.nan)
        with np.errstate(all="ignore"):
            [values[fitted]] = in_blocks(lambda s: (model.quantities(points[s]),), len(points), 50)
            estimate = model.quantities(self.point)
        return replace(
            self, estimator=self.estimator.reporting(model), estimate=estimate, values=values
        )


def bootstrap_one(
    estimator: Estimator,
    sample: Sample,
    point: Array,
    estimate: Array,
    resamples: int,
    stream: Stream,
    cores: int,
    progress: Progress | None,
) -> Draws:
    """The bootstrap of a single fit, with its draws shared among the cores."""

    def work(draws: range) -> Array:
        return draw_estimates(estimator, point, sample, [stream], draws, with_points=True)[0]

    size = min(batch_rows(sample), -(-resamples // cores))
    pieces = [range(resamples)[span] for span in spans(resamples, size)]
    drawn = np.empty((1, resamples, estimate.shape[1] + point.shape[1]))
    for part, piece in zip(map_on_cores(work, pieces, cores), pieces, strict=True):
        drawn[0, piece.start : piece.stop] = part
        if progress:
            progress(len(piece))
    return Draws(estimator, sample, point, estimate, *np.dsplit(drawn, [estimate.shape[1]]))


def resampled(sample: Sample) -> str:
    """What a bootstrap of this sample draws from, in words."""
    if not is_parametric(sample):
        return "the units" if sample.groups is None else "whole groups"
    if sample.is_censored:
        return "the fitted model, censored as the test was"
    return "the fitted model"
