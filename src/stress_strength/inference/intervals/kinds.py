"""The intervals that need no resampling, for a batch of fits."""

from copy import copy
from functools import cached_property

import numpy as np
from scipy.special import ndtri, stdtrit

from stress_strength.errors import InputError
from stress_strength.inference.estimators.estimator import Estimator
from stress_strength.inference.intervals.covariance import Scores
from stress_strength.inference.intervals.delta import Delta
from stress_strength.inference.intervals.exact import exact_bound, is_exact
from stress_strength.inference.intervals.profile import Profile
from stress_strength.models.model import Model
from stress_strength.models.sample import Sample
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.newton import Minimum

ASYMPTOTIC_KINDS = ("wald", "log", "logit", "logit-t", "logit-jackknife", "profile")


class Intervals:
    """Bounds as (rows, quantities): NaN where there is none, and not cut to a quantity's range."""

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
        return np.trace(self.delta.of_parameters.undetermined, axis1=1, axis2=2) > 0.5

    def bound(self, kind: str, tail: float) -> Array:
        """The bound that has the probability `tail` below it."""
        normal, clusters = ndtri(tail), self.scores.clusters
        with np.errstate(all="ignore"):
            match kind:
                case "wald":
                    return self.delta.wald_bound(normal)
                case "log":
                    return self.delta.log_bound(normal)
                case "logit":
                    return self.delta.linked_bound(normal)
                case "logit-t":
                    freedom = max(clusters - len(self.estimator.model.estimated), 1)
                    return self.delta.linked_bound(stdtrit(freedom, tail))
                case "logit-jackknife":
                    return self.delta.linked_bound(stdtrit(clusters - 1, tail), jackknife=True)
                case "profile":
                    return self._profile(normal)
                case "noncentral-t" if is_exact(self.estimator.model, self.sample):
                    return self._exact(tail)
        raise InputError(
            f"the kind of interval must be one of {', '.join(ASYMPTOTIC_KINDS)}; got {kind!r}"
        )

    def _exact(self, tail: float) -> Array:
        """The model's usual bounds, with R's replaced wherever SciPy can compute the exact one."""
        model = self.estimator.model
        bounds = self.bound(model.default_interval, tail)
        exact = exact_bound(model, self.sample, self.scores.point, tail)
        bounds[:, -1] = np.where(np.isnan(exact), bounds[:, -1], exact)
        return bounds

    @cached_property
    def _maxima(self) -> list[Minimum]:
        return self.estimator.maxima(self.sample)

    def _profile(self, quantile: float) -> Array:
        model, errors = self.estimator.model, self.delta.linked_error()
        bounds = np.full(errors.shape, np.nan)
        for column in map(list(model.ranges).index, profiled(self.estimator, self.sample)):
            curve = Profile(self.delta, column, self._maxima)
            bounds[:, column] = curve.bound(errors[:, column], quantile)
        return self.delta.unlink(bounds)


def profiled(estimator: Estimator, sample: Sample) -> list[str]:
    """The quantities that have a profile interval: R, or all of a model that has none."""
    if estimator.steps is not None or sample.groups is not None:
        return []
    return list(estimator.model.rules)[:1] or list(estimator.model.ranges)


def recommended(estimator: Estimator, sample: Sample) -> str | None:
    """The default interval, as chosen by the coverage studies (docs/intervals.md)."""
    if not estimator.by_likelihood:
        return None
    if is_exact(estimator.model, sample):
        return "noncentral-t"
    return estimator.model.default_interval if sample.groups is None else "logit-jackknife"
