"""r*, against bounds that are exact and against its textbook form."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

import stress_strength as ss

CASES = Path(__file__).parents[2] / "cli/cases"


@pytest.mark.parametrize("level", [0.6, 0.95, 0.99])
@pytest.mark.parametrize("n", [6, 25, 400])
def test_it_is_far_nearer_the_noncentral_t_than_the_profile_is(n, level):
    x = ss.Normal(500, 30).sample(n, seed=n)
    fit = ss.PairModel("normal").fit(x, known_stress=450, rivals=False)
    exact, modified, plain = (
        stats.norm.ppf(fit.lower_bound(kind=kind, level=level))
        for kind in ("noncentral-t", "r-star", "profile")
    )
    assert abs(modified - exact) < abs(plain - exact) / 4


def test_an_exponential_rate_has_barndorff_nielsens_own_form():
    """In a one-parameter exponential family, u is the Wald statistic of the canonical parameter."""
    x = np.random.default_rng(1).exponential(2, 7)

    def r_star(rate):
        ratio = rate * x.mean()
        r = np.sign(1 - ratio) * np.sqrt(2 * 7 * (ratio - 1 - np.log(ratio)))
        return r + np.log(np.sqrt(7) * (1 - ratio) / r) / r

    rate = optimize.brentq(lambda rate: r_star(rate) + stats.norm.ppf(0.95), 1.2 / x.mean(), 9)
    fit = ss.PairModel("exponential").fit(x, known_stress=0.5, rivals=False)
    assert fit.interval_kind == "r-star"
    assert -np.log(fit.lower_bound()) / 0.5 == pytest.approx(rate, rel=0.01)


def test_a_parameter_has_students_and_the_chi_square_interval():
    x = ss.Normal(10, 2).sample(8, seed=3)
    fit = ss.MarginModel("normal").fit(x)
    t = stats.t(7, x.mean(), stats.sem(x)).interval(0.95)
    assert fit.interval("mu", kind="r-star") == pytest.approx(t, abs=0.04 * np.ptp(t))
    sigma = np.sqrt(8 * x.var() / stats.chi2(7).ppf([0.975, 0.025]))
    assert fit.interval("sigma", kind="r-star") == pytest.approx(sigma, rel=0.03)


def test_five_strengths_get_the_bound_of_a_generalised_pivot():
    frame = pd.read_csv(CASES / "five-strengths.csv")
    random, means, variances = np.random.default_rng(1), [], []
    for values in (frame[part].dropna() for part in ("strength", "stress")):
        n = len(values)
        variances.append(n * values.var(ddof=0) / random.chisquare(n - 1, 200_000))
        means.append(random.normal(values.mean(), np.sqrt(variances[-1] / n)))
    pivot = np.quantile((means[0] - means[1]) / np.sqrt(sum(variances)), 0.05)
    fit = ss.PairModel("normal", "normal").fit(frame, unpaired=True, rivals=False)
    assert stats.norm.ppf(fit.lower_bound()) == pytest.approx(pivot, rel=0.04)
    assert fit.interval("strength.mu") == fit.interval("strength.mu", kind="logit-t")


def test_normal_pairs_have_the_bound_of_their_differences():
    x, y = ss.Pair(ss.Normal(5, 1), ss.Normal(3, 1), ss.Gaussian(0.5)).sample(12, seed=2)
    fit = ss.PairModel("normal", "normal", "gaussian").fit(x, y, rivals=False)
    exact = ss.PairModel("normal").fit(x - y, known_stress=0, rivals=False)
    assert fit.interval_kind == "r-star"
    found, wanted = (stats.norm.ppf(each.interval()) for each in (fit, exact))
    assert found == pytest.approx(wanted, abs=0.06)


def test_counts_and_copies_give_one_bound():
    x, count = ss.Gamma(20, 2).sample(9, seed=1), np.arange(9) % 3 + 1
    model = ss.PairModel("gamma")
    counted = model.fit(x, known_stress=22, count=count, rivals=False)
    copied = model.fit(x.repeat(count), known_stress=22, rivals=False)
    assert counted.interval() == pytest.approx(copied.interval(), abs=1e-4)


def test_rows_that_are_copies_within_their_groups_add_little():
    x, model = ss.Gamma(20, 2).sample(30, seed=1), ss.PairModel("gamma")
    alone = model.fit(x, known_stress=22, rivals=False).lower_bound()
    copies = model.fit(x.repeat(4), known_stress=22, group=np.arange(120) // 4, rivals=False)
    assert 1 - copies.lower_bound() == pytest.approx(1 - alone, rel=0.2)


def test_it_is_refused_where_it_does_not_hold():
    fit = ss.MarginModel("weibull3").fit(ss.Weibull3(3, 2, 1).sample(60, seed=1))
    with pytest.raises(ss.InputError, match="support is fixed"):
        fit.interval("shape", kind="r-star")
