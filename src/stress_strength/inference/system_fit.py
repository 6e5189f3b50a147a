"""Maximum likelihood for the system model."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from stress_strength.copulas import Clayton, Copula
from stress_strength.errors import FitError
from stress_strength.inference import copula_fit
from stress_strength.inference.clayton_minima import ClaytonMinima
from stress_strength.inference.estimator import Estimator, maximise_likelihood
from stress_strength.inference.margin_fit import fit_margin
from stress_strength.margins import Margin
from stress_strength.models.chart import Chart
from stress_strength.models.sample import Sample
from stress_strength.models.system_space import SystemSpace
from stress_strength.numerics.arrays import Array, in_blocks
from stress_strength.numerics.newton import Minimum, best_of

# A start for minima is (|τ|, the smaller hazard over the larger). Their likelihood has several
# maxima (C5): weak or strong dependence, with like or unlike elements.
Starts = Sequence[tuple[float, float]]
STARTS: Starts = ((0.4, 0.75), (0.7, 0.95), (0.96, 0.5), (0.93, 0.95))
DENSE_STARTS: Starts = tuple(
    (tau, ratio)
    for tau in (0.05, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.95, 0.975)
    for ratio in (0.03, 0.1, 0.25, 0.5, 0.75, 0.98)
)
# A bootstrap's draws are searched from one start with θ below this, and from one above.
_STRONG_THETA = 6.0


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
            if start is not None:
                starts = [start]
            elif self.space.minima_only:
                starts = self._spread(self._margins(sample), sample)
            else:
                starts = [self._two_step(sample)]
        copies = sample.take(np.tile(np.arange(len(sample)), len(starts)))
        found = maximise_likelihood(self.space, copies, np.concatenate(starts), rivals=len(starts))
        return _split(found, len(starts))

    def _clayton_maxima(self, sample: Sample, start: Array | None) -> list[Minimum]:
        kernel = ClaytonMinima(self.space, sample)
        alpha = (
            self.space.charts[0].start(sample.per_component[0])[:, 1]
            if start is None
            else start[:, 3]
        )
        plain = kernel.plain_weibull(alpha)
        as_minima = plain.point + np.log([2, 2, 1, 1, 1])
        if start is None:
            starts, tolerance = self._spread(as_minima, sample), 1e-6
        else:
            # The parent stands in for the start on its own side, unless it lies on the boundary.
            weak, strong = self._spread(as_minima, sample, (STARTS[0], STARTS[-1]))
            theta = self.space.parameters(start)[:, 4:]
            is_strong = theta > _STRONG_THETA
            starts = [
                np.where(is_strong | (theta < 0.01), weak, start),
                np.where(is_strong, start, strong),
            ]
            tolerance = 1e-4
        return [plain, *_split(kernel.search(starts, tolerance), len(starts))]

    def information(self, sample: Sample, free: Array, scales: Array) -> Array:
        if not self.is_papers_model:
            return super().information(sample, free, scales)
        kernel = ClaytonMinima(self.space, sample)
        rows = np.arange(len(free))
        (exact,) = in_blocks(
            lambda s: (kernel.information(free[s], rows[s]),), len(free), sample.width
        )
        if (edge := rows[~kernel.is_inside(free)]).size:
            exact[edge] = super().information(sample.take(edge), free[edge], scales[edge])
        return exact

    def _margins(self, sample: Sample) -> Array:
        """Each margin fitted alone to its observations, with θ at its lower bound."""
        pairs = zip(self.space.charts, self.space.observed(sample), strict=False)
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

    def _spread(self, fitted: Array, sample: Sample, starts: Starts = ()) -> list[Array]:
        """Starts from `fitted`, in which both elements have the distribution of the minima."""
        space, copula = self.space, self.space.charts[3]
        lowest, highest = copula.family.tau_range()
        signs = [sign for sign, reach in ((1, highest), (-1, -lowest)) if reach > 0.01] or [1]
        sides = [1] if space.elements_interchangeable else [1, -1]
        spread = []
        for sign, side, (tau, ratio) in product(signs, sides, starts or self.starts):
            # The minimum's hazard is about the larger one, plus (1 − τ) times the smaller.
            larger = 1 / (1 + ratio * (1 - max(sign * tau, 0)))
            free = fitted.copy()
            for element, share in enumerate((larger, larger * ratio)[::side]):
                free[:, space.columns[element]] = self._with_share(fitted, sample, share)
            if copula.size:
                free[:, space.columns[3]] = _free_theta(copula, sign * tau)
            spread.append(free)
        return spread

    def _with_share(self, fitted: Array, sample: Sample, share: float) -> Array:
        """An element whose hazard is about `share` times that of the minima."""
        chart, free = self.space.charts[0], fitted[:, self.space.columns[0]]
        if self.space.all_weibull:
            return free + np.array([np.log(share), 0.0])
        minima = chart.member(free)
        log_hazard = minima.log_cumulative_hazard_at(sample.per_component[0])
        return chart.start(minima.coordinate_at(log_hazard - np.log(share)))


def _split(found: Minimum, count: int) -> list[Minimum]:
    return [Minimum(*parts) for parts in zip(*(np.split(a, count) for a in found), strict=True)]


def _free_theta(chart: Chart, tau: float) -> Array:
    return chart.free(chart.family.from_tau(tau))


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
