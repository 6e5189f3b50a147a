"""The studies of `make validate`: their designs, their targets, and stale tables."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from scipy.stats import norm

from stress_strength.io.study.cases import design_of, procedure_of
from stress_strength.io.study.file import read
from stress_strength.replication.cai.records import select
from stress_strength.replication.pipeline.studies import Finished
from stress_strength.replication.validation import page, posterior, stored, unknown_model
from stress_strength.studies.procedures import BOUNDS

ROOT = Path(__file__).parents[2]
TABLES = ROOT / "tables/validation"
FILES = {
    name: read(ROOT / f"config/studies/{name}.yaml")
    for name in ("data_forms", "unknown_model", "lower_bounds", "default_prior")
}
FORMS, WORLDS, *_ = FILES.values()
# `analyse` takes about a second in each world, so `make test` has one of each form of data.
QUICK_WORLDS = ("censored", "extremes", "fixed load", "system")


def design(file, study):
    return design_of(select(file.cases, study=study)[0], file.families)


@pytest.mark.parametrize(
    ("name", "study"),
    [
        *(("data_forms", study) for study in FORMS.studies),
        *(
            pytest.param("unknown_model", w, marks=[] if w in QUICK_WORLDS else [pytest.mark.slow])
            for w in WORLDS.studies
        ),
        *(
            pytest.param("lower_bounds", s, marks=[] if "fixed load" in s else [pytest.mark.slow])
            for s in FILES["lower_bounds"].studies
        ),
        *(
            pytest.param("default_prior", s, marks=[] if "fixed load" in s else [pytest.mark.slow])
            for s in FILES["default_prior"].studies
        ),
    ],
)
def test_the_committed_tables_are_not_stale(name, study):
    finished, file = [], FILES[name]
    for case in select(file.cases, study=study, design=1):
        procedure = procedure_of(case, file.families)
        finished.append(Finished(case, procedure, procedure.run(range(stored.REPLICATIONS))))
    committed = pd.read_csv(TABLES / f"{name}_replications.csv")
    pd.testing.assert_frame_equal(
        pd.DataFrame(stored.stored_rows(finished)),
        committed[committed.study == study].reset_index(drop=True),
        rtol=0,
        atol=2e-4,
        obj="Run `make validate`, since the library no longer gives the stored replications",
    )


def test_the_page_shows_the_committed_tables():
    text = (ROOT / "docs/validation.md").read_text(encoding="utf-8")
    assert page.costly_sections(TABLES) in text, "run `make` to rewrite the page"


def test_a_new_folder_s_page_says_how_to_get_them(tmp_path):
    assert page.costly_sections(tmp_path).count("Build the target `validate`") == 4


@pytest.mark.parametrize("name", FILES)
def test_a_file_states_the_settings_of_the_committed_tables(name):
    config = yaml.safe_load((ROOT / "config/default.yaml").read_text("utf-8"))
    own = config["validation"]["posterior" if name == "default_prior" else name]
    # These are published from seeds on which nothing was chosen.
    seed = {"lower_bounds": 1224, "default_prior": 2312}.get(name, config["seed"])
    expected = seed, config["validation"]["level"], own["replications"]
    assert {(c["seed"], c["level"], c["replications"]) for c in FILES[name].cases} == {expected}
    if name == "unknown_model":
        assert unknown_model.narrowed(WORLDS, own["worlds"], own["sizes"]).cases == WORLDS.cases


@pytest.mark.parametrize("study", [study for study in FORMS.studies if "%" in study])
def test_the_stated_share_is_censored_and_ten_values_stay_exact(study):
    sample = design(FORMS, study).samples(range(300))
    censored = [sample[name] for name in sample.variables if sample[name].upper is not None]
    assert censored
    for lower, upper, _ in censored:
        stated = int(re.search(r"(\d+)%", study)[1]) / 100
        assert np.mean(lower < upper) == pytest.approx(stated, abs=0.02)
        assert np.sum(lower == upper, axis=1).mean() >= 10


def test_a_mixed_world_has_the_reliability_of_its_two_normal_parts():
    expected = 0.92 * norm.cdf(110 / np.hypot(20, 25)) + 0.08 * norm.cdf(10 / np.hypot(30, 25))
    assert design(WORLDS, "weak batch").reliability == pytest.approx(expected, abs=1e-8)


def test_the_last_five_worlds_are_not_candidates():
    found = [unknown_model.is_candidate(design(WORLDS, world)) for world in WORLDS.studies]
    assert found == [True] * 11 + [False] * 5


def test_a_missing_interval_is_a_miss_and_a_target_can_fail():
    ends = [(0.8, 0.95, 0.85)] * 80 + [(0.91, 0.99, 0.92)] * 15 + [(np.nan,) * 3] * 5
    bounds = dict.fromkeys(unknown_model.INTERVALS, np.array(ends, BOUNDS))
    flags = dict.fromkeys(["by_data", "conflict"], np.zeros(100, bool))
    world = {"world": "w", "n": 200, "candidate": False, "R": 0.9}
    rows = list(unknown_model.rows_of(world, bounds, flags, 0.95))
    assert [row["met"] for row in rows] == ["no", None, "no", None]
    found = [rows[2][key] for key in ("coverage", "target", "overstates", "no_interval", "longest")]
    assert found == pytest.approx([0.8, 0.9, 0.15, 0.05, 0.15])


@pytest.mark.slow
@pytest.mark.parametrize(("narrowing", "is_uniform"), [(1, True), (0.75, False)])
def test_the_calibration_can_tell_a_posterior_that_is_too_narrow(narrowing, is_uniform):
    """A test has only a power, so it is judged on ten studies, of which it may misjudge two."""
    truths = np.random.default_rng(1).standard_normal((10, 500))
    studies = np.round(500 * norm.cdf(truths / narrowing)) / 500
    assert sum((posterior.uniformity(ranks, 500) > 0.001) == is_uniform for ranks in studies) >= 8


def test_the_calibration_draws_each_truth_from_its_prior():
    file = read(ROOT / "config/studies/calibration.yaml")
    margins = posterior.truths(procedure_of(file.cases[0], file.families), range(2000)).margins
    assert np.log(margins["strength"].scale).mean() == pytest.approx(0.7, abs=0.03)
    assert margins["stress"].shape.mean() == pytest.approx(3, abs=0.1)
    assert abs(np.corrcoef([each.shape[:, 0] for each in margins.values()])[0, 1]) < 0.08
