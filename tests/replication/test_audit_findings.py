"""The evidence for C1 to C8, against values from a separate SciPy implementation."""

import math
from pathlib import Path

import pytest
from scipy.special import gamma

from stress_strength.replication.audit import paper_checks, paper_model, printed_patterns
from stress_strength.replication.audit.places import true_parameters
from stress_strength.replication.audit.published import published_files, read_published
from stress_strength.replication.cai.records import select

PUBLISHED = read_published(published_files(Path(__file__).parents[2] / "data/published"))
PRINTED = {
    "lambda1": 4.0798,
    "lambda2": 5.1597,
    "lambda3": 3.5496,
    "alpha": 4.0182,
    "theta": 4.4405,
}


@pytest.fixture(scope="module")
def table6(shasta):
    return paper_checks.table6(shasta, PRINTED)


@pytest.mark.slow
def test_c1_true_reliabilities():
    rows = paper_checks.true_reliabilities(seed=1)
    integrals = [0.529921, 0.362738, 0.558749, 0.390722, 0.862552, 0.735054, 0.879243, 0.759562]
    independent = [0.446570, 0.308212] * 2 + [0.821978, 0.688462] * 2
    assert [row["integral"] for row in rows] == pytest.approx(integrals, abs=1e-6)
    assert [row["independent"] for row in rows] == pytest.approx(independent, abs=1e-6)
    assert [row["counted"] for row in rows] == pytest.approx(integrals, abs=0.006)


@pytest.mark.slow
def test_c2_table6_is_not_the_maximum(table6):
    assert table6["printed"]["loglik"] == pytest.approx(15.5610, abs=1e-4)
    assert table6["printed"]["reliability"] == pytest.approx(0.52267, abs=1e-5)
    best = table6["maximum"]
    assert [best[name] for name in PRINTED] == pytest.approx(
        [8.070, 10.039, 6.947, 4.808, 3.530], abs=1e-3
    )
    assert (best["loglik"], best["reliability"]) == pytest.approx((18.3659, 0.51409), abs=5e-5)
    assert list(table6["standard_errors"].values()) == pytest.approx(
        [4.97, 3.13, 3.26, 0.647, 2.75, 0.143], rel=3e-3
    )
    assert table6["profile"] == pytest.approx((0.250, 0.768), abs=1e-3)


def test_c2_the_printed_stress_rate_belongs_to_the_shape_of_the_simulations(shasta):
    found = paper_checks.equation_18(shasta, PRINTED)
    assert found["at_printed_shape"] == pytest.approx(5.2135, abs=1e-4)
    assert found["at_simulated_shape"] == pytest.approx(3.549597, abs=1e-6)
    assert 3 - 4e-5 < found["shapes"][0] < 3 < found["shapes"][1] < 3 + 4e-5


def test_c3_both_readings(table6):
    assert table6["printed"]["ignored"] == pytest.approx(0.3699, abs=1e-4)
    refit = table6["independent"]
    assert (refit["reliability"], refit["loglik"]) == pytest.approx((0.53007, 17.0210), abs=5e-5)


def test_c4_expected_lengths():
    [row] = select(paper_checks.expected_lengths(PRINTED, 6), item="table1", n=80)
    found = [row["lengths"][name] for name in (*PRINTED, "R24")]
    assert found == pytest.approx([4.50, 14.2, 2.06, 0.847, 3.66, 0.158], rel=4e-3)


def test_c4_the_printed_lengths_shrink_more_slowly_than_the_root_of_n():
    assert printed_patterns.shrinkage(PUBLISHED) == pytest.approx(0.85, abs=0.005)


@pytest.mark.slow
def test_c4_expected_information_is_the_limit_of_the_observed():
    from stress_strength import SystemModel

    truth, n = paper_model.paper_system(true_parameters("table3"), 2, 4), 40_000
    x1, x2, stress = truth.sample(n, seed=1)
    errors = SystemModel(2).fit(x1=x1, x2=x2, stress=stress, minima_only=True).standard_errors()
    expected = paper_model.expected_lengths(truth) / (2 * paper_model.Z_95 * math.sqrt(n))
    observed = [errors[name] for name in ("lambda3", "alpha", "reliability")]
    assert observed == pytest.approx(expected[[2, 3, 5]], rel=0.03)


@pytest.mark.slow
def test_c5_minima_have_several_maxima_with_nearly_one_r():
    rows = paper_checks.maxima(samples=30, seed=1)
    # The references are 35–38% and 10–23%; a share of 120 samples has an error of about 4 points.
    assert 0.25 < sum(row["equal_rates"] for row in rows) / 4 < 0.48
    assert 0.04 < sum(row["missed"] for row in rows) / 4 < 0.30
    assert max(row["largest_theta"] for row in rows) == pytest.approx(100)
    assert 0 < max(row["largest_move_of_R"] for row in rows) < 0.03


def test_c5_both_elements(table6):
    both = table6["both_elements"]
    assert [both[name] for name in PRINTED] == pytest.approx(
        [4.676, 5.601, 3.857, 3.216, 15.85], rel=2e-4
    )
    assert (both["loglik"], both["reliability"]) == pytest.approx((82.1188, 0.54395), abs=5e-5)


def test_c6_the_printed_rate_belongs_to_our_shape(shasta):
    assert paper_checks.stress_rate(shasta, 7.549248) == pytest.approx(17.8408, abs=1e-4)
    assert paper_checks.stress_rate(shasta, 7.5439) != pytest.approx(17.8408, abs=0.01)


def test_c8_the_tables_disagree_with_each_other():
    pairs = printed_patterns.theta_in_two_tables(PUBLISHED)
    assert [(PUBLISHED[pair.first].value, PUBLISHED[pair.second].value) for pair in pairs] == [
        (1.2081, 0.9147),
        (1.9498, 1.7820),
        (1.2413, 0.8748),
        (2.1189, 2.2998),
    ]
    apart = [round(pair.standard_errors_apart) for pair in pairs]
    assert (min(apart), max(apart)) == (16, 39)
    lowest, highest, _ = printed_patterns.stress_rate_across_tables(PUBLISHED)[0]
    assert (PUBLISHED[lowest].value, PUBLISHED[highest].value) == (3.8924, 4.4516)


@pytest.mark.parametrize("table", ["table1", "table4"])
def test_c7_equation_10_integrates_to_the_sum_of_the_means(table):
    # It is −∂S/∂x₁ − ∂S/∂x₂, and each term integrates to the other element's mean.
    truth = true_parameters(table)
    means = [
        gamma(1 + 1 / truth["alpha"]) / truth[rate] ** (1 / truth["alpha"])
        for rate in ("lambda1", "lambda2")
    ]
    mass = paper_model.mass_of_equation_10(truth)
    assert mass == pytest.approx({"printed": sum(means), "correct": 1}, rel=1e-5)
