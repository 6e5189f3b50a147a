"""Tests of fit and of dependence."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from stress_strength.copulas import Copula
from stress_strength.inference import copula_fit
from stress_strength.inference.bootstrap import batch_rows
from stress_strength.inference.estimator import Estimator
from stress_strength.models.chart import Chart
from stress_strength.models.sample import Sample
from stress_strength.models.system_space import SystemSpace
from stress_strength.numerics.arrays import Array, spans
from stress_strength.numerics.ranks import joint_ecdf, pseudo_observations
from stress_strength.numerics.streams import Stream

# Called with the number of resamples that have just been finished.
Progress = Callable[[int], None]


class Significance(NamedTuple):
    """A test's result. `failures` counts the resamples that had no fit, and so no statistic."""

    statistic: float
    p_value: float
    failures: int = 0


def ks_distance(cdf: Array) -> Array:
    """sup |Fₙ − F| for each row of fitted probabilities."""
    n = cdf.shape[1]
    return np.abs(np.sort(cdf, axis=1) - (np.arange(n) + 0.5) / n).max(axis=1) + 0.5 / n


def fitted_cdfs(estimator: Estimator, free: Array, sample: Sample) -> list[Array]:
    """F at the data, for each observed variable. A system's minima are one variable."""
    space = estimator.space
    with np.errstate(all="ignore"):
        pairs = list(zip(space.members(free), space.observed(sample), strict=False))
        log_survivals = [margin.log_survival_at(t) for margin, t in pairs]
        if isinstance(space, SystemSpace) and space.minima_only:
            log_survivals[:2] = [space.at(free).log_survival_at(sample.per_component[0])]
    return [-np.expm1(log_survival) for log_survival in log_survivals]


def ks_exact(estimator: Estimator, free: Array, sample: Sample) -> list[Significance]:
    """With Kolmogorov's exact distribution, which treats the fitted parameters as known (C6)."""
    from scipy.stats import kstwo

    found = [(ks_distance(cdf)[0], cdf.shape[1]) for cdf in fitted_cdfs(estimator, free, sample)]
    return [Significance(float(d), float(kstwo.sf(d, n))) for d, n in found]


def ks_bootstrap(
    estimator: Estimator,
    free: Array,
    sample: Sample,
    resamples: int,
    stream: Stream,
    progress: Progress | None = None,
) -> list[Significance]:
    """With a parametric bootstrap that fits each resample anew."""
    space = estimator.space

    def distances(free: Array, sample: Sample) -> Array:
        return np.column_stack([ks_distance(cdf) for cdf in fitted_cdfs(estimator, free, sample)])

    def simulate(uniforms: Array) -> Array:
        parents = np.repeat(free, len(uniforms), axis=0)
        drawn = space.draw(parents, uniforms, sample)
        found = estimator.fit(drawn, parents)
        return np.where(found.converged[:, None], distances(found.point, drawn), np.nan)

    each = space.uniforms_needed(sample)
    null = _under_the_null(simulate, each, sample, resamples, stream, progress)
    return list(map(_monte_carlo_test, distances(free, sample)[0], null.T))


def cramer_von_mises(
    family: type[Copula],
    x: Array,
    y: Array,
    resamples: int,
    stream: Stream,
    progress: Progress | None = None,
) -> Significance:
    """Σ (Ĉ − C_θ̂)² on ranks, so that it tests the copula whatever the margins.

    This is the parametric bootstrap of Genest, Rémillard and Beaudoin (2009), with θ by
    pseudo-likelihood. Each resample is given the sample's own pattern of ties.
    """
    chart = Chart(family)

    def distance(u: Array, v: Array, start: Array | None) -> tuple[Array, Array]:
        logs = np.log(u), np.log(v)
        criterion = copula_fit.negative_log_likelihood(*logs)
        found = copula_fit.fit_copula(chart, criterion, u.shape, start)
        gap = joint_ecdf(u, v) - np.exp(chart.member(found.point).log_cdf_at(*logs))
        return np.where(found.converged, (gap**2).sum(axis=1), np.nan), found.point

    ranks = pseudo_observations(x), pseudo_observations(y)
    observed, free = distance(*ranks, None)

    def simulate(uniforms: Array) -> Array:
        parents = np.repeat(free, len(uniforms), axis=0)
        log_u, log_w = np.split(np.log(uniforms), 2, axis=1)
        drawn = log_u, chart.member(parents).log_conditional_quantile_at(log_u, log_w)
        u, v = (np.sort(r[0])[d.argsort().argsort()] for r, d in zip(ranks, drawn, strict=True))
        return distance(u, v, parents)[0]

    null = _under_the_null(simulate, 2 * x.shape[1], Sample((x,)), resamples, stream, progress)
    return _monte_carlo_test(observed[0], null)


def pearson(x: Array, y: Array) -> Significance:
    """Pearson's correlation, and the t-test of its being zero."""
    from scipy.stats import pearsonr

    found = pearsonr(x, y)
    return Significance(float(found.statistic), float(found.pvalue))


def lag_one_correlation(values: Array) -> float:
    """The correlation of each value with the next."""
    with np.errstate(all="ignore"):
        return float(np.corrcoef(values[:-1], values[1:])[0, 1])


def _under_the_null(
    simulate: Callable[[Array], Array],
    each: int,
    like: Sample,
    resamples: int,
    stream: Stream,
    progress: Progress | None,
) -> Array:
    statistics = []
    for span in spans(resamples, max(1, batch_rows(like) // 4)):
        statistics.append(simulate(stream.uniforms(span.start, span.stop, each)))
        if progress:
            progress(span.stop - span.start)
    return np.concatenate(statistics)


def _monte_carlo_test(observed: float, null: Array) -> Significance:
    made = null[~np.isnan(null)]
    p_value = (1 + np.sum(made >= observed * (1 - 1e-12))) / (1 + len(made))
    usable = len(made) and np.isfinite(observed)
    return Significance(
        float(observed), float(p_value) if usable else np.nan, len(null) - len(made)
    )
