"""Posteriors against closed forms, quadrature in plain SciPy, and published Metropolis runs."""

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from stress_strength import (
    Censored,
    Clayton,
    Gamma,
    MarginModel,
    Normal,
    Pair,
    PairModel,
    SystemModel,
    Weibull,
)
from stress_strength.examples import example_path

X = np.array([512.0, 468, 530, 475, 551, 489, 505, 540])


def assert_follows(posterior, draws, cdf):
    """Kolmogorov's distance, at a level of 0.1% for the effective size."""
    assert stats.kstest(draws, cdf).statistic < 1.95 / np.sqrt(posterior.effective_size)


def marginal_cdf(grid, log_density, axis):
    mass = np.exp(log_density - log_density.max()).sum(axis=axis)
    return lambda x: np.interp(x, grid, (mass.cumsum() - mass / 2) / mass.sum())


@pytest.mark.parametrize("size", [3, 8])
def test_the_reference_prior_gives_a_normal_sample_student_and_chi_square(size):
    x = X[:size]
    posterior = MarginModel("normal").fit(x).posterior(seed=1)
    assert_follows(posterior, posterior.draws["mu"], stats.t(size - 1, x.mean(), stats.sem(x)).cdf)
    pivot = (size - 1) * x.var(ddof=1) / posterior.draws["sigma"] ** 2
    assert_follows(posterior, pivot, stats.chi2(size - 1).cdf)


def test_the_lower_bound_under_a_fixed_load_is_the_noncentral_ts():
    fit = PairModel("normal").fit(X, known_stress=430)
    t = (X.mean() - 430) / stats.sem(X)
    centrality = optimize.brentq(lambda c: stats.nct.cdf(t, 7, c) - 0.95, 0, 30)
    exact, posterior = stats.norm.cdf(centrality / np.sqrt(8)), fit.posterior(draws=40000, seed=1)
    assert posterior.probability(exact) == pytest.approx(0.95, abs=0.004)
    assert posterior.lower_bound() == pytest.approx(exact, abs=0.004)


def test_gamma_priors_on_two_censored_rates_are_conjugate():
    """With the shape known, each a is gamma, and R = a₂ / (a₁ + a₂) follows from an F ratio."""
    x, y = Weibull(a=1, b=2).sample(12, 1), Weibull(a=4, b=2).sample(9, 2)
    strength = Censored(np.minimum(x, 1.1), np.where(x > 1.1, np.inf, x))
    fit = PairModel("weibull", "weibull").fit(strength, y, unpaired=True, fix={"shape": 2})
    posterior = fit.posterior({"strength.a": Gamma(2, 0.5), "stress.a": stats.gamma(3)}, seed=1)
    shapes = 2 + (x <= 1.1).sum(), 3 + 9
    rates = 2 + (np.minimum(x, 1.1) ** 2).sum(), 1 + (y**2).sum()
    first = stats.gamma(shapes[0], scale=1 / rates[0])
    assert_follows(posterior, posterior.draws["strength.a"], first.cdf)
    ratio = stats.betaprime(shapes[1], shapes[0], scale=rates[0] / rates[1])
    assert_follows(posterior, posterior.draws["reliability"], lambda r: ratio.cdf(r / (1 - r)))
    # For a gamma posterior the estimates under LINEX and entropy loss have closed forms.
    linex = shapes[0] / 2 * np.log1p(2 / rates[0])
    assert posterior.estimate("strength.a", "linex", 2) == pytest.approx(linex, rel=0.02)
    entropy = (shapes[0] - 1) / rates[0]
    assert posterior.estimate("strength.a", "entropy", 1) == pytest.approx(entropy, rel=0.025)
    assert posterior.estimate("strength.a", "absolute") == pytest.approx(first.median(), rel=0.025)


def test_a_normal_prior_on_a_mean_is_conjugate_even_far_from_the_data():
    fit = MarginModel("normal").fit(X, fix={"sigma": 30})
    posterior = fit.posterior({"mu": Normal(300, 2)}, seed=1)
    precision = 1 / 4 + 8 / 900
    exact = stats.norm((300 / 4 + X.sum() / 900) / precision, precision**-0.5)
    assert_follows(posterior, posterior.draws["mu"], exact.cdf)


def test_a_truncated_exponential_forgets_its_entry():
    fit = MarginModel("exponential").fit(pd.DataFrame({"life": X, "entry": 450.0}))
    posterior = fit.posterior({"scale": stats.invgamma(3, scale=100)}, seed=1)
    exact = stats.invgamma(3 + 8, scale=100 + (X - 450).sum())
    assert_follows(posterior, posterior.draws["scale"], exact.cdf)


@pytest.mark.parametrize(
    ("prior", "log_prior"),
    [
        ({}, lambda shape, scale: -np.log(shape * scale)),
        (
            {"shape": stats.uniform(5, 10), "scale": stats.norm(500, 15)},
            lambda shape, scale: stats.uniform(5, 10).logpdf(shape) - ((scale - 500) / 15) ** 2 / 2,
        ),
    ],
)
def test_a_weibulls_shape_and_scale_agree_with_a_grid(prior, log_prior):
    shape, scale = np.linspace(1, 60, 1181)[:, None], np.linspace(430, 640, 300)
    density = sum(stats.weibull_min.logpdf(x, shape, scale=scale) for x in X)
    density = density + log_prior(shape, scale)
    posterior = MarginModel("weibull").fit(X).posterior(prior, seed=1)
    assert_follows(posterior, posterior.draws["b"], marginal_cdf(shape[:, 0], density, 1))
    assert_follows(posterior, posterior.derived_draws["scale"], marginal_cdf(scale, density, 0))


def test_a_gammas_default_prior_is_the_one_that_it_prints():
    x = Gamma(3, 2).sample(12, 1)
    shape, scale = np.geomspace(0.2, 40, 400)[:, None], np.geomspace(0.1, 60, 400)
    density = sum(stats.gamma.logpdf(each, shape, scale=scale) for each in x)
    density = density + stats.norm(0, 3).logpdf(np.log(shape))
    posterior = MarginModel("gamma").fit(x).posterior(seed=1)
    assert posterior.prior["shape"] == "lognormal:mu=0,sigma=3"
    assert_follows(posterior, posterior.draws["scale"], marginal_cdf(scale, density, 0))


def test_a_modified_weibull_under_stated_priors_agrees_with_plain_importance_sampling():
    x = Weibull(a=1, b=2).sample(10, 1)
    priors = {"a": stats.gamma(2, scale=0.5), "b": stats.gamma(2), "lambda": stats.expon()}
    a, b, rate = (each.rvs((200_000, 1), random_state=i) for i, each in enumerate(priors.values()))
    hazard = a * x**b * np.exp(rate * x)
    weights = np.exp((np.log(hazard * (b / x + rate)) - hazard).sum(axis=1))
    posterior = MarginModel("modified-weibull").fit(x).posterior(priors, seed=1)
    for name, values in zip(priors, (a, b, rate), strict=True):
        error = posterior.draws[name].std() / np.sqrt(posterior.effective_size)
        expected = np.average(values[:, 0], weights=weights)
        assert posterior.estimate(name) == pytest.approx(expected, abs=4 * error)


@pytest.mark.parametrize(
    ("true", "prior", "log_prior"),
    [
        (2, {}, lambda theta: -2 * np.log(theta + 2)),
        # A fit stops at 100, and the posterior must not.
        (150, {"theta": Gamma(2, 100)}, stats.gamma(2, scale=100).logpdf),
    ],
)
def test_claytons_theta_agrees_with_a_grid(true, prior, log_prior):
    x, y = Pair(Normal(1, 1), Normal(0, 1), Clayton(true)).sample(15, 1)
    held = {"strength.mu": 1, "stress.mu": 0, "sigma": 1}
    posterior = PairModel("normal", "normal").fit(x, y, fix=held).posterior(prior, seed=1)
    theta, (u, v) = np.linspace(1e-3, 4 * true + 4, 4000)[:, None], stats.norm.logcdf([x - 1, y])
    both = np.logaddexp(-theta * u, -theta * v)
    density = np.log1p(theta) - (1 + theta) * (u + v)
    density -= (2 + 1 / theta) * (both + np.log1p(-np.exp(-both)))
    density = density.sum(axis=1, keepdims=True) + log_prior(theta)
    assert_follows(posterior, posterior.draws["theta"], marginal_cdf(theta[:, 0], density, 1))


@pytest.mark.slow
def test_shastas_minima_agree_with_long_metropolis_runs():
    fit = SystemModel(2).fit(pd.read_csv(example_path("shasta")), minima_only=True, rivals=False)
    prior = dict.fromkeys(["lambda1", "lambda2", "lambda3"], Gamma(2, 4))
    prior |= {"alpha": Gamma(4, 1), "theta": Gamma(2, 2)}
    posterior = fit.posterior(prior, draws=10000, seed=1)
    assert posterior.estimate() == pytest.approx(0.521, abs=0.005)
    assert posterior.draws["reliability"].std() == pytest.approx(0.122, abs=0.004)
    assert posterior.interval(kind="equal-tailed") == pytest.approx((0.28, 0.751), abs=0.012)
    assert posterior.interval() == pytest.approx((0.284, 0.753), abs=0.02)
    assert posterior.lower_bound() == pytest.approx(0.32, abs=0.012)
    assert posterior.probability(0.5) == pytest.approx(0.57, abs=0.02)
    assert posterior.estimate(loss="linex", a=2) == pytest.approx(0.506, abs=0.005)
    means = {"lambda1": 7.6, "lambda2": 7.6, "lambda3": 6.86, "alpha": 4.62, "theta": 3.8}
    assert {name: posterior.estimate(name) for name in means} == pytest.approx(means, rel=0.03)
    assert {each.subject for each in posterior.warnings} & {"theta", "alpha", None} == {"theta"}
