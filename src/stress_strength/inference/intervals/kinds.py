"""The kinds of interval: when each applies, how its bound is found, and how it is described.

A bound is an array of (rows, quantities) for a batch of fits. It is NaN where there is none.
"""

from collections.abc import Callable
from copy import copy
from dataclasses import replace
from functools import cached_property, partial
from typing import Any, Literal, NamedTuple

import numpy as np
from scipy.special import ndtri, stdtrit

from stress_strength.inference.estimators.estimator import Estimator
from stress_strength.inference.estimators.minima import MinimaSearch
from stress_strength.inference.estimators.two_step import JointMaximum
from stress_strength.inference.intervals.bootstrap import Draws
from stress_strength.inference.intervals.covariance import Scores
from stress_strength.inference.intervals.delta import Delta
from stress_strength.inference.intervals.exact import PIVOTS, NormalPivot, Pivot, WeibullPivot
from stress_strength.inference.intervals.profile import Profile
from stress_strength.inference.intervals.r_star import RStar
from stress_strength.inference.posterior.draws import PosteriorDraws
from stress_strength.models.likelihood import Likelihood
from stress_strength.models.model import Derived, Model
from stress_strength.models.sample import MINIMUM, Sample
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.newton import Minimum
from stress_strength.numerics.quadrature import RESOLUTION

# With more rows than this in every block, r* would change little and cost much.
_MOST_ROWS_FOR_R_STAR = 1000
# With a copula it costs more, and from this many pairs, systems or groups it is not needed.
_FEW_DEPENDENT_UNITS = 20


class Intervals:
    """What the likelihood says about a batch of fits, from which bounds need no resampling."""

    def __init__(self, estimator: Estimator, sample: Sample, point: Array) -> None:
        self.estimator, self.sample = estimator, sample
        self.wanted, self._defaults = _wanted(estimator.model), dict[tuple[str, float], Array]()
        with np.errstate(all="ignore"):
            self.scores = Scores(estimator, sample, point)
            self.delta = Delta(self.scores)

    def of(self, model: Model) -> "Intervals":
        """Those of the same fits for `model`, which differs only in its quantities."""
        other = copy(self)
        other.estimator, other.scores = self.estimator.reporting(model), copy(self.scores)
        other.scores.model, other.wanted, other._defaults = model, _wanted(model), {}
        with np.errstate(all="ignore"):
            other.delta = Delta(other.scores)
        return other

    def take(self, rows: Array) -> "Intervals":
        return Intervals(self.estimator, self.sample.take(rows), self.scores.point[rows])

    def only(self, *quantities: str) -> "Intervals":
        """The same, where a kind that searches for each quantity is to search for these."""
        other = copy(self)
        other.wanted = list(quantities)
        return other

    @property
    def at_the_maximum(self) -> "Intervals":
        """The same at the whole likelihood's maximum, if these fits were made in two steps."""
        if self.estimator.steps is None:
            return self
        joint = JointMaximum(self.estimator.model)
        found = joint.fit(self.sample, self.scores.point)
        other = Intervals(joint, self.sample, found.point)
        other.wanted = self.wanted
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

    def default_bound(self, recommended: str, tail: float) -> Array:
        """The same for the recommended kind. It is kept, since it is asked for again and again."""
        if (recommended, tail) not in self._defaults:
            with np.errstate(all="ignore"):
                self._defaults[recommended, tail] = as_default(recommended).bound(self, tail)
        return self._defaults[recommended, tail].copy()

    @cached_property
    def maxima(self) -> list[Minimum]:
        if isinstance(self.estimator, MinimaSearch):
            return self.estimator.maxima(self.sample)
        point = self.scores.point
        value = -Likelihood(self.estimator.model, self.sample).value(point)
        return [Minimum(point, value, np.isfinite(value))]


def _wanted(model: Model) -> list[str]:
    return list(model.rules)[:1] or list(model.ranges)


def _by_likelihood(estimator: Estimator, sample: Sample) -> bool:
    return estimator.by_likelihood


def _is_whole_maximum(estimator: Estimator, sample: Sample) -> bool:
    return estimator.by_likelihood and estimator.steps is None and sample.groups is None


def _is_regular(estimator: Estimator, sample: Sample) -> bool:
    """The likelihood of minima has several maxima, and may be flat in some directions."""
    model = estimator.model
    moving = any(model.parts[name].family.moving_support for name in model.margins)
    return estimator.by_likelihood and not moving and MINIMUM not in sample.variables


def _has_pivot(pivot: type[Pivot], estimator: Estimator, sample: Sample) -> bool:
    return estimator.by_likelihood and pivot.bounds_reliability(estimator.model, sample)


def _always(estimator: Estimator, sample: Sample) -> bool:
    return True


def _logit_t(fits: Intervals, tail: float) -> Array:
    freedom = max(fits.scores.clusters - len(fits.estimator.model.estimated), 1)
    return fits.delta.linked_bound(stdtrit(freedom, tail))


def _logit_jackknife(fits: Intervals, tail: float) -> Array:
    return fits.delta.linked_bound(stdtrit(fits.scores.clusters - 1, tail), jackknife=True)


def _exact(pivot: type[Pivot], fits: Intervals, tail: float) -> Array:
    """The usual bounds, with R's replaced wherever the exact one can be computed."""
    model, bounds = fits.estimator.model, _logit_t(fits, tail)
    if model.rules:
        exact = pivot(model, fits.sample, fits.scores.point).reliability(tail)
        bounds[:, -1] = np.where(np.isnan(exact), bounds[:, -1], exact)
    return bounds


def _r_star_for_r(fits: Intervals, tail: float) -> Array:
    """The same with r*. A search for each parameter would cost too much for a default."""
    bounds = fits.bound(usual_kind(fits.estimator.model, fits.sample), tail)
    if fits.estimator.model.rules:
        found = fits.only("reliability").bound("r-star", tail)
        bounds = np.where(np.isnan(found), bounds, found)
    return bounds


def _searched(method: type[Profile], fits: Intervals, tail: float) -> Array:
    """Of the quantities that are `wanted`, and NaN for the others."""
    fits = fits.at_the_maximum
    model, errors = fits.estimator.model, fits.delta.linked_error()
    bounds = np.full(errors.shape, np.nan)
    for column in map(list(model.ranges).index, fits.wanted):
        curve = method(fits.delta, column, fits.maxima)
        bounds[:, column] = curve.bound(errors[:, column], ndtri(tail))
    return fits.delta.unlink(bounds)


class Kind(NamedTuple):
    """One way to make an interval.

    By its `source`, `bound` takes the `Intervals` of some fits, their bootstrap's `Draws`, or
    `PosteriorDraws`. `needs` says in words when it `applies`. A kind that `searches` costs a search
    for each quantity, so a model that has an R gets it for R alone. One that is `also_shown` stands
    in the output beside the default. If an interval's ends are not one-sided bounds, `one_sided`
    names the kind that gives those.
    """

    source: Literal["likelihood", "bootstrap", "posterior"]
    bound: Callable[[Any, float], Array]
    description: str
    applies: Callable[[Estimator, Sample], bool] = _by_likelihood
    needs: str = "a fit by likelihood"
    searches: bool = False
    also_shown: bool = False
    one_sided: str | None = None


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
        partial(_searched, Profile),
        "hold the values that a likelihood-ratio test does not reject",
        _is_whole_maximum,
        'a joint likelihood fit of independent rows: for a pair, use method="joint" and no group',
        searches=True,
        also_shown=True,
    ),
    "r-star": Kind(
        "likelihood",
        partial(_searched, RStar),
        "invert the modified signed root of the likelihood ratio",
        _is_regular,
        "a fit by likelihood, to data that are not minima, of margins whose support is fixed",
        searches=True,
    ),
    "noncentral-t": Kind(
        "likelihood",
        partial(_exact, NormalPivot),
        "are exact for R, since they invert the noncentral t",
        partial(_has_pivot, NormalPivot),
        "a complete normal or lognormal sample against a fixed load",
    ),
    "conditional": Kind(
        "likelihood",
        partial(_exact, WeibullPivot),
        "are exact for R, by Lawless's conditional method",
        partial(_has_pivot, WeibullPivot),
        "a complete, Type II or progressive Weibull sample against a fixed load",
    ),
    "percentile": Kind("bootstrap", Draws.percentile, "are percentile", _always),
    "bias-corrected": Kind("bootstrap", Draws.bias_corrected, "are bias-corrected", _always),
    "bca": Kind("bootstrap", Draws.bca, "are bca", _always),
    "hpd": Kind(
        "posterior",
        PosteriorDraws.shortest,
        "are the shortest that hold this posterior probability",
        _always,
        "the method bayes",
        one_sided="equal-tailed",
    ),
    "equal-tailed": Kind(
        "posterior",
        PosteriorDraws.quantile,
        "leave out equal posterior probabilities on each side",
        _always,
        "the method bayes",
    ),
}


def kinds_from(source: str) -> tuple[str, ...]:
    return tuple(name for name, kind in KINDS.items() if kind.source == source)


def recommended(estimator: Estimator, sample: Sample) -> str | None:
    """The default kind for R, as chosen by its one-sided coverage (docs/intervals.md)."""
    if not estimator.by_likelihood:
        return None
    for name in "noncentral-t", "conditional":
        if KINDS[name].applies(estimator, sample):
            return name
    if _is_regular(estimator, sample) and _needs_r_star(estimator.model, sample):
        return "r-star"
    return usual_kind(estimator.model, sample)


def holds_too_often(kind: str, model: Model, sample: Sample) -> bool:
    """Whether this default kind's 95% bound held in over 97.5% of samples (docs/validation.md)."""
    if kind == "logit-t":
        return len(sample.blocks) > 1 and _has_closed_end(model)
    grouped_pairs = sample.groups is not None and sample.is_paired and not model.is_system
    return kind == "r-star" and grouped_pairs


def _has_closed_end(model: Model) -> bool:
    """An estimate often lies on a closed end, as at a modified Weibull's λ = 0, where r* fails."""
    ranges = (r for name in model.margins for r in model.parts[name].family.parameters.values())
    return any(valid.closed != "neither" for valid in ranges)


def _needs_r_star(model: Model, sample: Sample) -> bool:
    if not model.rules or _has_closed_end(model):
        return False
    if sample.is_paired:
        return bool(sample.clusters()[1].sum() < _FEW_DEPENDENT_UNITS)
    return min(len(block.unit) for block in sample.blocks) <= _MOST_ROWS_FOR_R_STAR


def usual_kind(model: Model, sample: Sample) -> str:
    """The kind of the delta method that suits these data, and the default for parameters."""
    if sample.groups is not None:
        return "logit-jackknife"
    if model.is_system or not model.rules:
        return "logit"
    return "logit-jackknife" if sample.is_paired else "logit-t"


def as_default(name: str) -> Kind:
    """The recommended kind, extended to the parameters if it would search for R alone."""
    if not KINDS[name].searches:
        return KINDS[name]
    how = f"{KINDS[name].description} for R, and use the delta method for the other quantities"
    return KINDS[name]._replace(bound=_r_star_for_r, description=how, searches=False)


def quantile_bound(fits: Intervals, part: str, probability: float, tail: float) -> Array:
    """A bound for one margin's quantile: exact where there is a pivot, and otherwise by r*."""
    model, sample = fits.estimator.model, fits.sample
    valid = model.parts[part].family.derived_ranges()["median"]
    quantile = Derived(valid, lambda joint: joint.margins[part].quantile(probability))
    own = fits.of(replace(model, rules={}, derived={"the quantile": quantile})).only("the quantile")
    found = own.bound(usual_kind(model, sample), tail)[:, -1]
    with np.errstate(all="ignore"):
        if pivot := next((each for each in PIVOTS if each.applies(model, sample)), None):
            better = pivot(model, sample, fits.scores.point).quantile(probability, tail)
        elif _is_regular(fits.estimator, sample):
            better = own.bound("r-star", tail)[:, -1]
        else:
            return found
    return np.where(np.isfinite(better), better, found)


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
