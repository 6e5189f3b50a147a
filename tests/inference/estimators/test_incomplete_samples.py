"""Counts, censoring, unpaired samples and constraints, at the level of the estimators."""

import numpy as np
import pytest
from scipy import optimize, stats

from stress_strength import Clayton, Independence, Normal, Pair, Weibull
from stress_strength.data.samples import observed, variable
from stress_strength.inference.estimators.choose import METHODS, estimator_for
from stress_strength.inference.intervals import bootstrap
from stress_strength.inference.intervals.kinds import Intervals
from stress_strength.models.model import margin_model
from stress_strength.models.pair import FixedLoad, pair_model
from stress_strength.numerics.streams import Stream

X, Y = Pair(Weibull(1, 2), Weibull(3, 2), Clayton(2)).sample(30, seed=1)
COUNT = np.arange(30) % 4 + 1
UNPAIRED = observed({"strength": variable(X)}, {"stress": variable(Y[:12])})


def solved(model, sample, method="mle"):
    estimator = estimator_for(model, sample, method)
    found = estimator.fit(sample)
    assert found.converged.all()
    return estimator, sample, found.point


def estimates(solution):
    return solution[0].model.quantities(solution[2])[0]


@pytest.mark.parametrize("method", METHODS)
def test_a_count_is_that_many_copies_of_the_row(method):
    counted = observed({"strength": variable(X, count=COUNT), "stress": variable(Y, count=COUNT)})
    copied = observed({"strength": variable(X.repeat(COUNT)), "stress": variable(Y.repeat(COUNT))})
    model = pair_model((Weibull, Weibull, Clayton), copied)
    found = []
    for sample in counted, copied:
        estimator, _, point = solution = solved(model, sample, method)
        draws = bootstrap.draw_estimates(estimator, point, sample, [Stream(1)], range(3))[0]
        found.append(
            [estimates(solution), *draws, *bootstrap.acceleration(estimator, point, sample)]
        )
        if estimator.by_likelihood:
            found[-1] += [
                Intervals(*solution).bound(k, 0.9)[0] for k in ("logit-t", "logit-jackknife")
            ]
    np.testing.assert_allclose(*found, rtol=1e-5, atol=1e-5)


def test_a_censored_weibull_is_scipys():
    lower, upper = (
        np.where(X < 0.4, -np.inf, X.clip(0, 1.2)),
        np.where(X > 1.2, np.inf, X.clip(0.4)),
    )
    upper[::5] += 0.3
    sample = observed({"x": variable(lower, upper)})
    a, b = estimates(solved(margin_model(Weibull, sample), sample))
    shape, _, scale = stats.weibull_min.fit(
        stats.CensoredData.interval_censored(lower, upper), floc=0
    )
    assert (b, a ** (-1 / b)) == pytest.approx((shape, scale), rel=1e-4)


@pytest.mark.parametrize("upper", [[np.inf] * 3, [np.inf, np.inf, 3]], ids=["none", "last"])
def test_a_sample_whose_likelihood_has_no_maximum_is_not_fitted(upper):
    sample = observed({"x": variable(np.array([1.0, 2, 3]), np.array(upper))})
    assert not estimator_for(margin_model(Weibull, sample), sample).fit(sample).converged[0]


def test_unpaired_normals_have_a_closed_form():
    solution = solved(pair_model((Normal, Normal, Independence), UNPAIRED), UNPAIRED)
    variances, sizes = np.array([X.var(), Y[:12].var()]), np.array([30, 12])
    effect = (X.mean() - Y[:12].mean()) / np.sqrt(variances.sum())
    shares = variances / variances.sum()
    error = stats.norm.pdf(effect) * np.sqrt(np.sum((shares + (effect * shares) ** 2 / 2) / sizes))
    assert estimates(solution)[-1] == pytest.approx(stats.norm.cdf(effect))
    assert Intervals(*solution).standard_errors()[0, -1] == pytest.approx(error, rel=1e-5)


def test_units_are_resampled_within_each_of_two_samples_and_by_their_counts():
    sample = observed({"strength": variable(X, count=COUNT * 10**6)}, {"stress": variable(Y[:12])})
    estimator, _, point = solved(pair_model((Normal, Normal, Independence), sample), sample)
    assert not bootstrap.is_parametric(sample)
    factors = bootstrap._resampled(sample, Stream(1).uniforms(0, 5, 42))
    np.testing.assert_allclose(factors[:, 30:].sum(axis=1), 12)
    [draws] = bootstrap.draw_estimates(estimator, point, sample, [Stream(1)], range(500))
    expected = X.repeat(COUNT).std() / np.sqrt(75e6), Y[:12].std() / np.sqrt(12)
    assert draws[:, [0, 2]].std(axis=0) == pytest.approx(expected, rel=0.1)


@pytest.mark.parametrize(("stress", "mean", "sd"), [(FixedLoad(0.3), 0.3, 0), (Normal(0, 2), 0, 2)])
def test_a_known_stress_is_not_estimated(stress, mean, sd):
    sample = observed({"strength": variable(X)})
    found = estimates(solved(pair_model((Normal, stress, Independence), sample), sample))
    reliability = stats.norm.cdf(X.mean(), mean, np.hypot(X.std(), sd))
    np.testing.assert_allclose(found, [X.mean(), X.std(), reliability], rtol=1e-6)


@pytest.mark.parametrize("fixed", [{}, {"stress.b": 3.0}])
def test_a_common_shape_gives_r_as_a_ratio_of_rates(fixed):
    model = pair_model((Weibull, Weibull, Independence), UNPAIRED, common_shape=True)

    def loss(b):
        return -sum(Weibull(1 / np.mean(x**b), b).log_density(x).sum() for x in (X, Y[:12]))

    b = (
        fixed.get("stress.b")
        or optimize.minimize_scalar(loss, bounds=(1, 4), options={"xatol": 1e-8}).x
    )
    one, other = (1 / np.mean(x**b) for x in (X, Y[:12]))
    found = estimates(solved(model.constrained({}, fixed), UNPAIRED))
    np.testing.assert_allclose(found, [one, b, other, b, other / (one + other)], rtol=1e-5)


def test_a_margins_profile_interval_is_that_of_the_likelihood_ratio():
    sample = observed({"x": variable(500 + X)})
    upper = Intervals(*solved(margin_model(Normal, sample), sample)).bound("profile", 0.975)[0]
    deviance = stats.chi2.ppf(0.95, 1)
    ratio = optimize.brentq(lambda r: 30 * (np.log(r) + 1 / r - 1) - deviance, 1, 9)
    expected = [X.mean() + X.std() * np.sqrt(np.expm1(deviance / 30)), X.std() * np.sqrt(ratio)]
    np.testing.assert_allclose(upper - [500, 0], expected, rtol=2e-4)
