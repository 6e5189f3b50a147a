"""`analyse`, against SciPy's model-free answers and the single fits."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import stress_strength as ss
from stress_strength.examples import example_path

TWO = ["normal", "lognormal"]


@pytest.fixture(scope="module")
def pairs():
    return ss.Pair(ss.Normal(500, 20), ss.Normal(460, 30), ss.Gaussian(0.5)).sample(120, seed=1)


@pytest.fixture(scope="module")
def result(pairs):
    return ss.analyse(*pairs, margins=TWO, copulas=["independence", "gaussian", "clayton"])


def test_with_many_failures_the_headline_is_the_exact_binomial_answer(pairs, result):
    test = stats.binomtest(int(np.greater(*pairs).sum()), 120)
    assert (result.basis, result.layout, result.n, result.conflict) == ("data", "paired", 120, None)
    assert result.reliability == pytest.approx(test.statistic)
    assert result.interval(0.9) == pytest.approx(test.proportion_ci(0.9))
    assert result.lower_bound() == pytest.approx(test.proportion_ci(0.9).low)
    assert result.averaged.interval().length < result.interval().length


@pytest.mark.slow
def test_the_fits_are_those_of_the_named_models_with_akaikes_weights(pairs, result):
    aic = np.array([fit.aic for fit in result.fits])
    assert (np.diff(aic) > -1e-6).all()
    assert result.weights == pytest.approx(np.exp((aic[0] - aic) / 2) * result.weights[0])
    assert sum(result.weights) == pytest.approx(1)
    for name, fit in zip(result.fits.names[:2], result.fits, strict=False):
        alone = ss.PairModel(*name.split("/")).fit(*pairs)
        assert (fit.aic, *fit.interval()) == pytest.approx((alone.aic, *alone.interval()), abs=1e-4)
    least, most = result.averaged.failure_range
    assert least < result.averaged.failure_probability < most


@pytest.mark.slow
def test_the_answer_depends_on_neither_the_unit_nor_the_order_of_unpaired_rows(pairs):
    x, y = pairs[0][:30], pairs[1]
    first = ss.analyse(x, y, unpaired=True)
    second = ss.analyse(1e6 * x[::-1], 1e6 * np.roll(y, 7), unpaired=True)
    assert first.model_free.reliability == pytest.approx(stats.mannwhitneyu(x, y)[0] / 3600)
    assert second.averaged.interval() == pytest.approx(first.averaged.interval(), abs=1e-4)


def test_counts_are_the_same_as_repeated_rows(pairs):
    x, count = pairs[0][:20], np.arange(20) % 3 + 1
    counted = ss.analyse(x, known_stress=470, count=count)
    repeated = ss.analyse(np.repeat(x, count), known_stress=470)
    for part in "averaged", "model_free":
        expected = getattr(repeated, part).interval()
        assert getattr(counted, part).interval() == pytest.approx(expected, abs=1e-5)


def test_groups_of_like_rows_widen_both_answers(pairs):
    x, y = (np.repeat(values[:25], 6) for values in pairs)
    plain, grouped = (
        ss.analyse(x, y, group=group, margins="normal", copulas="gaussian")
        for group in (None, np.arange(150) // 6)
    )
    assert grouped.averaged.interval().length > 2 * plain.averaged.interval().length
    assert grouped.model_free.interval().length > 2 * plain.model_free.interval().length


def test_without_failures_the_models_lead_and_say_what_they_rest_on(pairs):
    found = ss.analyse(pairs[0][:30], known_stress=400)
    text = str(found.summary())
    assert found.basis == "models"
    assert found.lower_bound() > 0.99
    assert "rests on tails that the sample has not seen" in text
    assert "1 - R runs from" in text
    assert "With no model at all, R is at least 0.9049," in text


def test_a_conflict_is_said_first_and_the_failures_that_were_seen_decide():
    x = np.r_[ss.Normal(500, 5).sample(2000, seed=1), 300, 310]
    with pytest.warns(ss.FitWarning, match="The two answers conflict"):
        found = ss.analyse(x, known_stress=350, margins=TWO)
    assert found.warnings[0] == found.conflict == found.summary().lines[0]
    assert (found.basis, found.reliability) == ("data", pytest.approx(2000 / 2002))


def test_censoring_gives_bounds_or_no_answer_from_the_data(pairs):
    x = pairs[0][:40]
    stopped = np.minimum(x, 510), np.where(x > 510, np.inf, x)
    found = ss.analyse(ss.Censored(*stopped), known_stress=515, margins=TWO)
    assert (found.basis, found.model_free.reliability) == ("models", None)
    assert found.model_free.bounds == pytest.approx((0, np.mean(x > 510)))
    assert any("did not reach" in text for text in found.warnings)


def test_a_proof_test_without_a_failure_is_answered_from_the_data_alone():
    found = ss.analyse([">500"] * 30, known_stress=450)
    assert (found.basis, found.averaged, len(found.fits)) == ("data", None, 0)
    assert found.lower_bound() == pytest.approx(0.05 ** (1 / 30))
    assert list(found.to_frame().index) == ["reliability", "model_free"]
    assert "30 of 30 strengths held" in str(found.summary())
    with pytest.raises(ss.InputError, match="no failure"):
        ss.analyse([">500"] * 30, known_stress=550)


def test_margins_that_cannot_hold_the_values_are_named(pairs):
    found = ss.analyse(pairs[0] - 490, pairs[1] - 490, unpaired=True)
    assert {name.split("/")[0] for name in found.fits.names} <= {"normal", "largest-extreme-value"}
    assert "not tried there: weibull, lognormal, gamma, log-logistic" in found.warnings[0]


def test_a_further_family_joins_the_candidates():
    x = stats.laplace(500, 20).rvs(400, random_state=1)
    found = ss.analyse(x, known_stress=400, families=["scipy:laplace", "scipy:logistic"])
    assert found.fits[0].distribution.strength.name == "scipy:laplace"


def test_a_systems_stress_may_have_a_shape_of_its_own():
    element, stress = ss.Weibull(shape=10, scale=100), ss.Weibull(shape=3, scale=70)
    x1, x2, y = ss.System(element, element, stress, ss.Clayton(2), 2, 3).sample(50, seed=1)
    found = ss.analyse(x1=x1, x2=x2, stress=y, s=2, margins="weibull", copulas="clayton")
    assert found.fits[0].parameters["alpha_stress"] == pytest.approx(3, rel=0.3)
    held = (np.minimum(x1, x2) > y[:, None]).sum(axis=1) >= 2
    assert found.model_free.reliability == pytest.approx(held.mean())


def test_the_plot_has_the_interference_the_pairs_the_models_and_two_papers(result):
    assert len(result.plot(["Limit", "Force"]).axes) == 5


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "how many components must hold"),
        ({"s": 2, "known_stress": 3}, "s is for systems"),
        ({"s": 2, "margins": []}, "at least one family"),
        ({"s": 2, "copulas": ["nonesuch"]}, "unknown copula"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(ss.InputError, match=message):
        ss.analyse(pd.read_csv(example_path("shasta")), **options)
