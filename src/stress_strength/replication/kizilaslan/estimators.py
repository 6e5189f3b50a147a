"""The two-step estimators as the R package computes them."""

from dataclasses import replace
from math import inf

import numpy as np

from stress_strength.copulas import Clayton
from stress_strength.errors import FitError
from stress_strength.inference.estimators.copula import squared_distance
from stress_strength.inference.estimators.two_step import TwoStep
from stress_strength.margins import ModifiedWeibull
from stress_strength.models.coordinates import Coordinates
from stress_strength.models.model import COPULA, Model
from stress_strength.models.pair import PAIR, pair_of
from stress_strength.models.sample import Sample
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.newton import Minimum
from stress_strength.numerics.ranks import joint_ecdf, kendall_tau
from stress_strength.replication.kizilaslan import printed_theta

LOWER_BOUND = 1e-5


class FlooredModifiedWeibull(ModifiedWeibull):
    """λ is searched from the R package's lower bound, as b already is."""

    parameters = ModifiedWeibull.parameters | {
        "lambda": replace(ModifiedWeibull.parameters["lambda"], search=(LOWER_BOUND, inf))
    }


class FlooredClayton(Clayton):
    """So is θ."""

    parameters = {
        "theta": replace(
            Clayton.parameters["theta"], search=(LOWER_BOUND, Clayton.search_range()[1])
        )
    }


# With the origin at 0 the third search coordinate is λ itself, so that the bound applies to it.
MODEL = Model(
    dict.fromkeys(PAIR, Coordinates(FlooredModifiedWeibull))
    | {COPULA: Coordinates(FlooredClayton)},
    PAIR,
    rules={"reliability": pair_of},
)


def kendall_theta(sample: Sample) -> Array:
    """2τ / (1 − τ), as a column."""
    return FlooredClayton.from_tau(kendall_tau(*sample.arrays)[:, None]).theta


class AsPrinted(TwoStep):
    """The library's margins, with the second step that printed the tables."""

    def __init__(self, method: str) -> None:
        super().__init__(MODEL, method)

    def fit_copula(self, point: Array, sample: Sample, start: Array | None) -> Minimum:
        if self.method == "mle":
            return super().fit_copula(point, sample, start)
        logs, theta = fitted_logs(point, sample), kendall_theta(sample)
        if self.method == "mps":
            criterion = printed_theta.spacings_of_sorted_cdf(*logs)
            theta = printed_theta.optimum_between_crossings(theta, *logs)
        else:
            ecdf = joint_ecdf(*sample.arrays)
            weighted = self.method == "wlse"
            weights = printed_theta.uncapped_weights(ecdf) if weighted else np.ones_like(ecdf)
            criterion = squared_distance(*logs, ecdf, weights)
            theta = printed_theta.step_with_printed_derivative(theta, *logs, ecdf, weights)
        copula = FlooredClayton.unchecked(np.maximum(theta, LOWER_BOUND))
        value = criterion(copula, np.arange(len(sample)))
        return Minimum(copula.to_search(), value, np.isfinite(value))

    def estimates(self, sample: Sample) -> Array:
        """The search coordinates of each sample's fit. A replay has no use for a failed one."""
        found = self.fit(sample)
        if failed := np.count_nonzero(~found.converged):
            raise FitError(f"{failed} of {len(sample)} fits by {self.method} failed in the replay")
        return found.point


def with_theta(point: Array, theta: float | Array) -> Array:
    """The same margins with another θ."""
    return np.column_stack([point[:, :-1], FlooredClayton.unchecked(theta).to_search()])


def fitted_logs(point: Array, sample: Sample) -> tuple[Array, Array]:
    """log u and log v under the fitted margins."""
    pair, (x, y) = pair_of(MODEL.at(point)), sample.arrays
    return pair.strength.log_cdf_at(x), pair.stress.log_cdf_at(y)
