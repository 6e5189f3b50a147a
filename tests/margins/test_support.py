"""A fixed support is honoured by formulas that are NaN, or plainly wrong, outside it."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, optimize, stats

from stress_strength import (
    Censored,
    Clayton,
    FitError,
    Gaussian,
    Independence,
    InputError,
    Margin,
    MarginModel,
    Normal,
    Pair,
    PairModel,
    Range,
    System,
    SystemModel,
    Weibull,
    analyse,
)
from stress_strength.copulas import copula_families
from stress_strength.margins import Kumaraswamy, find_margin
from stress_strength.testing import check_margin


class Proportion(Margin):
    """Kumaraswamy's distribution as a user writes it. With a = 1 it is the beta(1, b)."""

    name = "proportion"
    parameters = {"a": Range(0), "b": Range(0)}

    def support(self):
        return 0.0, 1.0

    def cdf(self, x):
        return 1 - (1 - x**self.a) ** self.b

    def log_density(self, x):
        rest = np.log1p(-(x**self.a))
        return np.log(self.a * self.b) + (self.a - 1) * np.log(x) + (self.b - 1) * rest


class Pareto(Margin):
    name = "pareto"
    parameters = {"alpha": Range(0)}

    def support(self):
        return 5.0, np.inf

    def cdf(self, x):
        return 1 - (5 / x) ** self.alpha

    def log_density(self, x):
        return np.log(self.alpha / x) + self.alpha * np.log(5 / x)


class Capped(Margin):
    """2 less a Rayleigh variable. It does not say that it is not positive."""

    name = "capped"
    parameters = {"scale": Range(0)}

    def support(self):
        return -np.inf, 2.0

    def cdf(self, x):
        return np.exp(-(((2 - x) / self.scale) ** 2))

    def log_density(self, x):
        return np.log(2 * (2 - x) / self.scale**2) - ((2 - x) / self.scale) ** 2


class ParetoByHazard(Margin):
    name = "pareto-by-hazard"
    parameters = {"alpha": Range(0)}
    support = Pareto.support

    def log_cumulative_hazard_at(self, t):
        return np.log(self.alpha * (t - np.log(5)))

    def log_density_at(self, t):
        return np.log(self.alpha) - self.alpha * (t - np.log(5))


# A member, SciPy's equal of it, and SciPy's family by the member's last parameter.
CASES = {
    "both": (Proportion(1, 2.5), stats.beta(1, 2.5), lambda b: stats.beta(1, b)),
    "built-in": (Kumaraswamy(1, 2.5), stats.beta(1, 2.5), lambda b: stats.beta(1, b)),
    "below": (Pareto(6), stats.pareto(6, scale=5), lambda a: stats.pareto(a, scale=5)),
    "hazard": (ParetoByHazard(6), stats.pareto(6, scale=5), lambda a: stats.pareto(a, scale=5)),
    "above": (Capped(3), stats.weibull_max(2, 2, 3), lambda s: stats.weibull_max(2, 2, s)),
}
each_case = pytest.mark.parametrize(("margin", "reference", "family"), CASES.values(), ids=CASES)


def mean_over(distribution, function, kinks=()):
    points = [u for u in distribution.cdf(kinks) if 0 < u < 1]
    return integrate.quad(lambda u: function(u, distribution.ppf(u)), 0, 1, points=points)[0]


@pytest.mark.parametrize(
    ("family", "expected"),
    [
        (Proportion, "(0, 1)"),
        (Kumaraswamy, "(0, 1)"),
        (Pareto, "[5, inf)"),
        (Capped, "(-inf, 2)"),
        ("weibull", "(0, inf)"),
        ("weibull3", "(-inf, inf)"),
        ("scipy:beta", "(0, inf)"),
        (type("Moving", (Pareto,), {"support": lambda self: (self.alpha, 9.0)}), "(0, 9]"),
    ],
)
def test_the_fixed_support_has_the_ends_that_no_parameter_moves(family, expected):
    assert str(find_margin(family).fixed_support()) == expected


@each_case
def test_every_function_is_scipys_on_both_sides_of_each_end(margin, reference, family):
    x = np.array([-4, 0.3, 1.2, 1.9, 2.5, 4.9, 5.1, 9])
    np.testing.assert_allclose(margin.cdf(x), reference.cdf(x), rtol=1e-10)
    np.testing.assert_allclose(margin.survival(x), reference.sf(x), rtol=1e-10)
    np.testing.assert_allclose(margin.pdf(x), reference.pdf(x), rtol=1e-10)
    np.testing.assert_allclose(margin.quantile([0, 0.4, 1]), reference.ppf([0, 0.4, 1]))
    assert margin.moments() == pytest.approx((reference.mean(), reference.std()), rel=1e-5)
    assert stats.kstest(margin.sample(500, seed=1), reference.cdf).pvalue > 0.001


def test_a_subclass_may_use_its_parents_formulas_on_another_scale():
    class Percent(Proportion):
        def support(self):
            return 100.0, 200.0

        def cdf(self, x):
            return super().cdf(x / 100 - 1)

    assert Percent(1, 2).cdf([50, 150, 250]) == pytest.approx([0, 0.75, 1])


@pytest.mark.slow
@each_case
def test_r_in_either_role_under_dependence(margin, reference, family):
    wide = stats.norm(reference.mean() + 0.3, 3 * reference.std())

    def holds(u, x):
        z = (x - wide.mean()) / wide.std()
        return stats.norm.cdf((z - 0.6 * stats.norm.ppf(u)) / 0.8)

    expected, other = mean_over(reference, holds), Normal(wide.mean(), wide.std())
    assert Pair(margin, other, Gaussian(0.6)).reliability().value == pytest.approx(expected)
    assert Pair(other, margin, Gaussian(0.6)).reliability().value == pytest.approx(1 - expected)


@pytest.mark.parametrize("name", [name for name in copula_families() if name != "independence"])
def test_the_two_roles_add_up_to_one_under_any_copula(name):
    copula, wide = copula_families()[name].from_tau(0.2), Normal(0.5, 0.5)
    one, other = Pair(Proportion(2, 2.5), wide, copula), Pair(wide, Proportion(2, 2.5), copula)
    assert one.reliability().value + other.reliability().value == pytest.approx(1, abs=1e-6)


@pytest.mark.parametrize("name", ["both", "above"])
def test_a_system_whose_stress_goes_beyond_its_elements(name):
    (margin, reference, _), stress = CASES[name], stats.norm(0.2, 1)

    def holds(u, y):
        survives = reference.sf(y)
        both = survives / np.sqrt(2 - survives**2)  # Clayton's C(s, s) at θ = 2
        return 1 - (1 - both) ** 3

    system = System(margin, margin, stress, Clayton(2), 1, 3)
    expected = mean_over(stress, holds, reference.support())
    assert system.reliability().value == pytest.approx(expected)


@each_case
def test_intervals_may_reach_beyond_the_support(margin, reference, family):
    x = reference.rvs(40, random_state=1)
    (low, high), far = reference.ppf([0.2, 0.8]), 20 * reference.std()
    lower = np.select([x < low, x > high], [low - far, high], x)
    upper = np.select([x < low, x > high], [low, high + far], x)
    exact = lower == upper

    def minus_loglik(parameter):
        member = family(parameter)
        rise = member.cdf(upper[~exact]) - member.cdf(lower[~exact])
        return -member.logpdf(x[exact]).sum() - np.log(rise).sum()

    best = optimize.minimize_scalar(minus_loglik, bounds=(1, 20))
    curvature = np.diff([minus_loglik(best.x + h) for h in (-0.01, 0, 0.01)], 2)[0] / 1e-4
    *held, name = margin.parameters
    fit = MarginModel(type(margin)).fit(Censored(lower, upper), fix=dict.fromkeys(held, 1))
    assert fit.loglik == pytest.approx(-best.fun, abs=1e-6)
    assert fit.standard_errors()[name] == pytest.approx(curvature**-0.5, rel=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("family", [Proportion, Kumaraswamy])
@pytest.mark.parametrize("copula", ["gaussian", "clayton"])
def test_in_a_pair_an_interval_past_the_end_is_an_open_one(family, copula):
    x, y = Pair(Weibull(shape=3, scale=0.9), Kumaraswamy(2, 2), Gaussian(0.5)).sample(40, seed=2)
    model, lower = PairModel("weibull", family, copula), np.minimum(y, 0.7)
    closed, opened = (
        model.fit(x, Censored(lower, np.where(y > 0.7, end, y))) for end in (3, np.inf)
    )
    assert closed.loglik == pytest.approx(opened.loglik, abs=1e-6)
    assert closed.interval() == pytest.approx(opened.interval(), abs=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("family", [Proportion, Kumaraswamy])
def test_a_fitted_pair_and_a_known_stress(family):
    x, y = Pair(Weibull(shape=3, scale=0.9), Kumaraswamy(2, 3)).sample(60, seed=1)
    fit = PairModel("weibull", family, Independence).fit(x, y)
    shape, _, scale = stats.weibull_min.fit(x, floc=0)
    a, b = fit.distribution.stress.values

    def holds(u):
        return stats.weibull_min.sf(stats.beta.ppf(u, 1, b) ** (1 / a), shape, scale=scale)

    expected = integrate.quad(holds, 0, 1)[0]
    assert fit.reliability == pytest.approx(expected, abs=1e-4)
    known = PairModel("weibull").fit(x, known_stress=family(a, b))
    assert known.reliability == pytest.approx(expected, abs=1e-4)
    assert Pair(family(a, b), stats.uniform(1.1, 1)).reliability().value == 0


def test_the_proportions_case():
    data = pd.read_csv(Path(__file__).parents[1] / "cli/cases/proportions.csv")
    fit = PairModel("weibull", Proportion, Independence).fit(data)
    assert fit.reliability == pytest.approx(0.70524, abs=1e-5)


@pytest.mark.slow
@pytest.mark.parametrize("minima_only", [False, True])
def test_a_system_is_fitted_alike_by_the_plain_and_the_careful_formulas(minima_only):
    truth = System(Kumaraswamy(3, 2), Kumaraswamy(2, 1), Weibull(2, 2), Clayton(2), 1, 3)
    data = dict(zip(("x1", "x2", "stress"), truth.sample(40, seed=1), strict=True))
    plain, careful = (
        SystemModel(1, strength=family, stress="weibull").fit(**data, minima_only=minima_only)
        for family in (Proportion, Kumaraswamy)
    )
    assert plain.reliability == pytest.approx(careful.reliability, abs=1e-3)
    assert plain.reliability == pytest.approx(truth.reliability().value, abs=0.12)


@pytest.mark.parametrize(
    ("family", "values", "message"),
    [
        (Proportion, [0.2, 0.5, 1.2, 0.4], r"\(0, 1\) under .* outside the support .* position 2"),
        (Kumaraswamy, [0.2, 0.5, 1, 0.4], r"outside the support \(1 or more\)"),
        (Kumaraswamy, [0.2, 0.5, 0, 0.4], "zero or negative"),
        (Pareto, [6, 7, 4.9, 8], r"outside the support \(below 5\)"),
        (Capped, [-1, 0, 1, 3], r"outside the support \(2 or more\)"),
        (Proportion, Censored([0.2, 0.5, 0.4, 1], [0.2, 0.5, 0.4, np.inf]), "position 3"),
        (Pareto, Censored([6, 7, 8, 3], [6, 7, 8, 5]), "position 3"),
        (Proportion, Censored([0.2, 0.5, 0.4], [1, 2, 3]), "has no failure"),
        (Pareto, Censored([1, 2, 3], [6, 7, 8]), "are left-censored"),
    ],
)
def test_data_that_the_support_rules_out_are_refused(family, values, message):
    with pytest.raises(InputError, match=message):
        MarginModel(family).fit(values)


@pytest.mark.parametrize("method", ["reliability", "monte_carlo"])
def test_a_support_that_is_not_stated_is_named_as_the_cause_of_a_nan(method):
    formulas = {name: getattr(Proportion, name).unconfined for name in ("cdf", "log_density")}
    stated = {"name": "unstated", "parameters": Proportion.parameters, **formulas}
    unstated = type("Unstated", (Margin,), stated)
    pair = Pair(Weibull(1, 2), unstated(2, 2.5))
    with pytest.raises(FitError, match=r"of Unstated.* \(the stress\) gives NaN.* support\(\)"):
        getattr(pair, method)()


def test_a_value_may_lie_on_an_end_that_has_a_density():
    x = np.array([5, 5.5, 6, 7, 9])
    fitted = MarginModel(Pareto).fit(x).parameters["alpha"]
    assert fitted == pytest.approx(1 / np.log(x / 5).mean(), rel=1e-5)


@pytest.mark.slow
def test_analyse_tries_a_bounded_margin_only_where_it_can_hold_the_values():
    x, y = Pair(Weibull(shape=3, scale=0.9), Kumaraswamy(2, 3)).sample(40, seed=1)
    found = analyse(x, y, margins=["weibull", Proportion], copulas=["independence"])
    [warning] = [text for text in found.warnings if "not tried" in text]
    assert "strength are outside the support (1 or more)" in warning
    assert warning.endswith("proportion.")
    assert found.reliability == pytest.approx(np.mean(x[:, None] > y), abs=0.05)


@pytest.mark.slow
@pytest.mark.parametrize("family", [Proportion, Pareto, Capped])
def test_such_a_margin_passes_its_checks(family):
    assert "limits" in check_margin(family)
