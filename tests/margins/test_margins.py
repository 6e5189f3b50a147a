import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special, stats

from stress_strength import (
    Gamma,
    InputError,
    Lognormal,
    Margin,
    MarginModel,
    ModifiedWeibull,
    Normal,
    Pair,
    Range,
    Weibull,
)
from stress_strength.margins import find_margin, margin_families


class LogLogistic(Margin):
    """A user's margin, which states no more than it must."""

    name = "log-logistic"
    parameters = {"shape": Range(0, np.inf), "scale": Range(0, np.inf)}

    def cdf(self, x):
        return 1 / (1 + (x / self.scale) ** -self.shape)

    def log_density(self, x):
        odds = (x / self.scale) ** self.shape
        return np.log(self.shape * odds / x) - 2 * np.log1p(odds)


WITH_SCIPY = [
    (Weibull(a=2, b=1.5), stats.weibull_min(1.5, scale=2 ** (-1 / 1.5))),
    (Weibull(a=1e-20, b=4), stats.weibull_min(4, scale=1e5)),
    (ModifiedWeibull(a=2, b=0.5, lambda_=0), stats.weibull_min(0.5, scale=0.25)),
    (Lognormal(mu=1, sigma=2), stats.lognorm(2, scale=np.e)),
    (Normal(mu=-3, sigma=0.5), stats.norm(-3, 0.5)),
    (Gamma(shape=0.1, scale=3), stats.gamma(0.1, scale=3)),
    (Gamma(shape=500, scale=0.01), stats.gamma(500, scale=0.01)),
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
    truth, reference = LogLogistic(shape=4, scale=3000), stats.fisk(4, scale=3000)
    np.testing.assert_allclose(truth.quantile([0.01, 0.5, 0.99]), reference.ppf([0.01, 0.5, 0.99]))
    x = truth.sample(200, seed=1)
    shape, _, scale = stats.fisk.fit(x, 4, floc=0, scale=3000)
    fitted = MarginModel(LogLogistic).fit(x).parameters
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
