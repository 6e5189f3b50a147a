"""Take over a `--report` folder of `analyse`, a `replicate` folder and configuration files."""

import json
import shutil

import pandas as pd
import pytest
import yaml

NEW_REPORT = "margin pair.csv --column stress --margin gamma --report report"
REPORTED = ["index.html", "answers.csv", "estimates.csv", "fits.csv"]
OFFLINE = "dams={url: null}"
STUDIES = {
    "own-pair": {
        "model": "pair",
        "strength": {"family": "genexp", "alpha": 12, "rate": 1.5},
        "stress": {"family": "weibull", "shape": 2, "scale": 1},
        "copula": {"family": "plackett", "odds": 6},
        "n": [30, 40],
        "fit": ["plackett", "independence"],
        "fit_strength": "log-logistic",
    },
    "student-pair": {
        "model": "pair",
        "strength": {"family": "largest-extreme-value", "location": 3, "scale": 1},
        "stress": {"family": "exponential", "scale": 1},
        "copula": {"family": "student", "theta": 0.5, "df": 4},
        "n": [40],
        "fit": ["bb1"],
        "method": "mps",
    },
    "gumbel-system": {"n": [20], "fit": ["gumbel"]},
    "gumbel-pair": None,
    "clayton-pair": None,
}


def contents(folder):
    return {file: file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def append(file, text):
    with file.open("a", encoding="utf-8") as opened:
        opened.write(text)


@pytest.fixture
def build(command, study, folder):
    """Build tables in a new folder, with the release's three files laid under `settings`."""

    def run(settings, *tables):
        mine = settings | {"results": "results/mine", "dams": {"url": None}}
        (folder / "mine.yaml").write_text(yaml.safe_dump(mine))
        files = "default.yaml study/config/full.yaml study/config/quick.yaml mine.yaml"
        wanted = [f"results/mine/{name}" for name in ["settings.json", *tables]]
        done = command(f"replicate new {' '.join(wanted)} -c1 --configfile {files}")
        assert done.status == 0, done.err
        used, *built = [folder / "new" / name for name in wanted]
        return json.loads(used.read_bytes())["config"], *map(pd.read_csv, built)

    return run


@pytest.mark.slow
def test_an_untouched_report_is_replaced(command, unpack, folder):
    unpack("report")
    (folder / "report/notes.txt").write_text("mine")
    assert command(NEW_REPORT).status == 0
    assert "shape" in set(pd.read_csv("report/estimates.csv").quantity)
    assert "gamma" in (folder / "report/index.html").read_text(encoding="utf-8")
    assert not (folder / "report/answers.csv").exists()
    assert (folder / "report/notes.txt").read_text() == "mine"


@pytest.mark.parametrize("name", REPORTED)
def test_an_edited_report_is_left_whole(command, unpack, folder, name):
    unpack("report")
    append(folder / "report" / name, "mine\n")
    before = contents(folder / "report")
    done = command("analyse strengths.csv --known-stress 470 --report report")
    assert done.status == 2
    assert name in done.err
    assert contents(folder / "report") == before


@pytest.mark.slow
def test_a_replicate_folder_keeps_all_that_is_the_users(held, command, study):
    edited = ["config/quick.yaml", "config/schema.yaml", "tables/extended/studies.csv"]
    for name in edited:
        append(study / name, "# Mine.\n")
    added = ["notes.txt", "tables/validation/mine.csv", "results/mine.txt"]
    added += ["workflow/rules/common/mine.smk"]
    for name in added:
        (study / name).write_text("# Mine.\n")
    own = [*edited, *added, "config/default.yaml"]
    before = contents(study)
    stored = [*study.glob("tables/*/*"), *study.glob("results/tables/*/*")]
    stored += study.glob("results/chunks/validation_data_forms/*")

    done = command("replicate study results/tables/extended/studies.csv results/settings.json -c1")

    assert done.status == 0, done.err
    assert [name for name in own if (study / name).read_bytes() != before[study / name]] == []
    assert [file for file in stored if not file.exists()] == []
    assert json.loads((study / "results/settings.json").read_bytes())["config"]["seed"] == 7
    table = pd.read_csv(study / "results/tables/extended/studies.csv")
    held(studies=estimates(table), abs_tol=5e-4)


def estimates(table):
    """What a study found, apart from the columns that describe the default interval."""
    return table.set_index(["study", "n", "fitted"])[["R", "bias", "rmse"]].to_dict("index")


@pytest.mark.slow
def test_an_unedited_replicate_folder_is_brought_up_to_date(command, study, folder):
    shutil.copy(folder / "default.yaml", study / "config")
    for name in "study", "new":
        done = command(f"replicate {name} all validate choose_interval -n --config", OFFLINE)
        assert done.status == 0, done.err
    shipped = {
        file.relative_to(folder / "new"): content
        for part in ["workflow", "config", "data", "notebooks", "profiles"]
        for file, content in contents(folder / "new" / part).items()
    }
    assert shipped
    assert [name for name in shipped if (study / name).read_bytes() != shipped[name]] == []


@pytest.mark.slow
def test_edited_rules_are_kept(command, study):
    """The manual does not promise that they still run, since the rules around them may change."""
    edited = [study / "Snakefile", study / "workflow/rules/validation.smk"]
    for file in edited:
        append(file, "# Mine.\n")
    before = [file.read_bytes() for file in edited]
    command("replicate study --dry-run")
    assert [file.read_bytes() for file in edited] == before


@pytest.mark.slow
def test_every_key_is_accepted_and_a_study_keeps_its_meaning(held, build, folder):
    families = [str(folder / "genexp.py"), str(folder / "namesakes.py")]
    extended = {"replications": 3, "copulas": ["fgm", "student", "bb1-180"], "studies": STUDIES}
    mine = {"families": families, "extended": extended, "chunk_size": {"extended_studies": 12}}
    settings, table = build(mine, "tables/extended/studies.csv")
    assert settings.pop("families") == families
    assert set(table.study) == {name for name in STUDIES if STUDIES[name]}
    held(settings=settings, rel_tol=0)
    held(studies=estimates(table), abs_tol=5e-4)


@pytest.mark.slow
def test_the_validation_keys_keep_their_meaning(held, build):
    validation = {
        "level": 0.5,
        "unknown_model": {
            "worlds": ["fixed load", "rare unpaired"],
            "sizes": [12],
            "replications": 2,
        },
        "data_forms": {"replications": 3},
    }
    chunks = {"validation_unknown_model": 4, "validation_data_forms": 3}
    _, unknown, forms = build(
        {"validation": validation, "chunk_size": chunks},
        "tables/validation/unknown_model.csv",
        "tables/validation/data_forms.csv",
    )
    assert set(unknown.world) == {"fixed load", "rare unpaired"}
    assert (set(unknown.n), set(unknown.replications), set(forms.replications)) == ({12}, {2}, {3})
    assert forms.coverage.mean() == pytest.approx(0.5, abs=0.2)
    held(
        truths=unknown.groupby("world").failure_probability.first().to_dict(),
        forms=dict.fromkeys(forms.world, True),
    )


@pytest.mark.slow
def test_the_coverage_keys_keep_their_meaning(held, build):
    counts = {"instant": 5, "block_diagonal": 4, "estimators": 3, "profile": 1}
    counts |= {"pair_bootstrap": 2, "system_bootstrap": 1}
    cai = {"replications": 6, "bootstrap": {"replications": 2, "resamples": 2}}
    _, coverage, estimators = build(
        {"cai": cai, "coverage": {"replications": counts, "resamples": 3}},
        "tables/extended/coverage.csv",
        "tables/extended/pair_estimators.csv",
    )
    assert set(estimators.replications) == {3}
    held(replications=coverage.groupby(["model", "set", "interval"]).replications.max().to_dict())
