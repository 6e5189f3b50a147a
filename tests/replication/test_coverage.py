"""The coverage study: its designs, its counting, and the rule of choice."""

import csv
from pathlib import Path

import numpy as np
import pytest
import yaml

from stress_strength import PairModel
from stress_strength.inference.estimators.choose import METHODS
from stress_strength.io.study.cases import Families, design_of
from stress_strength.io.study.file import read
from stress_strength.replication.cai import designs as cai
from stress_strength.replication.cai import simulation as cai_simulation
from stress_strength.replication.cai.records import select
from stress_strength.replication.kizilaslan.block_diagonal import block_diagonal_bounds
from stress_strength.replication.pipeline.studies import simulate
from stress_strength.replication.validation import block_diagonal, choice, coverage, page
from stress_strength.replication.validation.outcomes import Outcome
from stress_strength.studies.procedures import BOUNDS, Fitting

CONFIG = Path(__file__).parents[2] / "config"
CASES = read(CONFIG / "studies/coverage.yaml").cases
PAIR, *_ = select(CASES, study="vignette: simulated")
BOTH, *_ = select(CASES, study="both elements: Tables 1 and 2")
LABELS = {"model": "pair", "set": "vignette", "design": "simulated", "n": 20}


def design(case):
    return design_of(case, Families())


def outcome(kind, covered, model="pair", part="vignette"):
    """100 intervals, of which `covered` hold the truth."""
    ends = np.array([(0.4, 0.6, 0.45)] * covered + [(0.6, 0.9, 0.7)] * (100 - covered), BOUNDS)
    return Outcome(LABELS | {"model": model, "set": part}, kind, kind == "logit", 0.5, ends, {})


def test_the_designs_are_distinct_and_have_their_stated_truths():
    assert len({tuple(coverage.labels(case).values()) for case in CASES}) == len(CASES) == 40
    assert design(PAIR).reliability == pytest.approx(0.9428306655)
    # The printed R, within what the rounding of the printed a₂ = 0.02428 allows.
    dams, rare = (select(CASES, study=name)[0] for name in ("vignette: dams", "hard: rare failure"))
    assert design(dams).reliability == pytest.approx(0.50428, abs=1e-4)
    assert design(rare).reliability == pytest.approx(0.999, abs=2e-5)


def test_the_papers_designs_are_those_of_its_tables_on_the_same_streams():
    own = [case for case in CASES if case["study"].startswith(("paper:", "Shasta:"))]
    assert list(map(coverage.as_in_the_paper, own)) == [*cai.TABLE_DESIGNS, cai.SHASTA_DESIGN]
    for case in own:
        theirs = cai_simulation.design_of(coverage.as_in_the_paper(case), case["seed"])
        assert design(case).stream == theirs.stream


def test_the_choice_has_a_seed_of_its_own_and_the_study_its_size():
    config = yaml.safe_load((CONFIG / "default.yaml").read_text("utf-8"))
    assert config["coverage"]["choice"]["seed"] != config["seed"] == PAIR["seed"]
    assert config["coverage"]["replications"]["instant"] == PAIR["replications"] >= 2000


def test_both_elements_are_those_behind_the_papers_minima():
    both, minima = (design(BOTH | {"minima_only": x}).samples(range(3)) for x in (False, True))
    np.testing.assert_array_equal(np.minimum(*both.arrays[:2]), minima.arrays[0])


@pytest.mark.parametrize(
    ("function", "case"),
    [
        (simulate, PAIR),
        (simulate, BOTH),
        (simulate, PAIR | {"method": "wlse"}),
        (block_diagonal.simulate, PAIR),
    ],
)
def test_any_cut_gives_the_same_bits(function, case):
    whole, parts = function(case, range(4)), [function(case, r) for r in (range(1), range(1, 4))]
    for name, values in whole.items():
        assert np.concatenate([part[name] for part in parts]).tobytes() == values.tobytes(), name


@pytest.mark.slow
def test_the_study_measures_what_a_user_would_get():
    x, y = (np.exp(logs[0]) for logs in design(PAIR).samples(range(2, 3)).arrays)
    fits = {method: PairModel().fit(x, y, method=method, rivals=False) for method in METHODS}
    fit = fits["mle"]
    [found] = simulate(PAIR, range(2, 3))[fit.interval_kind]["reliability"].tolist()
    assert found == pytest.approx((*fit.interval(), fit.lower_bound()), abs=1e-3)
    profiled = simulate(PAIR | {"method": "joint", "intervals": ["profile"]}, range(2, 3))
    [found] = profiled["profile"]["reliability"].tolist()
    assert found[:2] == pytest.approx(fits["joint"].interval(kind="profile"), abs=1e-3)
    for method, fit in fits.items():
        [estimate] = simulate(PAIR | {"method": method}, range(2, 3))["estimate"]["reliability"]
        assert estimate == pytest.approx(fit.reliability, abs=1e-4)


def test_the_block_diagonal_interval_is_that_of_the_vignette_s_replay():
    fitting = Fitting(design(PAIR))
    sample = fitting.design.samples(range(3))
    expected = block_diagonal_bounds(fitting.estimator, sample, fitting.estimator.fit(sample).point)
    found = block_diagonal.simulate(PAIR, range(3))["block-diagonal"]["reliability"]
    np.testing.assert_allclose([found["lower"], found["upper"]], expected[:, -1].T, atol=1e-9)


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
    [row] = coverage.overview(found, 0.95)
    figures = [row[key] for key in ("designs", "coverage", "lowest", "worst_distance")]
    assert figures == pytest.approx([2, 0.93, 0.91, 0.04])


def test_the_page_names_each_design_that_misses_the_target():
    cases = [(20, 0.925), (30, 0.975), (50, 0.924), (100, 0.98), (6, 0.8)]
    rows = [LABELS | {"n": n, "coverage": value, "coverage_se": 0.005} for n, value in cases]
    said = page.target_sentence(rows, 0.95)
    assert "met in 2 of the 4" in said
    assert [f"n = {n}:" in said for n, _ in cases] == [False, False, True, True, False]


@pytest.mark.slow
def test_the_estimators_errors_match_their_spread_over_repeated_studies():
    noise = np.random.default_rng(1).normal(scale=0.01, size=(200, 2, 300))
    rows = []
    for first, second in noise:
        estimates = {"mle": 0.9428306655 + first, "lse": 0.9528306655 + first + second}
        estimates["lse"][0] = np.nan
        rows += select(list(coverage.against_mle(PAIR, estimates)), method="lse")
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
    for case in CASES:
        labels = {key: str(value) for key, value in coverage.labels(case).items()}
        own, is_pair = select(rows, **labels), labels["model"] == "pair"
        assert [row["interval"] for row in own] == ["block-diagonal"] * is_pair + kinds
        [default] = select(own, recommended="true")
        assert default["interval"] == ("logit-jackknife" if is_pair else "logit")
        assert default["one_sided"]
