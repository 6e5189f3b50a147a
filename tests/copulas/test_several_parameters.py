"""Families with any number of parameters, under any names, from their CDF and density alone."""

import doctest
import pickle
from importlib import import_module
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from scipy.special import powm1

from stress_strength import Normal, Pair
from stress_strength.copulas import (
    BB1,
    Clayton,
    Copula,
    Student,
    copula_families,
    distinct_copulas,
)
from stress_strength.copulas.core.formulas import traced_cdf
from stress_strength.copulas.special.dual import _CHAIN_RULES, Dual
from stress_strength.families import Range
from stress_strength.families.discovery import _load
from stress_strength.testing import COPULA_CHECKS

pytestmark = pytest.mark.filterwarnings("error")

PlainBB1 = _load(Path(__file__).parent / "cases/bb1.py").BB1
FUNCTIONS = ["log_cdf_at", "log_density_at", "log_conditional_at", "log_conditional_quantile_at"]
U, W = (side.ravel() for side in np.meshgrid(*[[1e-4, 0.02, 0.3, 0.7, 0.98, 0.9999]] * 2))


class Tawn(Copula):
    """Three parameters, none of them `theta`, and not exchangeable."""

    name = "tawn"
    parameters = {
        "r": Range(1, closed="lower", search=(1, 20)),
        "lambda": Range(0, 1, closed="upper", search=(0.05, 1)),
        "mu": Range(0, 1, closed="upper", search=(0.05, 1)),
    }

    def cdf(self, u, v):
        x, y = -self.lambda_ * np.log(u), -self.mu * np.log(v)
        return u * v * np.exp(x + y - (x**self.r + y**self.r) ** (1 / self.r))

    def log_density(self, u, v):
        r, a, b = self.r, self.lambda_, self.mu
        x, y = -a * np.log(u), -b * np.log(v)
        norm = (x**r + y**r) ** (1 / r)
        in_x, in_y = a * (x / norm) ** (r - 1), b * (y / norm) ** (r - 1)
        factor = (1 - a + in_x) * (1 - b + in_y) + (r - 1) * in_x * in_y / norm
        return x + y - norm + np.log(factor)


class BB10(Copula):
    """Its τ is not monotone in θ, and rises very steeply as δ nears 1."""

    name = "bb10"
    parameters = {"theta": Range(0, search=(0.01, 10)), "delta": Range(0, 1, closed="both")}

    def cdf(self, u, v):
        t, d = self.theta, self.delta
        return u * v * (1 - d * (1 - u**t) * (1 - v**t)) ** (-1 / t)

    def log_density(self, u, v):
        t, d = self.theta, self.delta
        both = d * (1 - u**t) * (1 - v**t)
        numerator = (1 - d) * (1 - both) + d * (1 + t) * (u * v) ** t
        return np.log(numerator) - (1 / t + 2) * np.log1p(-both)


class ScipyClayton(Copula):
    """Its CDF uses a function that carries no slope, so it is differenced."""

    name = "scipy-clayton"
    parameters = {"alpha": Range(0, closed="lower", search=(0, 10))}

    def cdf(self, u, v):
        return (1 + powm1(u, -self.alpha) + powm1(v, -self.alpha)) ** (-1 / self.alpha)

    def log_density(self, u, v):
        a = self.alpha
        return np.log1p(a) - (1 + a) * np.log(u * v) + (1 + 2 * a) * np.log(self.cdf(u, v))


@pytest.mark.slow
@pytest.mark.parametrize("check", COPULA_CHECKS)
@pytest.mark.parametrize("family", [PlainBB1, Tawn, Tawn.rotated(90), BB10, ScipyClayton])
def test_they_pass_the_checks(family, check):
    if (family, check) == (PlainBB1, "search box") and np.finfo(np.longdouble).nmant == 52:
        pytest.skip("its powers overflow a float, and np.longdouble is no wider on this platform")
    COPULA_CHECKS[check](family)


@pytest.mark.slow
def test_a_slip_off_the_curve_of_from_tau_is_caught():
    class Slipped(PlainBB1):
        def log_density(self, u, v):
            return super().log_density(u, v) + 0.02 * (self.delta - 1 - self.theta)

    with pytest.raises(AssertionError, match=r"but Slipped\(theta=.*delta="):
        COPULA_CHECKS["density"](Slipped)


@pytest.mark.parametrize("values", [(0.5, 1.5), (1e-6, 2), (3, 1 + 1e-6), (5e-5, 1.001), (2, 6)])
def test_plain_bb1_is_the_built_in_one(values):
    plain, exact = PlainBB1(*values), BB1(*values)
    v = exact.conditional_quantile(W, U)
    # Within 1e-4 of θ = 0, a straight line is out by about 1e-8 |log u|³.
    rtol = 2e-5 if plain.theta < 1e-4 else 1e-7
    np.testing.assert_allclose(plain.conditional_cdf(v, U), W, rtol=rtol)
    np.testing.assert_allclose(1 - plain.conditional_cdf(v, U), 1 - W, rtol=rtol)
    np.testing.assert_allclose(plain.conditional_quantile(W, U), v, rtol=rtol)
    np.testing.assert_allclose(plain.cdf(U, v), exact.cdf(U, v), rtol=rtol)
    np.testing.assert_allclose(plain.log_density(U, v), exact.log_density(U, v), atol=1e-5)
    assert plain.tau() == pytest.approx(exact.tau(), abs=1e-6)


@pytest.mark.long_double
@pytest.mark.parametrize("degrees", [0, 180])
@pytest.mark.parametrize("values", [(1e-6, 1 + 1e-6), (1e-6, 20), (98, 1 + 1e-6), (12, 7)])
def test_reliability_under_plain_bb1_at_its_limits(values, degrees):
    for stress in Normal(-0.02, 1), Normal(0.4, 1e-3), Normal(-620, 100):
        plain, exact = (
            Pair(Normal(0, 1), stress, family.rotated(degrees)(*values)).reliability()
            for family in (PlainBB1, BB1)
        )
        assert plain.value == pytest.approx(exact.value, abs=1e-6)
        assert plain.failure_probability == pytest.approx(
            exact.failure_probability, rel=5e-4, abs=0
        )


def test_a_zero_over_zero_that_is_not_independence_is_bridged():
    class Closed(PlainBB1):
        parameters = BB1.parameters

    assert Closed.independence() == (0, 1)
    for method in "cdf", "pdf", "conditional_cdf":
        computed, gumbel = (getattr(family(0, 2), method)(U, W) for family in (Closed, BB1))
        np.testing.assert_allclose(computed, gumbel, rtol=1e-5)


@pytest.mark.parametrize("family", [PlainBB1, Tawn, BB1, Student, BB1.rotated(90)])
def test_from_tau_gives_a_batch_in_the_box(family):
    lowest, highest = family.tau_range()
    assert highest - lowest > 0.9
    taus = np.linspace(lowest, highest, 9)[:, None]
    members = family.from_tau(taus)
    np.testing.assert_allclose(members.tau(), taus, atol=1e-4)
    for key, value in zip(family.parameters, members.values, strict=True):
        assert value.shape == taus.shape
        np.testing.assert_array_equal(value, np.clip(value, *family.search_range(key)))


@pytest.mark.parametrize("function", FUNCTIONS)
@pytest.mark.parametrize("family", [PlainBB1, BB1, BB1.rotated(270), Student, Tawn])
def test_parameters_and_arguments_broadcast_on_any_axes(family, function):
    first, second, *others = family.from_tau(
        np.array([-0.4, 0.4, 0.6]) * family.tau_range()[1]
    ).values
    values = first[:2, None, None, None], second[:, None, None], *(o[1] for o in others)
    log_u, log_v = np.log([[1e-30], [0.4]]), np.log([0.01, 0.5, 1 - 1e-12])
    together = getattr(family.unchecked(*values), function)(log_u, log_v)
    assert together.shape == (2, 3, 2, 3)
    for i, j in product(range(2), range(3)):
        member = family.unchecked(first[i], second[j], *values[2:])
        np.testing.assert_allclose(together[i, j], getattr(member, function)(log_u, log_v), 1e-9)


def test_transposing_swaps_the_weights():
    copula, swapped = Tawn(3, 0.4, 0.9), Tawn(3, 0.9, 0.4)
    computed = copula.transposed().conditional_cdf(W, U)
    np.testing.assert_allclose(computed, swapped.conditional_cdf(W, U), rtol=1e-10)
    assert type(copula.transposed().transposed()) is Tawn


def test_rotations_pickle():
    copy = pickle.loads(pickle.dumps(Student.rotated(90)(0.5, 4)))
    assert (type(copy), copy.values) == (Student.rotated(90), (0.5, 4))


@pytest.mark.slow
def test_one_model_under_several_names(user_families):
    class Reordered(PlainBB1):
        name = "reordered"
        parameters = {"delta": Range(1), "theta": Range(0, search=(0.1, 5))}

    families = Student, BB1, PlainBB1, Reordered
    kept = distinct_copulas(f.rotated(d) for f in families for d in (0, 90, 180, 270))
    assert kept == [Student, *(BB1.rotated(d) for d in (0, 90, 180, 270))]


@pytest.mark.parametrize("search", [None, (0.1, 200), (1e-3, 50)])
def test_plackett_holds_its_rotations_whatever_its_box(user_families, search):
    class Plackett(user_families["plain-plackett"]):
        parameters = {"theta": Range(0, search=search)}

    assert distinct_copulas(Plackett.rotated(d) for d in (0, 90, 180, 270)) == [Plackett]


def test_a_family_is_not_its_own_part(user_families):
    class Positive(user_families["amh"]):
        parameters = {"theta": Range(0, 1, closed="lower")}

    families = [Positive, user_families["amh"]]
    assert distinct_copulas(families) == families


def test_the_slope_is_exact_where_it_can_be_carried(user_families):
    plain, exact = user_families["plain-clayton"](2), Clayton(2).conditional_cdf(W, U)
    np.testing.assert_allclose(plain.conditional_cdf(W, U), exact, rtol=1e-13)
    assert traced_cdf(ScipyClayton) is None
    np.testing.assert_allclose(ScipyClayton(2).conditional_cdf(W, U), exact, rtol=1e-3)


@pytest.mark.parametrize("function", _CHAIN_RULES, ids=lambda function: function.__name__)
def test_each_chain_rule_against_a_difference(function):
    values, slopes = np.random.default_rng(3).uniform(0.2, 2, (2, function.nin, 8))
    ahead, behind = (function(*(values + step * slopes)) for step in (1e-6, -1e-6))
    computed = function(*map(Dual, values, slopes)).slope
    np.testing.assert_allclose(computed, (ahead - behind) / 2e-6, rtol=1e-6)


@pytest.mark.parametrize("family", [Copula, *copula_families().values()])
def test_the_example_in_each_docstring(family):
    failed, tried = doctest.testmod(import_module(family.__module__))
    assert (failed, tried > 0) == (0, True)
