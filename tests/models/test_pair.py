import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, stats

from stress_strength import Clayton, Gamma, InputError, ModifiedWeibull, Normal, Pair, Weibull

STRENGTH, STRESS = ModifiedWeibull(0.75, 1.5, 0.6), ModifiedWeibull(1.2, 0.5, 0.9)
# From the R package, for θ = 1 … 5
REFERENCE = [0.8805338417, 0.9209503549, 0.9428306655, 0.9561200317, 0.9648848567]


@pytest.mark.parametrize(("theta", "expected"), list(enumerate(REFERENCE, start=1)))
def test_reliability_is_the_r_packages(theta, expected):
    found = Pair(STRENGTH, STRESS, Clayton(theta)).reliability()
    assert found.value == pytest.approx(expected, abs=1e-10)
    assert found.value + found.failure_probability == pytest.approx(1)
    assert found.error < 1e-9


def test_monte_carlo_has_the_help_pages_standard_error():
    found = Pair(STRENGTH, STRESS, Clayton(1)).monte_carlo(50_000, seed=1)
    assert abs(found.value - REFERENCE[0]) < 4 * found.error
    values = [
        Pair(STRENGTH, STRESS, Clayton(1)).monte_carlo(500, seed).value for seed in range(200)
    ]
    assert np.std(values) == pytest.approx(10 * found.error, rel=0.2)


def test_samples_have_the_margins_the_dependence_and_the_reliability():
    x, y = Pair(STRENGTH, STRESS, Clayton(3)).sample(40_000, seed=2)
    assert min(stats.kstest(x, STRENGTH.cdf).pvalue, stats.kstest(y, STRESS.cdf).pvalue) > 0.001
    assert np.mean(x > y) == pytest.approx(REFERENCE[2], abs=0.005)
    # The copula joins the CDFs, so Clayton's dependence lies in the lower tail.
    both_low = np.mean((STRENGTH.cdf(x) < 0.1) & (STRESS.cdf(y) < 0.1))
    assert both_low == pytest.approx((2 * 0.1**-3 - 1) ** (-1 / 3), abs=0.005)


@pytest.mark.slow
@settings(derandomize=True, max_examples=50, deadline=None)
@given(st.floats(-10, 10), st.floats(0.05, 50))
def test_independent_weibulls_of_one_shape_have_a_closed_form(log_ratio, shape):
    ratio = 10**log_ratio
    found = Pair(Weibull(ratio, shape), Weibull(1, shape)).reliability()
    assert found.value == pytest.approx(1 / (1 + ratio), rel=1e-6)
    assert found.failure_probability == pytest.approx(ratio / (1 + ratio), rel=1e-6)


@settings(derandomize=True, max_examples=30, deadline=None)
@given(st.floats(0.05, 8), st.floats(0, 8), st.floats(0, 98))
def test_swapping_the_two_gives_the_complement(b, rate, theta):
    other, copula = ModifiedWeibull(0.3, b, rate), Clayton(theta)
    forth, back = (
        Pair(*two, copula).reliability() for two in [(STRENGTH, other), (other, STRENGTH)]
    )
    assert forth.value == pytest.approx(back.failure_probability, abs=1e-8)


def test_a_positive_margin_against_one_on_the_whole_line():
    expected = integrate.quad(lambda x: stats.gamma.pdf(x, 2) * stats.norm.cdf(x, 1, 3), 0, 60)[0]
    assert Pair(Gamma(2, 1), Normal(1, 3)).reliability().value == pytest.approx(expected, abs=1e-9)
    assert Pair(Normal(1, 3), Gamma(2, 1)).reliability().value == pytest.approx(1 - expected)


def test_two_zeros_are_a_failure():
    margin, mass = ModifiedWeibull(0.5, 0, 2), 1 - np.exp(-0.5)
    assert Pair(margin, margin).reliability().value == pytest.approx((1 - mass**2) / 2, abs=1e-8)


def test_a_family_without_its_parameters_is_refused():
    with pytest.raises(InputError, match="copula must be a copula with its parameters"):
        Pair(STRENGTH, STRESS, Clayton)
