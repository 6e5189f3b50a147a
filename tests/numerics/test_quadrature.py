import numpy as np
import pytest
from scipy import stats

from stress_strength.numerics.binomial import at_least
from stress_strength.numerics.quadrature import PRECISE, QUICK, mean_probability


@pytest.mark.parametrize("tolerance", [QUICK, PRECISE])
def test_powers_keep_their_relative_accuracy_in_both_tails(tolerance):
    powers = np.array([1e-10, 1e-3, 1, 50, 1e10])

    def integrand(owner, log_u, _):
        log_p = powers[owner, None] * log_u
        return np.exp(log_p), -np.expm1(log_p)

    found = mean_probability(integrand, len(powers), tolerance)
    np.testing.assert_allclose(found.value, 1 / (1 + powers), rtol=1e-6)
    np.testing.assert_allclose(found.complement, powers / (1 + powers), rtol=1e-6)
    assert (np.abs(found.value - 1 / (1 + powers)) <= found.error + 2e-16).all()


def test_a_step_is_found_wherever_it_lies():
    edges = np.r_[np.random.default_rng(1).random(200), 0.5, 1e-9]

    def integrand(owner, log_u, _):
        below = log_u < np.log(edges[owner, None])
        return below * 1.0, ~below * 1.0

    found = mean_probability(integrand, len(edges), PRECISE)
    np.testing.assert_allclose(found.value, edges, rtol=1e-7)


def test_noise_ends_the_refinement_with_an_honest_error():
    rng = np.random.default_rng(2)

    def integrand(owner, log_u, _):
        p = 0.3 + 1e-3 * rng.normal(size=(len(owner), log_u.shape[1]))
        return p, 1 - p

    found = mean_probability(integrand, 1, PRECISE)
    assert PRECISE < abs(found.value[0] - 0.3) < found.error[0]


@pytest.mark.parametrize(("s", "k"), [(1, 1), (1, 3), (2, 4), (24, 24), (7, 25), (900, 1000)])
def test_binomial_tail(s, k):
    p = np.array([0, 1e-9, 0.1, 0.5, 0.9, 1])
    np.testing.assert_allclose(at_least(s, k, p, 1 - p), stats.binom.sf(s - 1, k, p), rtol=1e-10)
