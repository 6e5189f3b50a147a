"""Every margin, and the copulas with two parameters, under each kind of censoring."""

import numpy as np
import pytest
from scipy import optimize, stats

import stress_strength as ss

# Each family's counterpart in SciPy, from its parameters in order.
IN_SCIPY = {
    "exponential": lambda scale: stats.expon(scale=scale),
    "log-logistic": lambda shape, scale: stats.fisk(shape, scale=scale),
    "largest-extreme-value": stats.gumbel_r,
    "weibull3": lambda shape, scale, threshold: stats.weibull_min(shape, threshold, scale),
    "scipy:invgauss": lambda mu, scale: stats.invgauss(mu, scale=scale),
    "scipy:uniform": lambda scale: stats.uniform(0, scale),
    "GenExp": lambda alpha, rate: stats.exponweib(alpha, 1, scale=1 / rate),
}
X = ss.Weibull3(2.5, 100, 50).sample(80, seed=1)
ENDS = {
    "right": (np.minimum(X, 160), np.where(X > 160, np.inf, X)),
    "left": (np.where(X < 100, -np.inf, X), np.maximum(X, 100)),
    "interval": (X // 20 * 20, X // 20 * 20 + 20),
    # Some units are withdrawn before any could have failed.
    "early": (np.r_[X, 5, 10], np.r_[X, np.inf, np.inf]),
}


@pytest.mark.parametrize("name", IN_SCIPY)
@pytest.mark.parametrize("kind", ENDS)
def test_a_fit_is_the_maximum_of_scipys_likelihood(own, name, kind):
    lower, upper = ENDS[kind]
    exact = lower == upper

    def loglik(values):
        known = IN_SCIPY[name](*values)
        chances = known.cdf(upper[~exact]) - known.cdf(lower[~exact])
        with np.errstate(divide="ignore"):
            return known.logpdf(lower[exact]).sum() + np.log(chances).sum()

    fit = ss.MarginModel(getattr(own, name, name)).fit(ss.Censored(lower, upper))
    found = np.array(list(fit.parameters.values()))
    assert fit.loglik == pytest.approx(loglik(found * (1 + 1e-12)), abs=1e-6)
    better = optimize.minimize(
        lambda factors: -loglik(found * factors), np.full(len(found), 1.01), method="Nelder-Mead"
    )
    assert fit.loglik > -better.fun - 1e-5


@pytest.mark.slow
def test_an_unbounded_censored_likelihood_does_not_advise_mps():
    x = ss.Weibull3(0.6, 100, 400).sample(40, seed=1)
    censored = ss.Censored(np.r_[x, 300, 450], np.r_[x, np.inf, np.inf])
    with pytest.raises(ss.FitError, match=r"no interior maximum.*cannot fit these data"):
        ss.MarginModel("weibull3").fit(censored)


@pytest.mark.slow
@pytest.mark.parametrize("copula", [ss.Student(0.6, 3), ss.BB1(0.7, 1.5)], ids=repr)
def test_a_censored_pair_with_two_parameters_in_its_copula(copula):
    x, y = ss.Pair(ss.Normal(5, 1), ss.Normal(4, 1), copula).sample(150, seed=1)
    x, y, high_x, high_y = np.minimum(x, 5.5), np.minimum(y, 5), x > 5.5, y > 5
    data = (ss.Censored(z, np.where(high, np.inf, z)) for z, high in ((x, high_x), (y, high_y)))
    fit = ss.PairModel("normal", "normal", type(copula)).fit(*data, "joint")

    def loglik(values):
        """From the copula's CDF alone, by differences in each variable that was seen exactly."""
        first, second, member = (
            stats.norm(*values[:2]),
            stats.norm(*values[2:4]),
            type(copula)(*values[4:]),
        )
        (a, b), (c, d) = (
            (margin.cdf(np.where(high, z, z - 1e-3)), margin.cdf(np.where(high, np.inf, z + 1e-3)))
            for margin, z, high in ((first, x, high_x), (second, y, high_y))
        )
        mass = member.cdf(b, d) - member.cdf(a, d) - member.cdf(b, c) + member.cdf(a, c)
        return np.log(mass).sum() - np.log(2e-3) * (np.sum(~high_x) + np.sum(~high_y))

    found = np.array(list(fit.parameters.values()))
    assert fit.loglik == pytest.approx(loglik(found), abs=0.01)
    for move in 0.03 * np.vstack([np.diag(found), -np.diag(found)]):
        assert loglik(found + move) < loglik(found)
    for kind in fit.interval_kinds:
        assert fit.interval(kind=kind).lower < fit.reliability < fit.interval(kind=kind).upper
