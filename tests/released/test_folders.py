"""Take over a `--report` folder and a `replicate` folder that the release wrote."""

import json
import shutil

import pandas as pd
import pytest
import yaml

NEW_REPORT = "margin pair.csv --column stress --margin gamma --report report"
REPORTED = ["index.html", "estimates.csv", "fits.csv", "tests.csv", "bootstrap.csv"]
OFFLINE = "dams={url: null}"


def contents(folder):
    return {file: file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def append(file, text):
    with file.open("a", encoding="utf-8") as opened:
        opened.write(text)


@pytest.mark.slow
def test_an_untouched_report_is_replaced(command, unpack, folder):
    unpack("report")
    (folder / "report/notes.txt").write_text("mine")
    assert command(NEW_REPORT).status == 0
    assert "shape" in set(pd.read_csv("report/estimates.csv").quantity)
    assert "gamma" in (folder / "report/index.html").read_text(encoding="utf-8")
    assert not (folder / "report/bootstrap.csv").exists()
    assert (folder / "report/notes.txt").read_text() == "mine"


@pytest.mark.parametrize("name", REPORTED)
def test_an_edited_report_is_left_whole(command, unpack, folder, name):
    unpack("report")
    append(folder / "report" / name, "mine\n")
    before = contents(folder / "report")
    done = command(NEW_REPORT)
    assert done.status == 2
    assert name in done.err
    assert contents(folder / "report") == before


@pytest.mark.slow
def test_a_replicate_folder_keeps_all_that_is_the_users(held, command, study):
    edited = ["config/quick.yaml", "config/schema.yaml", "tables/cai2023/table6.md"]
    for name in edited:
        append(study / name, "# Mine.\n")
    append(study / "notebooks/tour.ipynb", "\n")
    added = ["notes.txt", "tables/mine.csv", "results/mine.txt", "workflow/rules/mine.smk"]
    for name in added:
        (study / name).write_text("# Mine.\n")
    own = [*edited, *added, "notebooks/tour.ipynb", "config/default.yaml"]
    before = contents(study)
    stored = {*study.glob("tables/*/*"), *study.glob("figures/*/*"), *study.glob("results/*/*/*")}

    done = command("replicate study results/tables/cai2023/table6.csv results/settings.json -c1")

    assert done.status == 0, done.err
    assert [name for name in own if (study / name).read_bytes() != before[study / name]] == []
    assert [file for file in stored if not file.exists()] == []
    assert json.loads((study / "results/settings.json").read_bytes())["config"]["seed"] == 7
    table = pd.read_csv(study / "results/tables/cai2023/table6.csv", index_col="row")
    held(reliability=table.R25.to_dict(), rel_tol=1e-2)


@pytest.mark.slow
def test_an_edited_result_is_set_aside_and_not_lost(command, study):
    result = study / "results/settings.json"
    append(result, "Mine.\n")
    mine = result.read_bytes()
    assert command("replicate study results/settings.json -c1").status == 0
    assert (study / "results/settings.json.damaged").read_bytes() == mine
    assert json.loads(result.read_bytes())["config"]


@pytest.mark.slow
def test_an_unedited_replicate_folder_plans_all_that_a_new_one_does(command, study, folder):
    shutil.copy(folder / "default.yaml", study / "config")
    for name in "study", "new":
        done = command(f"replicate {name} --dry-run --config", OFFLINE)
        assert done.status == 0, done.err
    shipped = {
        file.relative_to(folder / "new"): content
        for part in ["workflow", "config", "data", "notebooks", "profiles"]
        for file, content in contents(folder / "new" / part).items()
    }
    assert shipped
    assert [name for name in shipped if (study / name).read_bytes() != shipped[name]] == []


@pytest.mark.slow
def test_a_snakefile_with_a_rule_of_the_users_still_runs(command, study):
    (study / "workflow/rules/mine.smk").write_text(
        "rule mine:\n"
        "    input: SHASTA\n"
        '    output: result("mine/copy.csv")\n'
        '    shell: "cp {input} {output}"\n\n\n'
        "target(rules.mine.output)\n"
    )
    last = 'include: "workflow/rules/publish.smk"'
    text = (study / "Snakefile").read_text(encoding="utf-8")
    text = text.replace(last, f'include: "workflow/rules/mine.smk"\n{last}')
    (study / "Snakefile").write_text(text, encoding="utf-8")

    plan = command("replicate study --dry-run")
    assert plan.status == 0, plan.err
    assert "results/mine/copy.csv" in plan.out + plan.err
    assert command("replicate study results/mine/copy.csv -c1").status == 0
    assert (study / "results/mine/copy.csv").is_file()
    assert (study / "Snakefile").read_text(encoding="utf-8") == text


@pytest.mark.slow
def test_every_configuration_key_is_accepted(held, command, study, folder):
    """The release's three files, laid over each other, and then the keys that none of them has."""
    pair = {
        "model": "pair",
        "strength": {"family": "log-logistic", "scale": 2, "shape": 4},
        "stress": {"family": "weibull", "a": 1, "b": 2},
        "copula": {"family": "amh", "theta": 0.9},
        "n": [30],
        "fit": ["amh", "independence"],
        "fit_strength": "lognormal",
        "fit_stress": "weibull",
        "method": "joint",
    }
    studies = {"amh-pair": pair, "gumbel-pair": None, "clayton-pair": None}
    studies["gumbel-system"] = {"minima_only": False, "separate_shape": True, "fit": ["gumbel"]}
    mine = {
        "results": "results/mine",
        "families": [str(folder / "amh.py"), str(folder / "loglogistic.py")],
        "dams": {"path": "elsewhere.rda", "url": None},
        "extended": {"copulas": ["amh-180", "frank"], "studies": studies},
    }
    (folder / "mine.yaml").write_text(yaml.safe_dump(mine))
    files = "default.yaml study/config/full.yaml study/config/quick.yaml mine.yaml"
    wanted = "results/mine/settings.json results/mine/tables/extended/studies.csv"

    done = command(
        f"replicate new {wanted} -c1 --configfile {files} --config seed=1",
        "extended={replications: 4}",
    )

    assert done.status == 0, done.err
    settings = json.loads((folder / "new/results/mine/settings.json").read_bytes())["config"]
    assert settings.pop("families") == mine["families"]
    table = pd.read_csv(folder / "new/results/mine/tables/extended/studies.csv")
    held(settings=settings, rel_tol=0)
    held(studies=table[["study", "n", "fitted", "R", "bias", "rmse"]], abs_tol=5e-4)
