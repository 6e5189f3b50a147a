"""Resampling. A draw whose fit fails stays in the result as a row of NaN, and is counted."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np
from scipy.special import ndtr, ndtri

from stress_strength.inference.estimator import Estimator
from stress_strength.models.sample import Sample, runs
from stress_strength.numerics.arrays import Array, spans
from stress_strength.numerics.streams import Stream

KINDS = ("percentile", "bias-corrected", "bca")
_JACKKNIFE_BLOCKS = 100


def batch_rows(like: Sample) -> int:
    """How many samples to hold at once: enough to hide Python's overhead, in some tens of MB."""
    return int(np.clip(250_000 // like.width, 1, 2000))


def refit(estimator: Estimator, samples: Sample, parents: Array) -> Array:
    """The quantities of each sample, fitted from its parent's estimate."""
    found = estimator.fit(samples, parents)
    values = np.full((len(samples), len(estimator.space.ranges)), np.nan)
    if found.converged.any():
        values[found.converged] = estimator.space.quantities(found.point[found.converged])
    return values


def parametric_draws(
    estimator: Estimator, parents: Array, like: Sample, streams: Sequence[Stream], draws: range
) -> Array:
    """Quantities as (parents, draws, quantities), from samples of each parent's fitted model."""
    space, most = estimator.space, batch_rows(like)
    each = space.uniforms_needed(like)
    values = np.empty((len(parents), len(draws), len(space.ranges)))
    for some in spans(len(parents), max(1, most // len(draws))):
        for span in spans(len(draws), most):
            part = draws[span]
            uniforms = np.concatenate(
                [s.uniforms(part.start, part.stop, each) for s in streams[some]]
            )
            starts = np.repeat(parents[some], len(part), axis=0)
            fitted = refit(estimator, space.draw(starts, uniforms, like), starts)
            values[some, span] = fitted.reshape(-1, len(part), values.shape[2])
    return values


def group_draws(
    estimator: Estimator, parent: Array, sample: Sample, groups: Array, stream: Stream, draws: range
) -> Array:
    """Quantities as (draws, quantities), from whole groups drawn with replacement."""
    sizes, by_group = np.bincount(groups), np.argsort(groups, kind="stable")
    values = []
    for span in spans(len(draws), batch_rows(sample)):
        uniforms = stream.uniforms(draws[span].start, draws[span].stop, len(sizes))
        choices = (by_group[runs(sizes, chosen)] for chosen in (uniforms * len(sizes)).astype(int))
        values.append(_refit_subsets(estimator, parent, sample, choices)[:, 0])
    return np.concatenate(values)


def acceleration(
    estimator: Estimator, parents: Array, sample: Sample, groups: Array | None = None
) -> Array:
    """BCa's skewness constants as (parents, quantities), by leaving out each of ≤ 100 blocks."""
    blocks = (np.arange(sample.units) if groups is None else groups) % _JACKKNIFE_BLOCKS
    labels = np.arange(blocks.max() + 1)
    parts = [
        _refit_subsets(
            estimator, parents, sample, (np.flatnonzero(blocks != b) for b in labels[span])
        )
        for span in spans(len(labels), max(1, batch_rows(sample) // len(sample)))
    ]
    # With blocks along the last axis, a parent's sums round alike in any batch.
    values = np.ascontiguousarray(np.moveaxis(np.concatenate(parts), 0, -1))
    with np.errstate(all="ignore"):
        mean = np.nansum(values, axis=-1) / (~np.isnan(values)).sum(axis=-1)
        influence = np.nan_to_num(mean[..., None] - values)
        return np.nan_to_num((influence**3).sum(axis=-1) / (6 * (influence**2).sum(axis=-1) ** 1.5))


def _refit_subsets(
    estimator: Estimator, parents: Array, sample: Sample, subsets: Iterable[Array]
) -> Array:
    """Quantities as (subsets, parents, quantities). Subsets of one shape form one batch."""
    samples = [sample.take_units(units) for units in subsets]
    by_shape = defaultdict(list)
    for number, each in enumerate(samples):
        by_shape[each.units, each.width].append(number)
    values = np.empty((len(samples), len(parents), len(estimator.space.ranges)))
    for numbers in by_shape.values():
        batch = Sample.stack([samples[number] for number in numbers])
        fitted = refit(estimator, batch, np.tile(parents, (len(numbers), 1)))
        values[numbers] = fitted.reshape(len(numbers), len(parents), -1)
    return values


def bootstrap_bound(
    kind: str, draws: Array, estimate: Array, tail: float, skew: Array | float = 0.0
) -> Array:
    """The bound with `tail` below it, from draws of shape (..., draws, quantities).

    The bias correction is that of Cai et al.'s section 5.2. A draw that equals the estimate, as on
    a boundary, counts half. `skew` is BCa's acceleration.
    """
    count = (~np.isnan(draws)).sum(axis=-2)
    level = np.full(count.shape, tail)
    with np.errstate(all="ignore"):
        if kind != "percentile":
            below = 0.5 + np.sign(estimate[..., None, :] - draws) / 2
            bias = ndtri(np.clip(np.nansum(below, axis=-2), 0.5, count - 0.5) / count)
            shifted = bias + ndtri(tail)
            level = ndtr(bias + shifted / np.maximum(1 - (kind == "bca") * skew * shifted, 1e-9))
        # NumPy's default quantile, with a level of its own for each column; NaN sorts last.
        position = np.nan_to_num(level) * np.maximum(count - 1, 0)
        ordered = np.sort(draws, axis=-2)
        low, high = (
            np.take_along_axis(ordered, end(position).astype(int)[..., None, :], axis=-2)[..., 0, :]
            for end in (np.floor, np.ceil)
        )
        return np.where(high == low, low, low + position % 1 * (high - low))
