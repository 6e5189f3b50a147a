"""The kinds of interval: when each applies, how its bound is found, and how it is described.

A bound is an array of (rows, quantities) for a batch of fits. It is NaN where there is none.
"""

from collections.abc import Callable
from copy import copy
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np
from scipy.special import ndtri, stdtrit

from stress_strength.inference.estimators.estimator import Estimator
from stress_strength.inference.intervals.bootstrap import Draws
from stress_strength.inference.intervals.covariance import Scores
from stress_strength.inference.intervals.delta import Delta
from stress_strength.inference.intervals.exact import exact_bound, is_exact
from stress_strength.inference.intervals.profile import Profile
from stress_strength.models.model import Model
from stress_strength.models.sample import Sample
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.newton import Minimum
from stress_strength.numerics.quadrature import RESOLUTION


class Intervals:
    """What the likelihood says about a batch of fits, from which bounds need no resampling."""

    def __init__(self, estimator: Estimator, sample: Sample, point: Array) -> None:
        self.estimator, self.sample = estimator, sample
        with np.errstate(all="ignore"):
            self.scores = Scores(estimator, sample, point)
            self.delta = Delta(self.scores)

    def of(self, model: Model) -> "Intervals":
        """Those of the same fits for `model`, which differs only in its quantities."""
        other = copy(self)
        other.estimator, other.scores = self.estimator.reporting(model), copy(self.scores)
        other.scores.model = model
        with np.errstate(all="ignore"):
            other.delta = Delta(other.scores)
        return other

    def standard_errors(self) -> Array:
        with np.errstate(all="ignore"):
            return self.delta.standard_error()

    def singular(self) -> Array:
        """Whether each fit's information had a direction that the data do not determine."""
        lacking = np.trace(self.delta.of_parameters.undetermined, axis1=1, axis2=2) > 0.5
        return lacking | self.delta.undetermined.any()

    def undetermined(self) -> Array:
        """Flags the quantities that no sample of this form determines, as (rows, quantities)."""
        return np.broadcast_to(self.delta.undetermined, self.delta.estimate.shape)

    def bound(self, kind: str, tail: float) -> Array:
        """The bound that has the probability `tail` below it. It is not cut to its range."""
        with np.errstate(all="ignore"):
            return KINDS[kind].bound(self, tail)

    @cached_property
    def maxima(self) -> list[Minimum]:
        return self.estimator.maxima(self.sample)


def _by_likelihood(estimator: Estimator, sample: Sample) -> bool:
    return estimator.by_likelihood


def _is_whole_maximum(estimator: Estimator, sample: Sample) -> bool:
    return estimator.by_likelihood and estimator.steps is None and sample.groups is None


def _is_exact(estimator: Estimator, sample: Sample) -> bool:
    return estimator.by_likelihood and is_exact(estimator.model, sample)


def _always(estimator: Estimator, sample: Sample) -> bool:
    return True


def _logit_t(fits: Intervals, tail: float) -> Array:
    freedom = max(fits.scores.clusters - len(fits.estimator.model.estimated), 1)
    return fits.delta.linked_bound(stdtrit(freedom, tail))


def _logit_jackknife(fits: Intervals, tail: float) -> Array:
    return fits.delta.linked_bound(stdtrit(fits.scores.clusters - 1, tail), jackknife=True)


def _noncentral_t(fits: Intervals, tail: float) -> Array:
    """The usual bounds, with R's replaced wherever SciPy can compute the exact one."""
    model, bounds = fits.estimator.model, _logit_t(fits, tail)
    if model.rules:
        exact = exact_bound(model, fits.sample, fits.scores.point, tail)
        bounds[:, -1] = np.where(np.isnan(exact), bounds[:, -1], exact)
    return bounds


def _profile(fits: Intervals, tail: float) -> Array:
    model, errors = fits.estimator.model, fits.delta.linked_error()
    bounds = np.full(errors.shape, np.nan)
    for column in map(list(model.ranges).index, list(model.rules)[:1] or model.ranges):
        curve = Profile(fits.delta, column, fits.maxima)
        bounds[:, column] = curve.bound(errors[:, column], ndtri(tail))
    return fits.delta.unlink(bounds)


class Kind(NamedTuple):
    """One way to make an interval.

    `bound` takes the `Intervals` of some fits or, if that is the `source`, their bootstrap's
    `Draws`. `needs` says in words when it `applies`. A kind that `searches` costs a search for each
    quantity, so a model that has an R gets it for R alone. One that is `also_shown` stands in the
    output beside the default.
    """

    source: Literal["likelihood", "bootstrap"]
    bound: Callable[[Any, float], Array]
    description: str
    applies: Callable[[Estimator, Sample], bool] = _by_likelihood
    needs: str = "a fit by likelihood"
    searches: bool = False
    also_shown: bool = False


_SCALES = "on the logit scale for R and the log scale for positive quantities"
KINDS = {
    "wald": Kind(
        "likelihood",
        lambda fits, tail: fits.delta.wald_bound(ndtri(tail)),
        "use the delta method",
    ),
    "log": Kind(
        "likelihood",
        lambda fits, tail: fits.delta.log_bound(ndtri(tail)),
        "use the delta method on the log scale",
    ),
    "logit": Kind(
        "likelihood",
        lambda fits, tail: fits.delta.linked_bound(ndtri(tail)),
        f"use the delta method, {_SCALES}",
    ),
    "logit-t": Kind("likelihood", _logit_t, f"use the delta method and Student's t, {_SCALES}"),
    "logit-jackknife": Kind(
        "likelihood", _logit_jackknife, f"use a jackknife standard error, {_SCALES}"
    ),
    "profile": Kind(
        "likelihood",
        _profile,
        "hold the values that a likelihood-ratio test does not reject",
        _is_whole_maximum,
        'a joint likelihood fit of independent rows: for a pair, use method="joint" and no group',
        searches=True,
        also_shown=True,
    ),
    "noncentral-t": Kind(
        "likelihood",
        _noncentral_t,
        "are exact for R, since they invert the noncentral t",
        _is_exact,
        "a complete normal or lognormal sample against a fixed load",
    ),
    "percentile": Kind("bootstrap", Draws.percentile, "are percentile", _always),
    "bias-corrected": Kind("bootstrap", Draws.bias_corrected, "are bias-corrected", _always),
    "bca": Kind("bootstrap", Draws.bca, "are bca", _always),
}


def kinds_from(source: str) -> tuple[str, ...]:
    return tuple(name for name, kind in KINDS.items() if kind.source == source)


def recommended(estimator: Estimator, sample: Sample) -> str | None:
    """The default interval, as chosen by the coverage studies (docs/intervals.md)."""
    model = estimator.model
    if not estimator.by_likelihood:
        return None
    if _is_exact(estimator, sample):
        return "noncentral-t"
    if sample.groups is not None:
        return "logit-jackknife"
    if model.is_system or not model.rules:
        return "logit"
    return "logit-jackknife" if sample.is_paired else "logit-t"


def recommended_bootstrap(model: Model) -> str:
    """Each replicated work's own."""
    return "bias-corrected" if model.is_system else "percentile"


def within_range(model: Model, bounds: Array, tail: float) -> Array:
    """Cut to each quantity's range. No bound claims more than the quadrature resolves."""
    chances = np.array([name in model.rules for name in model.ranges])
    if tail < 0.5:
        resolved = np.where(bounds < RESOLUTION, 0.0, np.minimum(bounds, 1 - RESOLUTION))
    else:
        resolved = np.maximum(bounds, RESOLUTION)
    lowest, highest = np.transpose([(valid.lower, valid.upper) for valid in model.ranges.values()])
    return np.clip(np.where(chances, resolved, bounds), lowest, highest)
