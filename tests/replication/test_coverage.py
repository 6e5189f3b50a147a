"""The coverage study: its designs, its counting, and the rule of choice."""

import csv
from pathlib import Path

import numpy as np
import pytest
import yaml

from stress_strength import PairModel
from stress_strength.replication.cai.records import select
from stress_strength.replication.coverage import choice, designs, page, simulation, summary
from stress_strength.replication.coverage.outcomes import Outcome, overview

PAIR = designs.VIGNETTE[0]
SETTINGS = {"seed": 5, "level": 0.95}
LABELS = {"model": "pair", "set": "vignette", "design": "simulated", "n": 20}


def truth(design):
    return simulation.study_of(design, 0).truth.reliability().value


def outcome(kind, covered, model="pair", part="vignette"):
    """100 intervals, of which `covered` hold the truth."""
    ends = np.array([[0.4, 0.6]] * covered + [[0.6, 0.9]] * (100 - covered))
    return Outcome(LABELS | {"model": model, "set": part}, kind, kind == "logit", 0.5, ends, 0)


def test_the_designs_are_distinct_and_have_their_stated_truths():
    names = {tuple(designs.labels(design).values()) for design in designs.ALL}
    assert (len(designs.HELD_TO_TARGET), len(names), len(designs.ALL)) == (39, 40, 40)
    assert truth(PAIR) == pytest.approx(0.9428306655)
    # The printed R, within what the rounding of the printed a₂ = 0.02428 allows.
    assert truth(designs.VIGNETTE[-1]) == pytest.approx(0.50428, abs=1e-4)
    assert truth(designs.HARD_PAIRS[-1]) == pytest.approx(0.999, abs=2e-5)


def test_the_choice_has_a_seed_of_its_own_and_the_study_its_size():
    config = yaml.safe_load((Path(__file__).parents[2] / "config/default.yaml").read_text("utf-8"))
    assert config["coverage"]["choice"]["seed"] != config["seed"]
    assert config["coverage"]["replications"]["instant"] >= 2000


def test_both_elements_are_those_behind_the_papers_minima():
    design = designs.BOTH_ELEMENTS[0]
    both = simulation.study_of(design, 5).samples(0, 3)
    minima = simulation.study_of(design | {"both_elements": False}, 5).samples(0, 3)
    np.testing.assert_array_equal(np.minimum(*both.arrays[:2]), minima.arrays[0])


@pytest.mark.parametrize(
    ("function", "design", "settings"),
    [
        (simulation.instant, PAIR, SETTINGS),
        (simulation.instant, designs.BOTH_ELEMENTS[0], SETTINGS),
        (simulation.resampled, PAIR, SETTINGS | {"resamples": 20}),
        (simulation.profile, PAIR, SETTINGS),
        (simulation.profile, designs.PAPER[0], SETTINGS),
        (simulation.block_diagonal, PAIR, SETTINGS),
        (simulation.estimators, PAIR, {"seed": 5}),
    ],
)
def test_any_cut_gives_the_same_bits(function, design, settings):
    whole = function(design, range(4), **settings)
    parts = [function(design, part, **settings) for part in (range(1), range(1, 4))]
    for name, values in whole.items():
        np.testing.assert_array_equal(np.concatenate([part[name] for part in parts]), values, name)


@pytest.mark.filterwarnings("ignore::stress_strength.FitWarning")
def test_the_study_measures_what_a_user_would_get():
    x, y = (np.exp(logs[0]) for logs in simulation.study_of(PAIR, 5).samples(2, 3).arrays)
    fit, joint = (PairModel().fit(x, y, method=method) for method in ("mle", "joint"))
    found = simulation.instant(PAIR, range(2, 3), **SETTINGS)
    assert found[fit.interval_kind][0, -1] == pytest.approx(fit.interval(), abs=1e-3)
    assert found[f"{fit.interval_kind} lower"][0, -1] == pytest.approx(fit.lower_bound(), abs=1e-3)
    profile = simulation.profile(PAIR, range(2, 3), **SETTINGS)["profile"]
    assert profile[0, -1] == pytest.approx(joint.interval(kind="profile"), abs=1e-3)
    for method, [estimate] in simulation.estimators(PAIR, range(2, 3), seed=5).items():
        assert estimate == pytest.approx(PairModel().fit(x, y, method=method).reliability, abs=1e-4)


def test_each_replication_is_counted_once_and_lengths_are_cut():
    ends = [[-0.2, 1.3], [0.6, 0.8], [0.7, 0.9], [0.1, 0.3], [np.nan, np.nan], [0.6, np.nan]]
    bounds = np.array([0.1, 0.5, 0.7, 0.2, np.nan, 0.6])
    row = Outcome(LABELS, "wald", False, 0.5, np.array(ends), 1, one_sided=bounds).row()
    shares = [row[key] for key in ("coverage", "miss_below", "miss_above", "no_interval")]
    assert shares == pytest.approx([1 / 6, 2 / 6, 1 / 6, 2 / 6])
    assert row["coverage_se"] == pytest.approx((5 / 36 / 6) ** 0.5)
    assert row["mean_length"] == pytest.approx(1.6 / 4)
    assert row["one_sided"] == 0.5


@pytest.mark.parametrize(
    ("hard", "chosen"),
    [((93, 97, 95), "logit"), ((91, 97, 95), "logit-t"), ((90, 91, 98), "logit-jackknife")],
    ids=["all meet the target", "the shortest misses it", "all miss it"],
)
def test_the_rule_takes_the_shortest_that_meets_the_target_or_else_the_nearest(hard, chosen):
    # In a design of the documents, in a hard one, and at a size that has no say.
    counts = {
        "logit": (95, hard[0], 95),
        "logit-t": (95, hard[1], 50),
        "logit-jackknife": (95, hard[2], 95),
        "bca": (95, 95, 95),
    }
    rows = [
        outcome(kind, count, model, part).row() | {"n": n, "mean_length": 0.1 + rank / 100}
        for model in ("system", "pair")
        for rank, (kind, covered) in enumerate(counts.items())
        for count, part, n in zip(covered, ("paper", "hard", "Shasta"), (20, 20, 6), strict=True)
    ]
    found = choice.choose(rows, 0.95)
    assert [row["interval"] for row in select(found, chosen=True)] == [chosen] * 2


def test_the_overview_pools_the_documents_designs_alone():
    found = [outcome("logit", 95), outcome("logit", 91), outcome("logit", 50, part="hard")]
    [row] = overview(found, 0.95)
    figures = [row[key] for key in ("designs", "coverage", "lowest", "worst_distance")]
    assert figures == pytest.approx([2, 0.93, 0.91, 0.04])


def test_the_page_names_each_design_that_misses_the_target():
    cases = [(20, 0.925), (30, 0.975), (50, 0.924), (100, 0.98), (6, 0.8)]
    rows = [LABELS | {"n": n, "coverage": value, "coverage_se": 0.005} for n, value in cases]
    said = page.target_sentence(rows, 0.95)
    assert "met in 2 of the 4" in said
    assert [f"n = {n}:" in said for n, _ in cases] == [False, False, True, True, False]


def test_the_estimators_errors_match_their_spread_over_repeated_studies():
    noise = np.random.default_rng(1).normal(scale=0.01, size=(200, 2, 300))
    rows = []
    for first, second in noise:
        estimates = {"mle": 0.9428306655 + first, "lse": 0.9528306655 + first + second}
        estimates["lse"][0] = np.nan
        rows += select(list(summary.accuracy(PAIR, estimates)), method="lse")
    assert {row["failed_fits"] for row in rows} == {1}
    for name, expected in (("bias", 0.01), ("rmse", 0.01 * 3**0.5), ("relative_rmse", 3**0.5)):
        values, errors = np.transpose([(row[name], row[f"{name}_se"]) for row in rows])
        assert values.mean() == pytest.approx(expected, rel=0.02)
        assert errors.mean() == pytest.approx(values.std(), rel=0.15)


def test_the_workflow_gives_every_design_each_kind_that_applies(quick_build):
    with (quick_build.results / "tables/extended/coverage.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    kinds = ["wald", "log", "logit", "logit-t", "logit-jackknife", "profile"]
    kinds += ["percentile", "bias-corrected", "bca"]
    for design in designs.ALL:
        labels = {key: str(value) for key, value in designs.labels(design).items()}
        own, is_pair = select(rows, **labels), labels["model"] == "pair"
        assert [row["interval"] for row in own] == ["block-diagonal"] * is_pair + kinds
        [default] = select(own, recommended="true")
        assert default["interval"] == ("logit-jackknife" if is_pair else "logit")
        assert default["one_sided"]
