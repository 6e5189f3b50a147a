"""X is Kumaraswamy(a, b) just when Xᵃ is beta(1, b), which SciPy has."""

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from stress_strength import MarginModel
from stress_strength.margins import Kumaraswamy

MEMBERS = [(2, 3), (0.3, 0.4), (0.5, 40), (30, 0.7), (12, 1e24)]


@pytest.mark.parametrize(("a", "b"), MEMBERS[:4])
def test_it_is_a_root_of_a_beta_variable(a, b):
    margin, power, p = Kumaraswamy(a, b), stats.beta(1, b), np.array([1e-30, 1e-5, 0.3, 0.9])
    x = power.ppf(p) ** (1 / a)
    np.testing.assert_allclose(margin.cdf(x), p, rtol=1e-10)
    np.testing.assert_allclose(margin.quantile(p), x, rtol=1e-10)
    np.testing.assert_allclose(margin.pdf(x), power.pdf(x**a) * a * x ** (a - 1), rtol=1e-10)


def test_both_tails_keep_their_digits():
    margin, gap = Kumaraswamy(3.3, 7), 2.0**-50
    assert margin.log_survival(1 - gap) == pytest.approx(7 * np.log(3.3 * gap), rel=1e-13)
    assert margin.log_cdf(1e-200) == pytest.approx(np.log(7) + 3.3 * np.log(1e-200), rel=1e-13)
    eta = np.array([-2000, -40, 0, 5, 8])
    assert margin.log_cumulative_hazard_at(margin.coordinate_at(eta)) == pytest.approx(eta)
    assert Kumaraswamy(2, 1).pdf([-1, 0, 1, 2]) == pytest.approx([0, 0, 2, 0])


@pytest.mark.parametrize(("a", "b"), MEMBERS)
def test_its_moments_are_integrals_of_its_quantiles(a, b):
    def moment(k):
        return integrate.quad(lambda p: (-np.expm1(np.log1p(-p) / b)) ** (k / a), 0, 1, epsabs=0)[0]

    expected = moment(1), np.sqrt(moment(2) - moment(1) ** 2)
    assert Kumaraswamy(a, b).moments() == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(("a", "b"), MEMBERS)
def test_a_fit_is_the_maximum_of_the_profile_likelihood(a, b):
    x = Kumaraswamy(a, b).sample(50, seed=1)

    def profile(a):
        rest = np.log1p(-(x**a))
        b = -1 / rest.mean()
        return -np.sum(np.log(a * b) + (a - 1) * np.log(x) + (b - 1) * rest)

    best = optimize.minimize_scalar(profile, bounds=(a / 5, a * 5))
    fit = MarginModel("kumaraswamy").fit(x)
    assert fit.loglik == pytest.approx(-best.fun, abs=1e-6)
    curvature = np.diff([profile(best.x * h) for h in (0.999, 1, 1.001)], 2)[0]
    assert fit.standard_errors()["a"] == pytest.approx(1e-3 * best.x / curvature**0.5, rel=0.02)
