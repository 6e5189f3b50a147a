"""The intervals that need no resampling, for a batch of fits."""

from functools import cached_property

import numpy as np
from scipy.special import ndtri, stdtrit

from stress_strength.inference.covariance import Covariance
from stress_strength.inference.delta import Delta
from stress_strength.inference.estimator import Estimator
from stress_strength.inference.profile import profile_bound
from stress_strength.models.sample import Sample
from stress_strength.numerics.arrays import Array

KINDS = ("wald", "log", "logit", "logit-t", "logit-jackknife", "profile")


class Intervals:
    """Bounds as (rows, quantities): NaN where there is none, and not cut to a quantity's range."""

    def __init__(
        self, estimator: Estimator, sample: Sample, free: Array, groups: Array | None = None
    ) -> None:
        self.estimator, self.sample = estimator, sample
        with np.errstate(all="ignore"):
            self.covariance = Covariance(estimator, sample, free, groups)
            self.delta = Delta(self.covariance)

    @cached_property
    def _standard(self) -> Array:
        return self.covariance.standard()

    @cached_property
    def _jackknife(self) -> Array:
        return self.covariance.jackknife()

    def standard_errors(self) -> Array:
        with np.errstate(all="ignore"):
            return self.delta.standard_error(self._standard)

    def singular(self) -> Array:
        """Whether each fit's information had a direction that the data do not determine."""
        with np.errstate(all="ignore"):
            return np.trace(self.covariance.undetermined, axis1=1, axis2=2) > 0.5

    def bound(self, kind: str, tail: float) -> Array:
        """The bound that has the probability `tail` below it."""
        normal, clusters = ndtri(tail), self.covariance.clusters
        with np.errstate(all="ignore"):
            match kind:
                case "wald":
                    return self.delta.bounds("natural", self._standard, normal)
                case "log":
                    return self.delta.bounds("log", self._standard, normal)
                case "logit":
                    return self.delta.bounds("linked", self._standard, normal)
                case "logit-t":
                    freedom = max(clusters - len(self.estimator.space.names), 1)
                    return self.delta.bounds("linked", self._standard, stdtrit(freedom, tail))
                case "logit-jackknife":
                    return self.delta.bounds("linked", self._jackknife, stdtrit(clusters - 1, tail))
                case "profile":
                    return self._profile(normal)
        raise ValueError(kind)

    def _profile(self, quantile: float) -> Array:
        column = len(self.estimator.space.names)
        error = self.delta.linked_error(self._standard)[:, column]
        bounds = np.full(self.delta.estimate.shape, np.nan)
        bounds[:, column] = profile_bound(self.estimator, self.sample, error, quantile)
        return bounds
