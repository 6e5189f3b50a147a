"""R and 1 − R under every family, against a closed form and against SciPy's quadrature."""

from itertools import product

import numpy as np
import pytest
from scipy.integrate import fixed_quad, simpson
from scipy.special import log_ndtr, ndtri
from scipy.stats import binom, norm

from stress_strength.copulas import Clayton, Frank, Gaussian, Gumbel, copula_families
from stress_strength.margins import Lognormal, Normal
from stress_strength.models.pair import Pair
from stress_strength.models.system import System

FAMILIES = [f.rotated(d) for f in copula_families().values() for d in (0, 90, 180, 270)]
# The stress's mean and standard deviation, beside a standard normal strength.
STRESSES = [(-0.02, 1), (-0.7, 1.4), (0.4, 1e-3), (-300, 1e3)]
RARE_STRESSES = [(-6.2, 0.01), (-8.8, 1), (-12, 1), (-3, 1.4), (-620, 100)]


def failure_by_scipy(copula, mean, spread):
    """∫ P(Y ≥ x | X = x) φ(x) dx, on panels that are narrow on the scales of both margins."""
    scores = np.linspace(-9, 9, 1201)
    edges = np.unique(np.clip([*scores, *(mean + spread * scores)], -9, 9))
    left, width = edges[:-1, None], np.diff(edges)[:, None]

    def integrand(share):
        x = left + width * share
        log_holds = copula.log_conditional_at(log_ndtr(x), log_ndtr((x - mean) / spread))
        return -np.expm1(log_holds) * norm.pdf(x) * width

    return fixed_quad(integrand, 0, 1, n=6)[0].sum()


def assert_reliable(copula, reference):
    for stress in [*STRESSES, *RARE_STRESSES]:
        failure = failure_by_scipy(reference, *stress)
        result = Pair(Normal(0, 1), Normal(*stress), copula).reliability()
        assert result.value == pytest.approx(1 - failure, abs=1e-6), (copula, stress)
        close = pytest.approx(failure, rel=5e-4, abs=5e-14)
        assert result.failure_probability == close, (copula, stress)


@pytest.mark.slow
@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family.name)
def test_every_family_over_its_range(family):
    taus = np.unique(np.clip([-0.98, -0.5, 0, 1e-12, 0.5, 0.98], *family.tau_range()))
    for member in map(family.from_tau, taus):
        assert_reliable(member, member)


def in_long_doubles(*values):
    return pytest.param(*values, marks=pytest.mark.long_double)


@pytest.mark.slow
@pytest.mark.parametrize("degrees", [0, 90, 180, 270])
@pytest.mark.parametrize(
    ("name", "exact", "theta"),
    [
        *product(["plain-clayton"], [Clayton], [0, 1e-12, 4e-5, 1e-3, 2]),
        *product(["plain-gumbel"], [Gumbel], [1, 1.001, 2]),
        in_long_doubles("plain-clayton", Clayton, 98),
        in_long_doubles("plain-gumbel", Gumbel, 50),
        in_long_doubles("plain-gumbel", Gumbel, 100),
    ],
)
def test_family_that_states_only_cdf_and_density(user_families, name, exact, theta, degrees):
    copulas = user_families[name].rotated(degrees)(theta), exact.rotated(degrees)(theta)
    assert_reliable(*copulas)
    assert_system_reliable(*copulas)


@pytest.mark.parametrize("theta", [-60, -3, 0, 1e-9, 3, in_long_doubles(12), in_long_doubles(20)])
def test_formula_that_cancels(user_families, theta):
    assert_reliable(user_families["plain-frank"](theta), Frank(theta))


@pytest.mark.parametrize("margin", [Normal, Lognormal])
@pytest.mark.parametrize("rho", [-0.99951, -0.5, 0, 1e-12, 0.7, 0.99951])
def test_gaussian_closed_form(margin, rho):
    for spread, failure in product([1e-3, 0.9, 1, 1e3], [0.9, 0.3, 1e-3, 1e-7, 1e-10]):
        gap = -ndtri(failure) * np.sqrt(1 + spread**2 - 2 * rho * spread)
        result = Pair(margin(gap, 1), margin(0, spread), Gaussian(rho)).reliability()
        assert result.value == pytest.approx(1 - failure, abs=1e-9)
        assert result.failure_probability == pytest.approx(failure, rel=1e-6, abs=0)


def system_failure_by_scipy(copula, mean, spread):
    """1 − R(2, 4) for elements N(0, 1) and N(0.1, 1), by Simpson's rule over the stress."""
    scores = np.linspace(-9, 9, 8001)
    stress = mean + spread * scores
    fails = -np.expm1(copula.log_cdf_at(log_ndtr(-stress), log_ndtr(0.1 - stress)))
    return simpson(binom.sf(2, 4, fails) * norm.pdf(scores), x=scores)


def assert_system_reliable(copula, reference):
    for stress in (-0.5, 1), (0, 1e-3), (-3.6, 0.2), (-9, 1), (-120, 20):
        failure = system_failure_by_scipy(reference, *stress)
        result = System(Normal(0, 1), Normal(0.1, 1), Normal(*stress), copula, 2, 4).reliability()
        assert result.value == pytest.approx(1 - failure, abs=1e-6), (copula, stress)
        assert result.failure_probability == pytest.approx(failure, rel=5e-4, abs=0), (
            copula,
            stress,
        )


@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family.name)
def test_system_under_every_family(family):
    for member in map(family.from_tau, np.unique(np.clip([-0.98, 0, 0.98], *family.tau_range()))):
        assert_system_reliable(member, member)
