"""Find the quantities that no amount of such data could determine.

Under Gumbel's copula, the minimum of two Weibulls of one shape is a Weibull, so log L is flat along
curves through θ and the two rates. Its Hessian at an estimate does not show that reliably, because
the search stops beside such a curve, and second differences are noisy. But wherever a model is
flat, every observation's score is zero along the curve. So the scores' rank is taken at an
ordinary point, away from the estimate and its accidents, such as two equal elements.
"""

from dataclasses import replace

import numpy as np

from stress_strength.inference.estimators.irregular import is_foreign
from stress_strength.inference.estimators.margins import start_from
from stress_strength.models.likelihood import Likelihood
from stress_strength.models.model import COPULA, Model
from stress_strength.models.sample import MINIMUM, Block, Sample
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.differences import jacobian

# The scores' least singular value over their greatest, below which only rounding is left.
_FLAT = 2e-5
# A quantity is undetermined if this share of its gradient lies along flat directions.
_MOVES = 1e-2
_MOST_OBSERVATIONS = 300


def undetermined(model: Model, sample: Sample) -> Array:
    """A flag for each quantity, for all samples of the form of the batch's first. R has none."""
    flags = np.zeros(len(model.ranges), bool)
    if not (model.estimated and _could_be_flat(model, sample)):
        return flags
    sample = Sample(tuple(map(_thinned, sample.take(slice(1)).blocks)))
    with np.errstate(all="ignore"):
        point, scales = _ordinary_point(model, sample)
        pieces = Likelihood(model, sample).by_observation(point, np.arange(1), scales)
        scores = np.hstack([gradient[:, 0] for _, gradient, _ in pieces]).T * scales
        scores = np.unique(scores[np.isfinite(scores).all(axis=1)], axis=0)
        if len(scores) < 2 * point.size:  # A rank cannot be told from so few.
            return flags
        # An outlier's scores must not swamp the others'.
        scores /= np.maximum(np.linalg.norm(scores, axis=1, keepdims=True), 1)
        _, sizes, axes = np.linalg.svd(scores, full_matrices=False)
        if not len(flat := axes[sizes < _FLAT * sizes[0]]):
            return flags
        [slopes] = jacobian(model.plain_quantities, point, scales, model.bounds) * scales
        along = np.linalg.norm(slopes @ flat.T, axis=1)
        flags[: len(along)] = along > _MOVES * np.linalg.norm(slopes, axis=1)
    return flags


def _could_be_flat(model: Model, sample: Sample) -> bool:
    """The built-in families are determined by values that are seen directly."""
    foreign = any(is_foreign(model.parts[name].family) for name in model.margins)
    return foreign or model.parts[COPULA].family.is_users() or MINIMUM in sample.variables


def _thinned(block: Block) -> Block:
    chosen = slice(None, None, -(-len(block.unit) // _MOST_OBSERVATIONS))
    return replace(block.map(lambda a: a[:, chosen]), unit=block.unit[chosen], weight=None)


def _ordinary_point(model: Model, sample: Sample) -> tuple[Array, Array]:
    """Near the margins' starts, with no two alike, under moderate dependence; and its scales."""
    typical, copula = model.typical(sample), model.parts[COPULA]
    point = start_from(model, typical)
    if copula.estimated:
        tau = max(copula.family.tau_range(), key=lambda end: abs(end) + 1e-6 * end) * 0.4
        point[:, model.columns[COPULA]] = copula.point(copula.family.from_tau(tau))
    scales = model.scales(point, typical)
    shifts = 0.3 * np.cos(2.4 * np.arange(point.size)) * ~model.is_of_copula
    lowest, highest = model.bounds
    return np.clip(point + shifts * scales, lowest + scales / 10, highest - scales / 10), scales
