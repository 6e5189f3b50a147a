"""The numerical defaults, against closed forms that the same families have."""

import numpy as np
import pytest

from stress_strength.copulas import Clayton, Copula, Gumbel
from stress_strength.errors import InputError
from stress_strength.families import Range

pytestmark = pytest.mark.filterwarnings("error")

TWINS = [
    *(("plain-clayton", Clayton, theta) for theta in (0, 1e-12, 4e-5, 2e-4, 2e-3, 0.5, 5)),
    *(("plain-gumbel", Gumbel, theta) for theta in (1, 1 + 1e-9, 1.5, 5)),
    pytest.param("plain-clayton", Clayton, 98, marks=pytest.mark.long_double),
    pytest.param("plain-gumbel", Gumbel, 50, marks=pytest.mark.long_double),
]
twins = pytest.mark.parametrize(("name", "exact", "theta"), TWINS)


def grid(*levels):
    logs = np.concatenate([np.log(levels), np.log1p(-np.array(levels))])
    return [side.ravel() for side in np.meshgrid(logs, logs)]


@twins
def test_conditional_and_its_inverse(user_families, name, exact, theta):
    plain, exact = user_families[name](theta), exact(theta)
    u, w = np.exp(grid(1e-4, 0.02, 0.3, 0.49))
    v = exact.conditional_quantile(w, u)
    # A difference loses digits as u nears 1, but so slowly that this averages to 3e-7 over u.
    allowed = 1e-7 / (1 - u) ** (2 / 3)
    np.testing.assert_array_less(np.abs(plain.conditional_cdf(v, u) - w), allowed)
    np.testing.assert_array_less(np.abs(plain.conditional_quantile(w, u) - v), allowed)
    np.testing.assert_allclose(plain.log_density(u, v), exact.log_density(u, v), atol=1e-4)


@twins
def test_both_tails_of_the_conditional_keep_three_digits(user_families, name, exact, theta):
    plain, exact = user_families[name](theta), exact(theta)
    log_u, log_w = grid(1e-11, 1e-8, 1e-5, 1e-2, 0.4)
    log_v = exact.log_conditional_quantile_at(log_u, log_w)
    held = (log_v < -1e-12) & (log_u < -1e-4)
    computed = plain.log_conditional_at(log_u[held], log_v[held])
    np.testing.assert_allclose(np.exp(computed), np.exp(log_w[held]), rtol=1e-3)
    np.testing.assert_allclose(np.expm1(computed), np.expm1(log_w[held]), rtol=1e-3)


@twins
def test_both_tails_of_the_cdf(user_families, name, exact, theta):
    logs = grid(1e-17, 1e-9, 1e-3, 0.4)
    computed = user_families[name](theta).log_cdf_at(*logs)
    np.testing.assert_allclose(computed, exact(theta).log_cdf_at(*logs), rtol=1e-3)


@twins
def test_tau_both_ways(user_families, name, exact, theta):
    tau = exact(theta).tau()
    assert user_families[name](theta).tau() == pytest.approx(tau, abs=1e-6)
    assert exact(user_families[name].from_tau(tau).theta).tau() == pytest.approx(tau, abs=1e-5)


@pytest.mark.parametrize("theta", [0.01, 0.5, 1.0003, 3, 100])
def test_tails_of_a_formula_that_cancels_near_zero(user_families, theta):
    # Within 1e-10 of an edge the density is constant, and Plackett's is simple on the edge.
    u = np.array([1e-9, 1e-4, 0.3, 0.9, 1 - 1e-9])
    copula = user_families["plain-plackett"](theta)
    lower = np.exp(copula.log_conditional_at(np.log(u), np.log(1e-10)))
    upper = -copula.log_conditional_at(np.log1p(-u), -1e-10)
    np.testing.assert_allclose(
        [lower, upper], [1e-10 * theta / (1 + (theta - 1) * u) ** 2] * 2, 1e-4
    )


def test_tau_range_of_ali_mikhail_haq(user_families):
    expected = (5 - 8 * np.log(2)) / 3, 1 / 3
    assert user_families["amh"].tau_range() == pytest.approx(expected, abs=2e-6)


def test_independence_is_found(user_families):
    found = {name: family.independence() for name, family in user_families.items()}
    assert found.pop("plain-frank") == 0
    assert found == {
        "amh": 0,
        "plain-clayton": 0,
        "plain-gumbel": 1,
        "plain-plackett": 1,
        "lopsided": 0,
    }


def morgenstern(valid, weight):
    class Morgenstern(Copula):
        name = "morgenstern"
        parameters = {"theta": valid}

        def cdf(self, u, v):
            return u * v * (1 + weight(self.theta) * (1 - u) * (1 - v))

        def log_density(self, u, v):
            return np.log1p(weight(self.theta) * (1 - 2 * u) * (1 - 2 * v))

    return Morgenstern


def test_independence_at_an_odd_value_or_nowhere():
    shifted = morgenstern(Range(2, 3), lambda theta: 2.3 - theta)
    assert shifted.independence() == pytest.approx(2.3)
    assert shifted.from_tau(-0.1).theta == pytest.approx(2.75, abs=1e-3)
    assert morgenstern(Range(0.5, 1), lambda theta: theta).independence() is None


@pytest.mark.parametrize(
    ("valid", "box"),
    [
        (Range(), (-100, 100)),
        (Range(0), (1e-6, 100)),
        (Range(200, closed="lower"), (200, 300)),
        (Range(upper=0), (-100, -1e-6)),
        (Range(-1, 1), (-1 + 1e-6, 1 - 1e-6)),
    ],
)
def test_search_box_is_finite_and_closed(valid, box):
    family = morgenstern(valid, np.tanh)
    assert family.search_range("theta") == box
    assert np.isfinite(family.search_bounds()).all()


def test_stated_conditional_and_inverse_are_used_and_guarded():
    calls = []

    class Quick(morgenstern(Range(-1, 1), lambda theta: theta)):
        def cdf(self, u, v):
            return super().cdf(u, v)

        def conditional_cdf(self, v, given):
            calls.append("conditional")
            return v + self.theta * (1 - 2 * given) * v * (1 - v)

        def conditional_quantile(self, probability, given):
            calls.append("quantile")
            tilt = self.theta * (1 - 2 * given)
            return 2 * probability / (1 + tilt + np.sqrt((1 + tilt) ** 2 - 4 * tilt * probability))

    copula = Quick(0.5)
    assert copula.cdf(0.5, 0.5) == pytest.approx(0.28125)
    log_w = copula.log_conditional_at(np.log(0.25), np.log(0.5))
    assert np.exp(log_w) == pytest.approx(0.5625, abs=1e-15)
    assert np.exp(copula.log_conditional_quantile_at(np.log(0.25), log_w)) == pytest.approx(0.5)
    assert calls == ["conditional", "quantile"]
    with pytest.raises(InputError, match=r"given must be in \[0, 1\]"):
        copula.conditional_cdf(0.5, given=2)


def test_a_formula_that_cannot_take_arrays_is_named():
    family = morgenstern(Range(-1, 1), lambda theta: theta if theta > 0 else 0)
    with pytest.raises(
        InputError, match=r"cdf of the morgenstern copula fails on arrays.*np.where"
    ):
        family.tau_range()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"cdf": None}, "must define cdf"),
        ({"log_density": None}, "must define log_density"),
        ({"name": None}, "needs a name"),
        ({"parameters": None}, "needs parameters"),
        ({"parameters": {"two words": Range()}}, "needs parameters"),
        ({"parameters": {"theta": Range(), "tau": Range()}}, "must rename its parameter tau"),
        ({"parameters": {"theta": (0, 1)}}, "needs parameters"),
        ({"parameters": {"theta": Range(0, 1, search=(0, 2))}}, "search box inside"),
    ],
)
def test_incomplete_families_are_refused(change, message):
    whole = {"name": "x", "parameters": {"theta": Range()}}
    whole |= {"cdf": lambda self, u, v: u * v, "log_density": lambda self, u, v: 0}
    members = {key: value for key, value in (whole | change).items() if value is not None}
    with pytest.raises(InputError, match=message):
        type("Mine", (Copula,), members)(0.5)


def test_a_formula_that_would_be_ignored_is_refused():
    with pytest.raises(InputError, match="derive it from Copula"):
        type("Mine", (Clayton,), {"cdf": lambda self, u, v: u * v})
