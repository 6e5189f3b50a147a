"""Margins' fits against the criteria as the vignette states them, minimised by plain SciPy."""

import numpy as np
import pytest
from scipy import optimize, stats
from statsmodels.tools.numdiff import approx_fprime, approx_hess

from stress_strength import (
    Gamma,
    InputError,
    Lognormal,
    MarginModel,
    ModifiedWeibull,
    Normal,
    Weibull,
)
from stress_strength.inference.estimators.margins import CRITERIA, MARGIN_METHODS, fit_margins
from stress_strength.models.coordinates import Coordinates
from stress_strength.models.model import margin_model
from stress_strength.models.sample import complete_sample
from stress_strength.numerics.chain_rule import BY_ROW, Totals
from stress_strength.numerics.streams import Stream

ROUNDED = np.array([4, 4, 4, 5, 5, 7, 7, 7, 9, 12.0])


def criterion(margin, x, method):
    x, n = np.sort(x), len(x)
    rank = np.arange(1, n + 1)
    if method == "mle":
        return -margin.log_density(x).sum()
    if method == "mps":
        spacings = np.diff(np.r_[0, margin.cdf(x), 1])
        tied = np.r_[False, np.diff(x) == 0, False]
        return -np.log(np.where(tied, np.r_[margin.pdf(x), 1], spacings) + 1e-300).sum()
    weights = (n + 1) ** 2 * (n + 2) / (rank * (n - rank + 1)) if method == "wlse" else 1
    return np.sum(weights * (margin.cdf(x) - (rank - 0.3) / (n + 0.4)) ** 2)


def by_scipy(truth, x, method, bounds=None):
    family, start = type(truth), np.array(truth.values, float)
    bounds = bounds or [(1e-12, None)] * len(start)
    options = {"xatol": 1e-8, "fatol": 1e-12, "maxfev": 4000}
    return optimize.minimize(
        lambda p: criterion(family(*p), x, method),
        start,
        method="Nelder-Mead",
        bounds=bounds,
        options=options,
    )


@pytest.mark.parametrize("method", MARGIN_METHODS)
@pytest.mark.parametrize(
    "truth",
    [
        ModifiedWeibull(0.75, 1.25, 0.6),
        Weibull(2, 0.7),
        Gamma(3, 2),
        Lognormal(1, 0.4),
        Normal(5, 4),
    ],
    ids=repr,
)
def test_each_method_reaches_the_optimum(truth, method):
    x = truth.sample(60, seed=1)
    fit, expected = MarginModel(type(truth)).fit(x, method), by_scipy(truth, x, method)
    assert criterion(fit.distribution, x, method) <= expected.fun + 1e-7
    np.testing.assert_allclose(list(fit.parameters.values()), expected.x, rtol=1e-4, atol=1e-6)
    assert fit.loglik == pytest.approx(-criterion(fit.distribution, x, "mle"))
    assert fit.aic == pytest.approx(2 * len(expected.x) - 2 * fit.loglik)
    assert fit.bic == pytest.approx(np.log(60) * len(expected.x) - 2 * fit.loglik)


@pytest.mark.parametrize("method", CRITERIA)
@pytest.mark.parametrize(
    "x", [ROUNDED / 7, Weibull(1, 2).sample(30, seed=2)], ids=["tied", "distinct"]
)
def test_exact_derivatives_are_those_of_the_value(method, x):
    objective = CRITERIA[method](Coordinates(ModifiedWeibull), np.arange(3), np.log(x)[None])
    point, totals = np.array([0.1, 1.3, 0.4]), Totals(3, (1,), BY_ROW)

    def value(at):
        own = criterion(ModifiedWeibull.from_search(at[None]).take(0), x, method)
        if method == "mps":  # Ours has the density of log x at a tie.
            return own - np.log(np.sort(x)[1:][np.diff(np.sort(x)) == 0]).sum()
        return own / (4 * (len(x) + 2)) if method == "wlse" else own

    ours = objective.add_to(totals, point[None], np.arange(1), np.ones((1, 3)))
    found = ours, totals.gradient.T, totals.hessian.T
    expected = value(point), approx_fprime(point, value, centered=True), approx_hess(point, value)
    for ours, theirs in zip(found, expected, strict=True):
        np.testing.assert_allclose(ours[0], theirs, rtol=1e-4, atol=1e-5)


@pytest.mark.parametrize("truth", [Weibull(0.01, 2), Gamma(5, 1)], ids=repr)
def test_ties_under_mps_use_the_density(truth):
    fit = MarginModel(type(truth)).fit(ROUNDED, "mps")
    np.testing.assert_allclose(
        list(fit.parameters.values()), by_scipy(truth, ROUNDED, "mps").x, 1e-4
    )
    nearly = MarginModel(type(truth)).fit(ROUNDED + 1e-13 * np.arange(10), "mps")
    assert nearly.parameters == pytest.approx(fit.parameters, rel=1e-5)


def test_five_large_values():
    x = [21400, 18850, 25010, 9300, 16720]
    shape, _, scale = stats.weibull_min.fit(np.array(x) / 1e4, floc=0)
    a, b = MarginModel(Weibull).fit(x).parameters.values()
    assert (b, a ** (-1 / b)) == pytest.approx((shape, 1e4 * scale), rel=1e-4)


def test_bounds_are_kept_and_the_rest_is_optimal():
    x = ModifiedWeibull(0.75, 1.25, 0.6).sample(80, seed=3)
    fit = MarginModel().fit(x, bounds={"a": (2, None), "lambda": (0.1, 5)})
    expected = by_scipy(ModifiedWeibull(2.5, 1.5, 0.3), x, "mle", [(2, 50), (0.01, 50), (0.1, 5)])
    np.testing.assert_allclose(list(fit.parameters.values()), expected.x, rtol=1e-4)
    assert "a" in fit.on_bound
    assert fit.bootstrap(20, seed=1).draws["a"].min() >= 2 - 1e-12


def test_a_start_far_away_reaches_the_same_maximum():
    x = ModifiedWeibull(0.75, 1.25, 0.6).sample(80, seed=3)
    far = MarginModel().fit(x, start={"a": 50, "b": 0.1, "lambda": 4})
    assert far.parameters == pytest.approx(MarginModel().fit(x).parameters, rel=1e-5)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"start": {"c": 1}}, "each key of start must be one of a, b, lambda"),
        ({"start": {"a": -1}}, r"must be in \(0, inf\)"),
        ({"bounds": {"b": (3, 2)}}, "lower < upper"),
        ({"bounds": {"b": 3}}, r"must be \(lower, upper\)"),
        ({"method": "joint"}, "method must be one of mle, lse, wlse, mps"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        MarginModel().fit(ROUNDED, **options)


@pytest.mark.parametrize("method", MARGIN_METHODS)
def test_draws_that_underflow_are_kept_and_fitted(method):
    truth = ModifiedWeibull(0.012, 1e-5, 7)
    t = truth.quantile_at(np.log(Stream(1).uniforms(0, 100, 95)))
    assert (np.exp(t) == 0).any()
    sample = complete_sample(x=t)
    model = margin_model(ModifiedWeibull, sample.take([0]))
    start = np.repeat(model.parts["x"].point(truth), 100, axis=0)
    found = fit_margins(model, sample, method, start)
    assert found.converged.all()
    assert np.median(model.parameters(found.point)[:, 2]) == pytest.approx(7, rel=0.1)


def test_a_margin_with_one_parameter_needs_no_two_different_values():
    fit = MarginModel("exponential").fit([3.0, 3.0, 3.0, ">3"])
    assert fit.parameters["scale"] == pytest.approx(12 / 3)
