"""Tests of fit and of dependence."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc

from stress_strength.copulas import Copula
from stress_strength.errors import FitError, InputError
from stress_strength.inference.constraints import constrain, fixed_values
from stress_strength.inference.estimators.choose import estimator_for
from stress_strength.inference.estimators.copula import negative_log_likelihood, search_copula
from stress_strength.inference.estimators.estimator import Estimator
from stress_strength.inference.intervals.bootstrap import batch_rows
from stress_strength.margins import Weibull
from stress_strength.models.coordinates import Coordinates
from stress_strength.models.model import COPULA, Model
from stress_strength.models.sample import Sample, complete_sample
from stress_strength.models.system import system_model
from stress_strength.numerics.arrays import Array, spans
from stress_strength.numerics.newton import best_of
from stress_strength.numerics.ranks import joint_ecdf, pseudo_observations
from stress_strength.numerics.streams import Stream
from stress_strength.text.progress import Progress


class Significance(NamedTuple):
    """A test's result. `failures` counts the resamples that had no fit, and so no statistic."""

    statistic: float
    p_value: float
    failures: int = 0


def ks_distance(cdf: Array) -> Array:
    """sup |Fₙ − F| for each row of fitted probabilities."""
    n = cdf.shape[1]
    return np.abs(np.sort(cdf, axis=1) - (np.arange(n) + 0.5) / n).max(axis=1) + 0.5 / n


def fitted_cdfs(estimator: Estimator, sample: Sample, point: Array) -> list[Array]:
    """F at the exact values of each observed variable. A system's minima are one variable."""
    joint, [(_, whole)] = estimator.model.at(point), sample.unweighted()
    with np.errstate(all="ignore"):
        return [-np.expm1(joint.log_survival(name, whole[name])) for name in whole.variables]


def ks_exact(estimator: Estimator, sample: Sample, point: Array) -> list[Significance]:
    """With Kolmogorov's exact distribution, which treats the fitted parameters as known."""
    from scipy.stats import kstwo

    found = [(ks_distance(cdf)[0], cdf.shape[1]) for cdf in fitted_cdfs(estimator, sample, point)]
    return [Significance(float(d), float(kstwo.sf(d, n))) for d, n in found]


def ks_bootstrap(
    estimator: Estimator,
    sample: Sample,
    point: Array,
    resamples: int,
    stream: Stream,
    progress: Progress | None = None,
) -> list[Significance]:
    """With a parametric bootstrap that fits each resample anew."""
    model = estimator.model

    def distances(point: Array, sample: Sample) -> Array:
        return np.column_stack([ks_distance(cdf) for cdf in fitted_cdfs(estimator, sample, point)])

    def simulate(uniforms: Array) -> Array:
        parents = np.repeat(point, len(uniforms), axis=0)
        drawn = sample.plan.draw(model.at(parents), uniforms)
        found = estimator.fit(drawn, parents)
        return np.where(found.converged[:, None], distances(found.point, drawn), np.nan)

    null = _under_the_null(simulate, sample.plan.uniforms, sample, resamples, stream, progress)
    return list(map(_monte_carlo_test, distances(point, sample)[0], null.T))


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
    coordinates = Coordinates(family)

    def distance(u: Array, v: Array, start: Array | None) -> tuple[Array, Array]:
        logs = np.log(u), np.log(v)
        criterion = negative_log_likelihood(*logs)
        found = search_copula(coordinates, criterion, u.shape, start)
        gap = joint_ecdf(u, v) - np.exp(coordinates.member(found.point).log_cdf_at(*logs))
        return np.where(found.converged, (gap**2).sum(axis=1), np.nan), found.point

    ranks = pseudo_observations(x), pseudo_observations(y)
    observed, point = distance(*ranks, None)

    def simulate(uniforms: Array) -> Array:
        parents = np.repeat(point, len(uniforms), axis=0)
        log_u, log_w = np.split(np.log(uniforms), 2, axis=1)
        drawn = log_u, coordinates.member(parents).log_conditional_quantile_at(log_u, log_w)
        u, v = (np.sort(r[0])[d.argsort().argsort()] for r, d in zip(ranks, drawn, strict=True))
        return distance(u, v, parents)[0]

    null = _under_the_null(
        simulate, 2 * x.shape[1], complete_sample(x=x), resamples, stream, progress
    )
    return _monte_carlo_test(observed[0], null)


def deviance(narrow: Estimator, wide: Estimator, sample: Sample) -> float:
    """Twice the gain in log L of one sample from a wider model, which holds the narrow one."""
    restricted = narrow.for_one_fit(sample).fit(sample)
    # Starting also from the narrow model's maximum keeps the deviance from going negative.
    nested = wide.model.point(narrow.model.at(restricted.point))
    full = best_of(wide.fit(sample), wide.fit(sample, nested))
    if not (restricted.converged[0] and full.converged[0]):
        raise FitError("one of the two fits that the likelihood-ratio test compares has failed")
    return max(0.0, 2 * float(restricted.value[0] - full.value[0]))


def common_shape_test(model: Model, sample: Sample) -> Significance:
    """The likelihood-ratio test that a system's stress has the Weibull shape of its strengths."""
    if not model.is_all_weibull or sample.groups is not None:
        raise InputError("the test of a common shape needs Weibull margins, and no groups")
    fixed = fixed_values(model)
    if any(model.label(part, "b") in fixed for part in model.margins):
        raise InputError("the test of a common shape needs shapes that are not fixed")
    assert model.s_of_k is not None
    families = Weibull, Weibull, model.parts[COPULA].family
    if any(label != model.label(model.margins[0], "b") for label in model.tied.values()):
        raise InputError("the test of a common shape needs margins that share nothing else")
    models = (system_model(families, sample, *model.s_of_k, own) for own in (False, True))
    common, separate = (estimator_for(constrain(each, fixed), sample) for each in models)
    statistic = deviance(common, separate, sample)
    return Significance(statistic, float(chdtrc(1, statistic)))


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
