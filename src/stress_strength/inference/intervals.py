"""The intervals that need no resampling, for a batch of fits."""

from functools import cached_property

import numpy as np
from scipy.special import ndtri, stdtrit

from stress_strength.errors import InputError
from stress_strength.inference.delta import Delta
from stress_strength.inference.estimator import Estimator
from stress_strength.inference.profile import profile_bound
from stress_strength.inference.scores import Scores
from stress_strength.models.pair import PairSpace
from stress_strength.models.sample import Sample
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.newton import Minimum

KINDS = ("wald", "log", "logit", "logit-t", "logit-jackknife", "profile")


class Intervals:
    """Bounds as (rows, quantities): NaN where there is none, and not cut to a quantity's range."""

    def __init__(
        self, estimator: Estimator, sample: Sample, free: Array, groups: Array | None = None
    ) -> None:
        self.estimator, self.sample = estimator, sample
        with np.errstate(all="ignore"):
            self.scores = Scores(estimator, sample, free, groups)
            self.delta = Delta(self.scores)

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
                    freedom = max(clusters - len(self.estimator.space.names), 1)
                    return self.delta.linked_bound(stdtrit(freedom, tail))
                case "logit-jackknife":
                    return self.delta.linked_bound(stdtrit(clusters - 1, tail), jackknife=True)
                case "profile":
                    return self._profile(normal)
        raise InputError(f"the kind of interval must be one of {', '.join(KINDS)}; got {kind!r}")

    @cached_property
    def _maxima(self) -> list[Minimum]:
        return self.estimator.maxima(self.sample)

    def _profile(self, quantile: float) -> Array:
        column = len(self.estimator.space.names)
        error = self.delta.linked_error()[:, column]
        bounds = np.full(self.delta.estimate.shape, np.nan)
        bounds[:, column] = profile_bound(
            self.estimator.space, self.sample, self._maxima, error, quantile
        )
        return bounds


def recommended(estimator: Estimator, grouped: bool = False) -> str | None:
    """The default interval, as chosen by the coverage study (docs/intervals.md)."""
    if not estimator.by_likelihood:
        return None
    return "logit-jackknife" if grouped or isinstance(estimator.space, PairSpace) else "logit"
