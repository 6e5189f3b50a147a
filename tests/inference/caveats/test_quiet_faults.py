"""Fits that would be wrong, or could not be trusted, with nothing said."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import stress_strength as ss
from stress_strength.examples import example_path

CASES = Path(__file__).parents[2] / "cli/cases"
NORMAL = ss.PairModel("normal", "normal", "gaussian")


def codes(result):
    return [each.code for each in result.warnings]


@pytest.mark.parametrize("width", [0.3, 1e-2, 1e-5, 1e-9])
def test_narrow_intervals_give_the_fit_of_their_midpoints(width):
    cells = pd.read_csv(CASES / "narrow-intervals.csv")
    x, y = (
        cells[part].str.split("..", regex=False, expand=True).astype(float).mean(axis=1)
        for part in cells
    )
    exact = NORMAL.fit(x, y, rivals=False)
    fit = NORMAL.fit(*(ss.Censored(v - width / 2, v + width / 2) for v in (x, y)), rivals=False)
    assert fit.lower_bound() == pytest.approx(exact.lower_bound(), abs=1e-4)
    assert fit.standard_errors() == pytest.approx(exact.standard_errors(), rel=1e-3)
    assert fit.loglik == pytest.approx(exact.loglik + 2 * len(x) * np.log(width), abs=0.01)


def test_a_weak_fraction_is_a_poor_fit():
    assert "poor-fit" in codes(
        ss.MarginModel("weibull").fit(pd.read_csv(CASES / "weak-fraction.csv"))
    )


def test_the_true_model_is_seldom_called_poor_under_censoring():
    random, alarms = np.random.default_rng(1), 0
    for _ in range(40):
        life, limit = random.weibull(1.5, 300), random.uniform(0, 0.6, 300)
        values = ss.Censored.right(np.minimum(life, limit), life > limit)
        alarms += "poor-fit" in codes(ss.MarginModel("weibull").fit(values))
    assert alarms <= 1


def test_analyse_says_when_its_best_model_is_on_a_bound():
    result = ss.analyse(
        pd.read_csv(CASES / "tight-pairs.csv"), margins="normal", copulas="gaussian"
    )
    assert "on-bound" in codes(result) or result.failure_probability < 1e-9


class Cramped(ss.Copula):
    name, parameters = "cramped", {"theta": ss.Range(0, search=(0.01, 0.5))}

    def cdf(self, u, v):
        return (u**-self.theta + v**-self.theta - 1) ** (-1 / self.theta)

    def log_density(self, u, v):
        t = self.theta
        return np.log1p(t) - (1 + t) * np.log(u * v) + (1 + 2 * t) * np.log(self.cdf(u, v))


def test_a_users_search_limit_is_named_even_when_it_loses_a_ranking():
    ranked = ss.compare(
        ss.PairModel(), pd.read_csv(example_path("pair")), copulas=[Cramped, "frank"]
    )
    assert ranked.names == ("frank", "cramped")
    [said] = [each for each in ranked.warnings if each.code == "search-limit"]
    assert "wider search than search=(0.01, 0.5)" in said
    assert "search-limit" in ranked.to_dict()["warning_codes"]


@pytest.mark.parametrize(("size", "warned"), [(1, True), (3, True), (30, False)])
def test_groups_silence_serial_correlation_only_if_they_are_independent(size, warned):
    noise = np.random.default_rng(2).normal(size=(2, 20, 30))
    x, y = (noise + 3 * np.random.default_rng(3).normal(size=(20, 1))).reshape(2, -1)
    fit = NORMAL.fit(x + 2, y, group=np.arange(600) // size, rivals=False)
    assert ("serial-correlation" in codes(fit)) == warned


@pytest.mark.parametrize("part", ["strength", "stress"])
def test_a_constant_column_is_refused_with_the_option_that_takes_it(part):
    frame = pd.read_csv(example_path("pair")).assign(**{part: 2.0})
    with pytest.raises(ss.InputError, match=f"known_{part}=2 "):
        ss.analyse(frame)


def test_a_known_strength_mirrors_a_known_stress():
    loads = stats.norm(400, 30).rvs(25, random_state=1)
    fit = NORMAL.fit(stress=loads, known_strength=460)
    mirrored = NORMAL.fit(-loads, known_stress=-460)
    assert (fit.layout, fit.interval_kind) == ("known-strength", "noncentral-t")
    assert fit.reliability == pytest.approx(stats.norm(loads.mean(), loads.std()).cdf(460))
    assert fit.interval() == pytest.approx(mirrored.interval())
    assert fit.model_free.interval() == pytest.approx(mirrored.model_free.interval())
    spread = ss.analyse(stress=loads, known_strength=stats.norm(470, 20), margins="normal")
    exact = stats.norm.cdf((470 - loads.mean()) / np.hypot(20, loads.std()))
    assert spread.fits[0].reliability == pytest.approx(exact, rel=1e-6)
    assert spread.model_free.reliability == pytest.approx(stats.norm(470, 20).sf(loads).mean())
    assert "extrapolation" in codes(NORMAL.fit(stress=loads, known_strength=600, rivals=False))


def test_the_likelihood_at_other_parameters_and_the_covariance():
    x, y = ss.Pair(ss.Normal(5, 1), ss.Normal(3, 2), ss.Gaussian(0.5)).sample(50, seed=1)
    fit = NORMAL.fit(x, y, "joint", rivals=False)
    given = {"strength.mu": 5, "strength.sigma": 1, "stress.mu": 3, "stress.sigma": 2, "theta": 0.5}
    law = stats.multivariate_normal([5, 3], [[1, 1], [1, 4]])
    assert fit.loglik_at(given) == pytest.approx(law.logpdf(np.c_[x, y]).sum())
    assert fit.loglik_at({}) == pytest.approx(fit.loglik) == fit.loglik_at(fit.parameters)
    means = ["strength.mu", "stress.mu"]
    assert fit.covariance().loc[means, means].to_numpy() == pytest.approx(
        np.cov(x, y, ddof=0) / 50, rel=1e-3
    )
    weibull = ss.MarginModel("weibull").fit(x)
    for given, shape, scale in [
        ({"shape": 4, "scale": 5}, 4, 5),
        ({"a": 5.0**-4, "b": 4}, 4, 5),
        ({"shape": 4}, 4, weibull.derived["scale"]),
    ]:
        expected = stats.weibull_min(shape, scale=scale).logpdf(x).sum()
        assert weibull.loglik_at(given) == pytest.approx(expected)
    with pytest.raises(ss.InputError, match="the parameters are a, b"):
        weibull.loglik_at({"mu": 1})
