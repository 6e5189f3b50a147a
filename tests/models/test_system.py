import numpy as np
import pytest
from scipy import integrate, special

from stress_strength import Clayton, Gumbel, InputError, Normal, System, Weibull


def system(rates, theta, s, k):
    return System(*(Weibull(rate, 3) for rate in rates), Clayton(theta), s, k)


@pytest.mark.parametrize(
    ("rates", "theta", "r13", "r24"),
    [
        ((7, 4, 4), 0, 0.446570, 0.308212),
        ((7, 4, 4), 1, 0.529921, 0.362738),
        ((7, 4, 4), 2, 0.558749, 0.390722),
        ((1, 2, 4), 0, 0.821978, 0.688462),
        ((1, 2, 4), 1, 0.862552, 0.735054),
        ((1, 2, 4), 2, 0.879243, 0.759562),
    ],
)
def test_equation_13_as_a_separate_implementation_gives_it(rates, theta, r13, r24):
    assert system(rates, theta, 1, 3).reliability().value == pytest.approx(r13, abs=5e-7)
    assert system(rates, theta, 2, 4).reliability().value == pytest.approx(r24, abs=5e-7)


@pytest.mark.parametrize(("s", "k"), [(1, 1), (1, 1000), (500, 1000), (1000, 1000), (13, 30)])
def test_independent_elements_have_a_closed_form_for_any_size(s, k):
    # The system fails if the stress exceeds the s-th largest of k exponentials, and
    # exp(−11 Z) for that one has a beta distribution.
    fails = np.exp(special.betaln(s + 4 / 11, k - s + 1) - special.betaln(s, k - s + 1))
    found = system((7, 4, 4), 5, s, k).ignoring_dependence().reliability()
    assert (found.value, found.failure_probability) == pytest.approx((1 - fails, fails), rel=1e-8)


def test_a_components_distribution_is_equations_11_and_12():
    z, known = np.array([0.05, 0.4, 0.8]), system((7, 4, 4), 2, 1, 1)
    first, second = np.exp(14 * z**3), np.exp(8 * z**3)
    total = first + second - 1
    np.testing.assert_allclose(known.component_cdf(z), 1 - total**-0.5)
    np.testing.assert_allclose(
        known.component_pdf(z), total**-1.5 * (7 * first + 4 * second) * 3 * z**2
    )


def test_the_density_of_minima_allows_for_a_copula_that_is_not_symmetric():
    known = System(Weibull(7, 3), Weibull(2, 1), Weibull(1, 1), Gumbel.rotated(90)(3), 1, 1)
    assert integrate.quad(known.component_pdf, 0, 0.4)[0] == pytest.approx(known.component_cdf(0.4))


def test_samples_hold_as_often_as_the_integral_says():
    known = system((7, 4, 4), 2, 2, 4)
    x1, x2, stress = known.sample(40_000, seed=1)
    held = (np.minimum(x1, x2) > stress[:, None]).sum(axis=1) >= 2
    assert held.mean() == pytest.approx(0.390722, abs=0.008)
    simulated = known.monte_carlo(20_000, seed=1)
    assert abs(simulated.value - 0.390722) < 4 * simulated.error


@pytest.mark.parametrize(
    ("s", "k", "message"),
    [
        (5, 4, "from 1 to 4"),
        (0, 4, "from 1 to 4"),
        (1, 1001, "k must be .* from 1 to 1000"),
        (1.5, 4, "whole number"),
    ],
)
def test_impossible_sizes_are_refused(s, k, message):
    with pytest.raises(InputError, match=message):
        system((1, 1, 1), 1, s, k)


def test_elements_must_share_their_range():
    with pytest.raises(InputError, match="both be positive"):
        System(Weibull(1, 1), Normal(1, 1), Weibull(1, 1), Clayton(1), 1, 1)
