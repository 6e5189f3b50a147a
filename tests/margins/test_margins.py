import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special, stats

from stress_strength import (
    Exponential,
    Gamma,
    InputError,
    LargestExtremeValue,
    LogLogistic,
    Lognormal,
    Margin,
    MarginModel,
    ModifiedWeibull,
    Normal,
    Pair,
    Range,
    Weibull,
    Weibull3,
)
from stress_strength.margins import find_margin, margin_families


class OwnLogLogistic(Margin):
    """A user's margin, which states no more than it must."""

    name = "log-logistic"
    parameters = {"shape": Range(0, np.inf), "scale": Range(0, np.inf)}

    def cdf(self, x):
        return 1 / (1 + (x / self.scale) ** -self.shape)

    def log_density(self, x):
        odds = (x / self.scale) ** self.shape
        return np.log(self.shape * odds / x) - 2 * np.log1p(odds)


class Fisk(type(stats.fisk)):
    """SciPy's log-logistic, with an upper tail that is as accurate as its lower one."""

    def _sf(self, x, c):
        return self._cdf(1 / x, c)

    def _logsf(self, x, c):
        return -np.log1p(x**c)


WITH_SCIPY = [
    (Weibull(a=2, b=1.5), stats.weibull_min(1.5, scale=2 ** (-1 / 1.5))),
    (Weibull(a=1e-20, b=4), stats.weibull_min(4, scale=1e5)),
    (ModifiedWeibull(a=2, b=0.5, lambda_=0), stats.weibull_min(0.5, scale=0.25)),
    (Lognormal(mu=1, sigma=2), stats.lognorm(2, scale=np.e)),
    (Normal(mu=-3, sigma=0.5), stats.norm(-3, 0.5)),
    (Gamma(shape=0.1, scale=3), stats.gamma(0.1, scale=3)),
    (Gamma(shape=500, scale=0.01), stats.gamma(500, scale=0.01)),
    (Weibull(shape=50, scale=5e8), stats.weibull_min(50, scale=5e8)),
    (Weibull3(2.5, 100, -1e-3), stats.weibull_min(2.5, -1e-3, 100)),
    (Exponential(scale=30), stats.expon(scale=30)),
    (LogLogistic(shape=4, scale=7), Fisk(a=0)(4, scale=7)),
    (LargestExtremeValue(330, 40), stats.gumbel_r(330, 40)),
]


@pytest.mark.parametrize(("margin", "reference"), WITH_SCIPY, ids=[repr(m) for m, _ in WITH_SCIPY])
def test_every_function_agrees_with_scipy_into_the_tails(margin, reference):
    p = np.array([1e-14, 1e-5, 0.2, 0.5, 0.9])
    x = np.r_[reference.ppf(p), reference.isf([1e-5, 1e-30])]
    for ours, theirs in [
        (margin.pdf, reference.pdf),
        (margin.cdf, reference.cdf),
        (margin.survival, reference.sf),
        (margin.log_density, reference.logpdf),
        (
            margin.log_cdf,
            lambda x: np.where(x < x[3], reference.logcdf(x), np.log1p(-reference.sf(x))),
        ),
        (margin.log_survival, reference.logsf),
        (margin.hazard, lambda x: reference.pdf(x) / reference.sf(x)),
    ]:
        np.testing.assert_allclose(ours(x), theirs(x), rtol=1e-9, err_msg=ours.__name__)
    np.testing.assert_allclose(margin.quantile(p), x[:5], rtol=1e-9)
    np.testing.assert_array_equal(margin.quantile([0, 1]), reference.support())
    np.testing.assert_array_equal(margin.cdf([-np.inf, np.inf]), [0, 1])
    np.testing.assert_array_equal(margin.pdf([-np.inf, np.inf]), [0, 0])
    assert stats.kstest(margin.sample(2000, seed=1), reference.cdf).pvalue > 0.001


@pytest.mark.parametrize(("margin", "reference"), WITH_SCIPY, ids=[repr(m) for m, _ in WITH_SCIPY])
def test_derived_quantities_agree_with_scipy_alone_and_in_a_batch(margin, reference):
    expected = [reference.mean(), reference.std(), *reference.ppf([0.5, 0.1])]
    batch = margin.from_search(np.repeat(margin.to_search(), 2, axis=0))
    assert list(margin.derived()) == list(margin.derived_ranges())
    for name, value in zip(("mean", "sd", "median", "B10"), expected, strict=True):
        assert margin.derived()[name] == pytest.approx(value, rel=1e-8)
        assert batch.derived()[name] == pytest.approx(np.full((2, 1), value), rel=1e-8)
    assert Margin.moments(margin) == pytest.approx(expected[:2], rel=1e-3)


@pytest.mark.parametrize("values", [(0.75, 1.5, 0.6), (0.05, 1e-5, 4), (1, 0.1, 0), (1e-9, 9, 0.1)])
def test_the_modified_weibulls_moments_are_integrals_of_its_survival_function(values):
    margin, x = ModifiedWeibull(*values), np.exp(np.linspace(-30, 50, 200_001))
    first, second = (np.trapezoid(k * x**k * margin.survival(x), np.log(x)) for k in (1, 2))
    assert margin.moments() == pytest.approx((first, np.sqrt(second - first**2)), rel=1e-6)


@pytest.mark.parametrize("family", [LogLogistic, OwnLogLogistic])
@pytest.mark.parametrize("shape", [0.7, 1, 1.3, 2, 2.4])
def test_a_moment_that_does_not_exist_is_infinite(family, shape):
    mean, sd = family(shape=shape, scale=3).moments()
    reference = stats.fisk(shape, scale=3)
    assert mean == pytest.approx(reference.mean() if shape > 1 else np.inf, rel=1e-4)
    assert sd == pytest.approx(reference.std() if shape > 2 else np.inf, rel=1e-4)


@pytest.mark.parametrize("sigma", [3.2, 5])
def test_a_moment_that_the_quadrature_cannot_reach_is_nan(sigma):
    assert np.isnan(Margin.moments(Lognormal(0, sigma))[1])


def test_a_weibull_has_both_pairs_of_parameters():
    readable, printed = Weibull(shape=2, scale=4), Weibull(1 / 16, 2)
    for margin in readable, printed:
        assert (margin.a, margin.b, margin.shape, margin.scale) == pytest.approx((1 / 16, 2, 2, 4))
    assert repr(readable) == "Weibull(shape=2., scale=4.)"
    assert repr(printed) == "Weibull(a=0.0625, b=2.)"
    pascals = Pair(Weibull(shape=50, scale=5e8), Weibull(shape=50, scale=4.5e8))
    assert pascals.reliability().value == pytest.approx(1 / (1 + 0.9**50), rel=1e-9)


@pytest.mark.parametrize("shape", [0.5, 1, 3])
def test_below_a_threshold_nothing_is_nan(shape):
    margin, t = Weibull3(shape, 2, 5), np.array([-np.inf, 0, 5])
    assert (margin.log_density_at(t) == -np.inf).all()
    assert (margin.log_cumulative_hazard_at(t) == -np.inf).all()


@pytest.mark.parametrize("unit", [1e-6, 1, 1e8])
@pytest.mark.parametrize(
    ("family", "reference", "fixed"),
    [
        (Exponential, stats.expon(), {"floc": 0}),
        (LogLogistic, stats.fisk(9), {"floc": 0}),
        (LargestExtremeValue, stats.gumbel_r(8), {}),
        (Weibull3, stats.weibull_min(2.5, 4), {}),
    ],
)
def test_fits_are_as_likely_as_scipys_in_any_unit(family, reference, fixed, unit):
    x = reference.rvs(60, random_state=1)
    best = -reference.dist.nnlf(reference.dist.fit(x, **fixed), x)
    fit = MarginModel(family).fit(x * unit)
    assert fit.loglik + len(x) * np.log(unit) == pytest.approx(best, abs=1e-5)


@pytest.mark.parametrize(
    ("margin", "density"),
    [
        (Weibull(3, 0.5), np.inf),
        (Weibull(3, 1), 3),
        (Weibull(3, 2), 0),
        (Gamma(1, 2), 0.5),
        (Lognormal(0, 1), 0),
    ],
)
def test_at_and_below_zero(margin, density):
    np.testing.assert_allclose(margin.pdf([-1, 0]), [0, density])
    np.testing.assert_array_equal(margin.cdf([-1, 0]), [0, 0])


def test_modified_weibull_is_its_formula():
    a, b, rate, x = 0.75, 1.5, 0.6, np.array([1e-9, 0.3, 1, 4, 60])
    margin = ModifiedWeibull(a, b, rate)
    hazard = a * (b + rate * x) * x ** (b - 1) * np.exp(rate * x)
    cumulative = a * x**b * np.exp(rate * x)
    np.testing.assert_allclose(margin.cumulative_hazard(x), cumulative, rtol=1e-13)
    np.testing.assert_allclose(margin.hazard(x), hazard, rtol=1e-13)
    np.testing.assert_allclose(margin.pdf(x), hazard * np.exp(-cumulative), rtol=1e-12)


def test_modified_weibull_with_b_zero_has_mass_at_zero():
    margin, mass = ModifiedWeibull(a=0.5, b=0, lambda_=2), 1 - np.exp(-0.5)
    np.testing.assert_allclose(margin.cdf([-1, 0, 1]), [0, mass, 1 - np.exp(-0.5 * np.e**2)])
    np.testing.assert_allclose(margin.quantile([0, 0.3, 0.9]), [0, 0, np.log(np.log(10) / 0.5) / 2])


@pytest.mark.slow
@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.floats(-12, 6), st.floats(-5, 2), st.floats(-12, 2), st.floats(-30, 3.5))
def test_modified_weibull_quantile_inverts_the_hazard_where_x_underflows(log_a, b, rate, target):
    margin = ModifiedWeibull(np.exp(log_a), 10**b, 10**rate)
    t = margin.coordinate_at(np.array(target))
    assert margin.log_cumulative_hazard_at(t) == pytest.approx(target, abs=1e-9)


def test_gamma_beyond_the_range_of_a_float():
    margin = Gamma(3, 1)
    assert margin.log_survival(2000) == pytest.approx(-2000 + np.log(1 + 2000 + 2000**2 / 2))
    assert margin.log_cdf(1e-200) == pytest.approx(3 * np.log(1e-200) - special.gammaln(4))


def test_a_users_margin_needs_only_its_cdf_and_density():
    truth, reference = OwnLogLogistic(shape=4, scale=3000), stats.fisk(4, scale=3000)
    np.testing.assert_allclose(truth.quantile([0.01, 0.5, 0.99]), reference.ppf([0.01, 0.5, 0.99]))
    x = truth.sample(200, seed=1)
    shape, _, scale = stats.fisk.fit(x, 4, floc=0, scale=3000)
    fitted = MarginModel(OwnLogLogistic).fit(x).parameters
    assert fitted == pytest.approx({"shape": shape, "scale": scale}, rel=1e-4)
    assert Pair(truth, truth).reliability().value == pytest.approx(0.5, abs=1e-9)


def test_a_margin_in_a_users_file_is_found(tmp_path):
    file = tmp_path / "rayleigh.py"
    file.write_text(
        "from stress_strength import Weibull\nclass Mine(Weibull):\n    name = 'mine'\n"
    )
    assert set(margin_families([file])) - set(margin_families()) == {"mine"}
    assert find_margin("mine", [file]).name == "mine"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Weibull(a=0, b=1), r"a of weibull must be in \(0, inf\); got 0"),
        (lambda: ModifiedWeibull(1, 1, -1), r"lambda of modified-weibull must be in \[0, inf\)"),
        (lambda: ModifiedWeibull(1, 0, 0), "not both 0"),
        (lambda: Weibull(a=1, shape=2), r"takes a in .*; or shape in .*; got a, shape"),
        (lambda: Weibull(2, scale=2), "takes a in"),
        (lambda: Weibull(shape=2, scale=0), "scale of weibull must be in"),
        (lambda: Normal(np.nan, 1), "mu of normal must be in"),
        (lambda: Gamma(shape=1, rate=1), r"takes shape in \(0, inf\), scale in"),
        (lambda: Weibull(1, 1).quantile(1.5), r"p must be in \[0, 1\]"),
        (lambda: Weibull(1, 1).cdf(np.nan), "x must be in"),
        (lambda: Weibull(1, 1).sample(0), "n must be a whole number of at least 1"),
        (lambda: find_margin("weibul"), "gamma.*lognormal.*modified-weibull.*normal.*weibull"),
    ],
)
def test_bad_input_names_the_argument_and_its_range(call, message):
    with pytest.raises(InputError, match=message):
        call()
