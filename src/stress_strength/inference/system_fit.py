"""Maximum likelihood for the system model."""

import numpy as np

from stress_strength.copulas import Clayton, Copula
from stress_strength.errors import FitError
from stress_strength.inference import copula_fit
from stress_strength.inference.clayton_minima import ClaytonMinima
from stress_strength.inference.common_shape import fit_common_shape, rough_shape
from stress_strength.inference.estimator import Estimator, maximise_likelihood
from stress_strength.inference.margin_fit import fit_margin
from stress_strength.inference.minima_starts import (
    DENSE_STARTS,
    STARTS,
    Starts,
    around_parent,
    spread,
)
from stress_strength.margins import Margin
from stress_strength.models.chart import Chart
from stress_strength.models.sample import Sample
from stress_strength.models.system_space import SystemSpace
from stress_strength.numerics.arrays import Array, in_blocks
from stress_strength.numerics.newton import Minimum, best_of


class SystemLikelihood(Estimator[SystemSpace]):
    """The highest maximum found from `starts`, which matter only for minima."""

    def __init__(self, space: SystemSpace, starts: Starts = STARTS) -> None:
        super().__init__(space)
        self.starts = starts
        self.is_papers_model = (
            space.minima_only and space.common_shape and space.charts[3].family is Clayton
        )

    def for_one_fit(self, sample: Sample) -> "SystemLikelihood":
        """This estimator with the dense starts, where those take only a moment."""
        quick = self.is_papers_model and sample.width <= 5000
        return SystemLikelihood(self.space, DENSE_STARTS) if quick else self

    def fit(self, sample: Sample, start: Array | None = None) -> Minimum:
        found = best_of(*self.maxima(sample, start))
        order = True if start is None else self.space.at(start).first_is_stronger()
        return found._replace(point=self.space.relabel(found.point, order))

    def maxima(self, sample: Sample, start: Array | None = None) -> list[Minimum]:
        """Where the search from each start ends."""
        with np.errstate(all="ignore"):
            if self.is_papers_model:
                return self._clayton_maxima(sample, start)
            if self.space.minima_only:
                starts = self._minima_starts(sample, self._margins(sample), start)
            else:
                starts = [self._two_step(sample) if start is None else start]
        copies = sample.take(np.tile(np.arange(len(sample)), len(starts)))
        found = maximise_likelihood(self.space, copies, np.concatenate(starts), rivals=len(starts))
        return _split(found, len(starts))

    def _clayton_maxima(self, sample: Sample, start: Array | None) -> list[Minimum]:
        kernel = ClaytonMinima(self.space, sample)
        plain = kernel.plain_weibull(None if start is None else start[:, 3])
        starts = self._minima_starts(sample, plain.point + np.log([2, 2, 1, 1, 1]), start)
        # In log L. A draw's R is then within about a hundredth of its standard error.
        found = kernel.search(starts, tolerance=1e-6 if start is None else 1e-4)
        return [plain, *_split(found, len(starts))]

    def _minima_starts(self, sample: Sample, fitted: Array, parent: Array | None) -> list[Array]:
        if parent is None:
            return spread(self.space, sample, fitted, self.starts)
        return around_parent(self.space, sample, fitted, parent)

    def information(self, sample: Sample, free: Array, scales: Array) -> Array:
        if not self.is_papers_model:
            return super().information(sample, free, scales)
        kernel = ClaytonMinima(self.space, sample)
        rows = np.arange(len(free))
        (exact,) = in_blocks(
            lambda s: (kernel.information(free[s], rows[s]),), len(free), sample.width
        )
        if (edge := rows[~kernel.is_exact(free)]).size:
            exact[edge] = super().information(sample.take(edge), free[edge], scales[edge])
        return exact

    def _margins(self, sample: Sample) -> Array:
        """The margins fitted to their observations as if independent, with θ on its lower bound."""
        pairs = list(zip(self.space.charts, self.space.observed(sample), strict=False))
        if self.space.common_shape:
            logs = [t - chart.origin for chart, t in pairs]
            pooled = fit_common_shape(logs, rough_shape(logs)).point
            parts = [pooled[:, [margin, 3]] for margin in range(3)]
        else:
            parts = [fit_margin(chart, t, "mle").point for chart, t in pairs]
        return self.space.join([*parts, self.space.charts[3].bounds[:1]])

    def _two_step(self, sample: Sample) -> Array:
        free = self._margins(sample)
        system, (x1, x2) = self.space.at(free), sample.per_component
        logs = system.first.log_survival_at(x1), system.second.log_survival_at(x2)
        criterion = copula_fit.negative_log_likelihood(*logs)
        theta = copula_fit.fit_copula(self.space.charts[3], criterion, x1.shape).point
        free[:, self.space.columns[3]] = theta
        return free


def _split(found: Minimum, count: int) -> list[Minimum]:
    return [Minimum(*parts) for parts in zip(*(np.split(a, count) for a in found), strict=True)]


def system_estimator(
    families: tuple[type[Margin], type[Margin], type[Copula]],
    sample: Sample,
    s: int,
    k: int,
    separate_shape: bool = False,
    also_ignored: bool = False,
) -> SystemLikelihood:
    """The estimator for (element, stress, copula), for samples like `sample` and in its region."""
    element, stress, copula = families
    charts = (
        Chart.around(element, sample.per_component[0]),
        Chart.around(element, sample.per_component[-1]),
        Chart.around(stress, sample.per_unit[0]),
        Chart(copula),
    )
    minima_only = len(sample.per_component) == 1
    return SystemLikelihood(SystemSpace(charts, s, k, minima_only, separate_shape, also_ignored))


def common_shape_deviance(space: SystemSpace, sample: Sample) -> float:
    """2(log L with the stress's own shape − log L with a common one), for one sample."""
    common, separate = (
        SystemLikelihood(SystemSpace(space.charts, space.s, space.k, space.minima_only, own))
        for own in (False, True)
    )
    restricted = common.for_one_fit(sample).fit(sample)
    # Starting also from the common shape's maximum keeps the deviance from going negative.
    nested = separate.space.free(common.space.members(restricted.point))
    full = best_of(separate.fit(sample), separate.fit(sample, nested))
    if not (restricted.converged[0] and full.converged[0]):
        raise FitError("one of the two fits that the test of a common shape compares has failed")
    return max(0.0, 2 * float(restricted.value[0] - full.value[0]))
