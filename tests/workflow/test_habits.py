"""What Snakemake's users expect of any workflow, on the toy graph."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest

TABLE = "tables/toy/lines.csv"
RECORD = "data/external/AllDams.rda"


def rules_run(run):
    return sorted(re.findall(r"\(Rule: (\w+)\)", run.stdout))


@pytest.mark.parametrize(
    "option",
    [
        *["--list-rules", "--dag", "--lint", "--summary", "--list-changes=params"],
        *["--report=report.zip", "--dry-run", "--touch", "--executor=touch"],
    ],
)
def test_reading_changes_nothing_and_uses_no_network(toy, toy_record, serve, option):
    server = serve(toy_record)
    toy.configure("default", dams={"url": server.url})
    (toy.root / RECORD).unlink()
    (toy.root / "results" / TABLE).write_text("edited")
    (toy.root / "tables/toy/means.csv").write_text("edited")
    folders = ["results", "data", "tables", "figures"]
    before = toy.files(*folders)
    toy.snakemake(option, check=option != "--lint")
    after = toy.files(*folders)
    assert (after.keys(), server.requests) == (before.keys(), 0)
    for name, (content, time) in before.items():
        is_touched = "touch" in option and name.startswith("results")
        assert after[name][0] == content
        assert after[name][1] == time or is_touched


@pytest.mark.parametrize("wanted", ["all", TABLE])
def test_touching_a_fresh_clone_creates_nothing(toy_clone, wanted):
    (toy_clone.root / TABLE).unlink()
    toy_clone.snakemake(wanted, "--touch")
    assert not (toy_clone.root / "results").exists()
    assert not (toy_clone.root / TABLE).exists()


def test_a_dry_run_shows_the_repairs(toy):
    (toy.root / "results" / TABLE).write_text("edited")
    plan = toy.snakemake("--dry-run").stdout
    assert re.findall(r"^rule (\w+):", plan, re.M) == ["lines", "publish", "all"]


def test_a_committed_file_is_built_by_its_path_from_only_what_it_needs(toy_clone):
    toy, table = toy_clone, toy_clone.root / TABLE
    others = toy.files("tables", "figures")
    content, _ = others.pop(TABLE)
    needed = ["committed_file", "lines", "publish_part"]
    table.unlink()
    assert rules_run(toy.snakemake(TABLE, cores=1)) == needed
    assert table.read_bytes() == content
    assert rules_run(toy.snakemake(f"./{TABLE}")) == []
    assert rules_run(toy.snakemake(TABLE, "--forceall")) == needed
    table.unlink()
    assert rules_run(toy.snakemake(TABLE)) == ["committed_file", "publish_part"]
    assert table.read_bytes() == content
    assert others.items() < toy.files("tables", "figures").items()


def test_a_fresh_clone_recomputes_everything(toy_clone):
    (toy_clone.root / TABLE).write_text("stale")
    steps = ["all_lines", "dams_lines", "dams_monthly", "lines", "means", "publish", "settings"]
    assert rules_run(toy_clone.snakemake()) == ["all", *steps, *["simulate"] * 3]
    assert (toy_clone.root / TABLE).read_text() == "lines\n31\n"


def test_other_settings_never_reach_a_committed_file(toy):
    before = toy.files("tables")
    run = toy.snakemake(TABLE, "--forceall", "--config", "seed=1", check=False)
    assert run.returncode != 0
    assert f"ask for results/{TABLE}" in run.stdout
    assert toy.files("tables") == before


def test_deleting_all_output_spares_the_committed_files(toy):
    before = toy.files("tables", "figures")
    toy.snakemake("all", TABLE, "--delete-all-output")
    assert not (toy.root / "results" / TABLE).exists()
    assert toy.files("tables", "figures") == before


def test_another_directory_gets_all_that_is_written(toy, tmp_path):
    folders = ["results", "data", "tables", "figures", ".snakemake/metadata"]
    before, elsewhere = toy.files(*folders), tmp_path / "else where"
    toy.snakemake("--directory", elsewhere)
    assert toy.files(*folders) == before
    for name, (content, _) in toy.files("tables", "figures").items():
        assert (elsewhere / name).read_bytes() == content


def test_each_result_in_snakemakes_report_has_its_own_caption(toy):
    toy.snakemake("--report=report.html")
    page = (toy.root / "report.html").read_text(encoding="utf-8")
    results, _ = json.JSONDecoder().raw_decode(re.search(r"var results = ({.*)", page)[1])
    captions = {result["name"]: result["caption"].strip() for result in results.values()}
    assert captions.pop("figure2.png").startswith("<p>Figure 2, redrawn: ")
    assert captions == {
        "means.csv": "<p>Means of &lt;b&gt; &amp; *3* chunks (of draws)</p>",
        **{f"{name}.csv": f"<p>Lines of {name}</p>" for name in ("lines", "dams", "both")},
    }


def test_a_default_run_time_sends_only_the_simulations_to_a_cluster(toy):
    with (toy.root / "Snakefile").open("a") as snakefile:
        snakefile.write("print('Queued:', {r.name for r in workflow.rules} - workflow._localrules)")
    said = toy.snakemake("--list-rules", "--default-resources", "runtime=60").stdout
    assert set(re.findall(r"\w+", re.search("Queued: (.*)", said)[1])) - {"all"} == {"simulate"}


@pytest.mark.skipif(not shutil.which("taskset"), reason="this system has no taskset")
def test_all_cores_are_those_that_the_process_may_use(toy):
    allowed = re.search(r"Cpus_allowed_list:\s*(\d+)", Path("/proc/self/status").read_text())[1]
    command = ["taskset", "--cpu-list", allowed, *toy.command("settings", "--force", cores="all")]
    run = subprocess.run(command, cwd=toy.root, capture_output=True, text=True)
    assert "Provided cores: 1 " in run.stderr


def test_validation_is_a_goal_of_its_own(toy):
    assert not list(toy.root.glob("**/validation/means.*"))
    committed = toy.files("tables")
    ran = ["costly_means", "publish_part", "simulate", "simulate", "validate"]
    assert rules_run(toy.snakemake("validate")) == ran
    new = {name for name, state in toy.files("tables").items() if committed.get(name) != state}
    assert new == {f"tables/validation/means.{ending}" for ending in ("csv", "md", "tex")}
    assert (toy.root / "tables/validation/means.csv").read_text() == "n,mean\n1,1.5000\n2,2.0000\n"
    assert rules_run(toy.snakemake("all", "validate")) == []


def test_validation_on_other_settings_is_not_published(toy):
    toy.snakemake("validate", config="quick")
    assert (toy.results / "tables/validation/means.csv").exists()
    assert not (toy.root / "tables/validation").exists()


def test_a_rule_and_a_snakefile_written_for_the_first_release_still_run(toy):
    snakefile = toy.root / "Snakefile"
    own = """
rule mine:
    input: data=SHASTA, dams=if_dams(DAMS)
    output: table=table_files("extended/mine")
    params: **step("toy:lines")
    log: log_file("my_log")
    benchmark: benchmark_file("my_benchmark")
    shell: STEP
target(rules.mine.output, dams="optional")
"""
    last = 'include: "workflow/rules/publish.smk"'
    snakefile.write_text(snakefile.read_text().replace(last, own + last))
    toy.snakemake()
    assert (toy.root / "tables/extended/mine.csv").read_text() == "lines\n33\n"
    assert [log.name for log in toy.root.glob("results/logs/m[iy]*")] == ["my_log.log"]


def test_a_rule_that_names_no_log_or_benchmark_gets_both(toy_build):
    assert (toy_build.root / "results/logs/dams_lines.log").is_file()
    assert (toy_build.root / "results/benchmarks/dams_lines.tsv").is_file()
