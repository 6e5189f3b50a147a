import numpy as np
import pytest
from scipy import optimize, stats

from stress_strength import (
    Clayton,
    FitError,
    Gaussian,
    Lognormal,
    ModifiedWeibull,
    Normal,
    Pair,
    PairModel,
    Weibull,
    fit_copula,
)
from stress_strength.inference.estimators import two_step
from stress_strength.inference.estimators.copula import distance_weights


@pytest.mark.parametrize(
    ("method", "one_step", "theta"),
    [
        ("mle", False, 0.50551),
        ("lse", False, 1.4519),
        ("lse", True, 1.4209),
        ("wlse", False, 1.2926),
        ("wlse", True, 1.2913),
        ("mps", False, 0.57987),
    ],
)
def test_theta_on_the_dams_is_a_separate_implementations(dams, method, one_step, theta):
    fit = PairModel().fit(dams.terkos, dams.omerli, method, one_step=one_step)
    assert fit.parameters["theta"] == pytest.approx(theta, abs=1e-4)


def test_the_dams_mle_and_its_full_sandwich(dams):
    fit = PairModel().fit(dams.terkos, dams.omerli)
    assert fit.parameters["strength.a"] == pytest.approx(0.98579, abs=1e-5)
    assert fit.reliability == pytest.approx(0.50427, abs=1e-5)
    assert fit.interval(kind="wald").length == pytest.approx(0.1438, abs=1e-4)
    assert Clayton.from_tau(fit.kendall_tau()).theta == pytest.approx(1.25912, abs=1e-5)


@pytest.mark.parametrize("method", ["mle", "lse", "wlse"])
def test_theta_alone_minimises_its_criterion(method):
    u, v = Clayton(2).sample(70, seed=1)
    ecdf = ((u <= u[:, None]) & (v <= v[:, None])).mean(axis=1)
    capped = np.minimum(ecdf, 70 / 71)
    weights = 1 / (capped * (1 - capped) + 1e-6) if method == "wlse" else 1

    def criterion(theta):
        total = u**-theta + v**-theta - 1
        if method == "mle":
            return -np.log((1 + theta) * (u * v) ** (-theta - 1) * total ** (-2 - 1 / theta)).sum()
        return np.sum(weights * (total ** (-1 / theta) - ecdf) ** 2)

    best = optimize.minimize_scalar(criterion, bounds=(0.01, 30), options={"xatol": 1e-9}).x
    assert fit_copula(u, v, Clayton, method).theta == pytest.approx(best, rel=1e-5)
    assert fit_copula(u, v, Clayton, method, start=4).theta == pytest.approx(best, rel=1e-5)
    limited = fit_copula(u, v, Clayton, method, bounds=(None, 0.5))
    assert (limited.theta, limited.on_bound) == (pytest.approx(0.5), True)

    tau = stats.kendalltau(u, v).statistic
    kendall = 2 * tau / (1 - tau)
    assert fit_copula(u, v, Clayton, "tau").theta == pytest.approx(kendall)
    if method != "mle":
        low, middle, high = (criterion(kendall + h) for h in (-1e-3, 0, 1e-3))
        step = 1e-3 * (high - low) / 2 / (high - 2 * middle + low)
        stepped = fit_copula(u, v, Clayton, method, one_step=True)
        assert stepped.theta == pytest.approx(kendall - step, rel=1e-5)


@pytest.mark.parametrize("method", ["mle", "joint"])
def test_the_bivariate_normal_has_a_closed_form(method):
    x, y = Pair(Normal(3, 1), Normal(1, 2), Gaussian(-0.6)).sample(50, seed=2)
    fit = PairModel(Normal, Normal, Gaussian).fit(x, y, method)
    expected = [x.mean(), x.std(), y.mean(), y.std(), np.corrcoef(x, y)[0, 1]]
    np.testing.assert_allclose(list(fit.parameters.values()), expected, rtol=1e-6)
    assert fit.reliability == pytest.approx(stats.norm.cdf(np.mean(x - y) / np.std(x - y)))
    law = stats.multivariate_normal([x.mean(), y.mean()], np.cov(x, y, ddof=0))
    assert fit.loglik == pytest.approx(law.logpdf(np.column_stack([x, y])).sum())


@pytest.mark.slow
def test_the_two_step_is_the_maximum_of_the_whole_likelihood():
    x, y = Pair(Weibull(1, 2), Weibull(2, 1), Clayton(3)).sample(40, seed=3)
    model = PairModel(Weibull, Weibull, Clayton)

    def loss(logs):
        first, second, copula = (
            Weibull(*np.exp(logs[:2])),
            Weibull(*np.exp(logs[2:4])),
            Clayton(np.exp(logs[4])),
        )
        tie = copula.log_density(first.cdf(x), second.cdf(y))
        return -np.sum(first.log_density(x) + second.log_density(y) + tie)

    best, fit = optimize.minimize(loss, np.log([1, 2, 2, 1, 3])), model.fit(x, y, "joint")
    assert fit.loglik == pytest.approx(-best.fun, abs=1e-6)
    assert fit.loglik > model.fit(x, y).loglik + 0.01


@pytest.mark.slow
@pytest.mark.parametrize("method", ["mle", "lse", "wlse", "mps", "joint"])
@pytest.mark.parametrize(
    "margins", [("modified-weibull",) * 2, ("weibull", "gamma"), ("lognormal", "normal")]
)
def test_no_unit_is_special(method, margins):
    x, y = Pair(ModifiedWeibull(0.75, 1.5, 0.6), Lognormal(-1, 0.5), Clayton(2)).sample(40, seed=4)
    fits = [PairModel(*margins).fit(unit * x, unit * y, method) for unit in (1, 1e-9, 4_552_000)]
    for fit in fits[1:]:
        assert fit.reliability == pytest.approx(fits[0].reliability, abs=1e-6)
        if fit.interval_kind:
            assert fit.interval() == pytest.approx(fits[0].interval(), abs=1e-4)


def test_values_that_differ_only_in_their_fifth_digit():
    x, y = Pair(Weibull(1, 1), Weibull(2, 1), Clayton(2)).sample(40, seed=5)
    wide = PairModel(Weibull, Weibull).fit(x, y)
    # A power of a Weibull is a Weibull, so R is the same.
    narrow = PairModel(Weibull, Weibull).fit(1e6 * x**1e-5, 1e6 * y**1e-5)
    assert narrow.reliability == pytest.approx(wide.reliability, abs=1e-6)
    assert narrow.interval() == pytest.approx(wide.interval(), abs=1e-3)
    assert np.isnan([narrow.parameters["stress.a"], *narrow.interval("stress.a")]).all()
    assert any("too small to print" in text for text in narrow.warnings)


@pytest.mark.parametrize("method", ["lse", "wlse"])
def test_rounding_does_not_pass_for_dependence(method):
    x, y = Pair(Normal(12, 2), Normal(10, 2), Gaussian(0.3)).sample(400, seed=6)
    model = PairModel(Normal, Normal, Gaussian)
    exact, rounded = (model.fit(*two, method) for two in [(x, y), (x.round(), y.round())])
    assert rounded.parameters["theta"] == pytest.approx(exact.parameters["theta"], abs=0.05)


def test_the_weight_of_a_joint_empirical_cdf_of_one_is_capped():
    weights = distance_weights(np.array([[0.25, 0.5, 0.75, 1.0]]), weighted=True)
    np.testing.assert_allclose(weights, [[16 / 3, 4, 16 / 3, 1 / (0.8 * 0.2)]], rtol=1e-4)


def test_a_joint_search_that_does_not_finish_is_no_fit(monkeypatch):
    x, y = Pair(Normal(12, 2), Normal(10, 2), Clayton(2)).sample(40, seed=1)
    search = two_step.maximise

    def unfinished(*given, **options):
        return search(*given, **options)._replace(converged=np.array([False]))

    monkeypatch.setattr(two_step, "maximise", unfinished)
    with pytest.raises(FitError, match="no optimum"):
        PairModel(Normal, Normal, Clayton).fit(x, y, "joint")
