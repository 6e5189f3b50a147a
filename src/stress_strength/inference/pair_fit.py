"""The estimators of the pair model."""

from collections.abc import Sequence

import numpy as np

from stress_strength.copulas import Copula
from stress_strength.inference import copula_fit
from stress_strength.inference.criteria import CRITERIA
from stress_strength.inference.estimator import Estimator, maximise_likelihood
from stress_strength.inference.margin_fit import fit_margin
from stress_strength.margins import Margin
from stress_strength.models.chart import Chart, Limits
from stress_strength.models.pair import PairSpace
from stress_strength.models.sample import Sample
from stress_strength.numerics.arrays import Array, in_blocks
from stress_strength.numerics.newton import Minimum
from stress_strength.numerics.ranks import kendall_tau, mid_joint_ecdf


def fit_dependence(
    chart: Chart,
    logs: tuple[Array, Array],
    sample: Sample,
    method: str,
    one_step: bool = False,
    start: Array | None = None,
) -> Minimum:
    """θ by least squares under `lse` and `wlse`, and otherwise by likelihood.

    That includes `mps`, since spacings have no usable form in two dimensions (K3).
    """
    x, y = sample.per_unit
    if method not in ("lse", "wlse"):
        criterion = copula_fit.negative_log_likelihood(*logs)
        return copula_fit.fit_copula(chart, criterion, x.shape, start)
    ecdf = mid_joint_ecdf(x, y)
    weights = copula_fit.distance_weights(ecdf, weighted=method == "wlse")
    criterion = copula_fit.squared_distance(*logs, ecdf, weights)
    if one_step and chart.size:
        return copula_fit.one_step(chart, criterion, kendall_tau(x, y))
    return copula_fit.fit_copula(chart, criterion, x.shape, start)


class TwoStep(Estimator[PairSpace]):
    """Each margin by `method`, then θ with the margins held. The value sums the three criteria."""

    def __init__(self, space: PairSpace, method: str = "mle", one_step: bool = False) -> None:
        super().__init__(space)
        self.method, self.one_step = method, one_step

    @property
    def by_likelihood(self) -> bool:
        return self.method == "mle"

    @property
    def term_of_equation(self) -> Array:
        return np.repeat([0, 1, 2], [chart.size for chart in self.space.charts])

    def fit(self, sample: Sample, start: Array | None = None) -> Minimum:
        charts = self.space.charts
        starts = [None if start is None else start[:, columns] for columns in self.space.columns]
        steps = [fit_margin(charts[i], sample.per_unit[i], self.method, starts[i]) for i in (0, 1)]

        def log_cdfs(rows: slice) -> tuple[Array, ...]:
            margins = (charts[i].member(steps[i].point[rows]) for i in (0, 1))
            return tuple(
                m.log_cdf_at(t[rows]) for m, t in zip(margins, sample.per_unit, strict=True)
            )

        with np.errstate(all="ignore"):
            log_u, log_v = in_blocks(log_cdfs, len(sample), sample.width)
        steps.append(self.fit_dependence((log_u, log_v), sample, starts[2]))
        points, values, converged = zip(*steps, strict=True)
        return Minimum(self.space.join(points), np.sum(values, axis=0), np.all(converged, axis=0))

    def fit_dependence(
        self, logs: tuple[Array, Array], sample: Sample, start: Array | None
    ) -> Minimum:
        return fit_dependence(self.space.charts[2], logs, sample, self.method, self.one_step, start)


class Joint(Estimator[PairSpace]):
    """The maximum of the whole likelihood, searched from the two-step estimate."""

    def fit(self, sample: Sample, start: Array | None = None) -> Minimum:
        return maximise_likelihood(self.space, sample, TwoStep(self.space).fit(sample, start).point)


METHODS = (*CRITERIA, "joint")


def pair_estimator(
    families: tuple[type[Margin], type[Margin], type[Copula]],
    sample: Sample,
    method: str = "mle",
    one_step: bool = False,
    limits: Sequence[Limits] = ({}, {}, {}),
) -> Estimator[PairSpace]:
    """The estimator for (strength, stress, copula), for samples in the region of `sample`."""
    margins = map(Chart.around, families[:2], sample.per_unit)
    charts = zip([*margins, Chart(families[2])], limits, strict=True)
    space = PairSpace(*(chart.limited(own) for chart, own in charts))
    return Joint(space) if method == "joint" else TwoStep(space, method, one_step)
