"""What the quick build writes, and what makes Snakemake do a part of it again."""

import os
import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest

METHODS = ["mle", "lse", "wlse", "mps"]
VIGNETTE = ["estimates", "aci", *(f"bootstrap_{method}" for method in METHODS)]
TABLES = [
    *(f"cai2023/table{number}" for number in range(1, 7)),
    *["cai2023/true_reliability", "cai2023/diagnostics", "extended/coverage"],
    *(f"kizilaslan2026/simulated_{name}" for name in VIGNETTE),
    "kizilaslan2026/reference_values",
]


def planned(checkout, *arguments, **options):
    """The rules that a run would execute, with each simulation under its study's name."""
    plan = checkout.snakemake(*arguments, "--dry-run", **options).stdout
    return {*re.findall(r"^(?:local)?rule (\w+):", plan, re.M), *re.findall(r"study=(\w+)", plan)}


def edit(checkout, module):
    source = checkout.root / "src/stress_strength" / module
    source.write_bytes(source.read_bytes() + b"\nEDITED = True\n")


def test_the_promised_files_are_built(quick_build):
    tables = list(TABLES)
    if (quick_build.root / "data/external/AllDams.rda").exists():
        tables += [f"kizilaslan2026/dams_{name}" for name in VIGNETTE]
    promised = [
        *(f"tables/{name}.{ending}" for name in tables for ending in ("csv", "md", "tex")),
        *(f"figures/cai2023/figure{n}.{ending}" for n in (1, 2, 3) for ending in ("pdf", "png")),
        *["tables/audit.csv", "report.html", "settings.json"],
    ]
    assert [name for name in promised if not (quick_build.results / name).is_file()] == []


def test_the_quick_build_writes_only_in_its_own_folder(quick_build, checkout):
    def committed(root):
        files = (file for name in ("tables", "figures") for file in (root / name).rglob("*.*"))
        return {file.relative_to(root): file.read_bytes() for file in files}

    assert os.listdir(quick_build.root / "results") == ["quick"]
    assert committed(quick_build.root) == committed(checkout.root)


def test_every_job_leaves_a_log_and_a_benchmark(quick_build):
    def names(folder):
        files = (quick_build.results / folder).rglob("*.*")
        return {file.relative_to(quick_build.results / folder).with_suffix("") for file in files}

    said = (quick_build.root.parent / "quick build.log").read_text(encoding="utf-8")
    assert names("logs") == names("benchmarks")
    assert len(names("logs")) == said.count("Finished jobid") - 1  # `all` runs nothing.


def test_a_second_run_does_nothing_until_a_committed_table_is_lost(publishing):
    before = publishing.files("tables", "figures")
    assert "Nothing to be done" in publishing.snakemake(config="default").stdout
    lost = ["figures/cai2023/figure2.pdf", "tables/cai2023/table1.csv"]
    (publishing.root / lost[0]).unlink()
    (publishing.root / lost[1]).write_text("edited")
    said = publishing.snakemake(config="default").stdout
    assert re.findall(r"Rule: (\w+)", said) == ["publish", "all"]
    after = publishing.files("tables", "figures")
    assert sorted(name for name in before if after[name] != before[name]) == lost
    assert all(after[name][0] == before[name][0] for name in lost)


def test_a_committed_table_is_planned_from_only_the_jobs_it_needs(checkout):
    (checkout.root / "tables/cai2023/table6.csv").unlink()
    rules = planned(checkout, "tables/cai2023/table6.csv", config="default")
    assert rules == {"cai_shasta", "cai_shasta_tables", "publish_part", "committed_file"}


def test_the_only_advice_of_lint_is_the_one_that_the_manual_declines(checkout):
    said = checkout.snakemake("--lint", check=False).stdout
    advice = set(re.findall(r"^ +\* (.+):$", said, re.M))
    assert advice == {"Specify a conda environment or container for each rule."}


def test_another_directory_plans_the_same_jobs_from_the_shipped_files(checkout, tmp_path):
    assert planned(checkout, f"--directory={tmp_path / 'elsewhere'}") == planned(checkout)


def test_snakemakes_report_has_every_table_and_figure_with_a_caption(built_checkout):
    built_checkout.snakemake("--report=report.zip")
    with zipfile.ZipFile(built_checkout.root / "report.zip") as archive:
        held = sorted(Path(name).name for name in archive.namelist() if "/data/raw/" in name)
        page = archive.read("report/report.html").decode()
    results = built_checkout.results
    shown = [*results.glob("tables/**/*.csv"), *results.glob("figures/**/*.png")]
    assert held == sorted(file.name for file in shown)
    captions = re.findall(r'"caption": "<p>(.*?)</p>', page)
    assert len(captions) == len(shown)
    assert [caption for caption in captions if " " not in caption] == []


@pytest.mark.rebuilds
def test_one_core_and_other_chunks_give_identical_results(built_checkout, quick_build):
    totals = {
        study.name: max(int(chunk.stem.partition("-")[2]) for chunk in study.iterdir())
        for study in (quick_build.results / "chunks").iterdir()
    }
    built_checkout.configure(chunk_size={name: total // 2 + 1 for name, total in totals.items()})
    shutil.rmtree(built_checkout.results / "chunks")
    built_checkout.snakemake(cores=1)
    assert len(list(built_checkout.results.glob("chunks/cai_estimates/*"))) == 2
    assert quick_build.differences(built_checkout.results) == []


def test_an_edit_reruns_what_depends_on_it_and_no_more(built_checkout):
    edit(built_checkout, "cli/main.py")
    assert planned(built_checkout) == set()
    edit(built_checkout, "plots/style.py")
    assert "cai_figure1" in (rules := planned(built_checkout))
    assert rules.isdisjoint({"simulate", "cai_shasta", "cai_simulation_tables"})
    edit(built_checkout, "report/tables.py")
    assert "cai_simulation_tables" in (rules := planned(built_checkout))
    assert "simulate" not in rules
    edit(built_checkout, "copulas/clayton.py")
    assert "cai_estimates" in (rules := planned(built_checkout))
    assert "dams_monthly" not in rules


def test_a_setting_reruns_what_depends_on_it_and_no_more(built_checkout):
    built_checkout.configure(cai={"bootstrap": {"resamples": 21}})
    rules = planned(built_checkout)
    assert {"cai_bootstrap", "cai_simulation_tables", "settings"} <= rules
    assert rules.isdisjoint({"cai_estimates", "cai_shasta"})


@pytest.mark.skipif(
    not (shutil.which("slurmd", path="/usr/sbin") and Path("/etc/slurm").is_dir())
    or subprocess.run(["unshare", "--net", "--mount", "true"], capture_output=True).returncode != 0,
    reason="a one-node SLURM needs root, namespaces, and Debian's slurm-wlm and munge",
)
@pytest.mark.rebuilds
def test_slurm_gives_the_same_tables(built_checkout, quick_build):
    """The tables follow from the chunks by local rules, so one such rule stands for them all."""
    chunks = quick_build.files("results/quick/chunks")
    shutil.rmtree(built_checkout.results / "chunks")
    options = [*chunks, "cai_simulation_tables"]
    options += ["--profile=profiles/slurm", "--slurm-status-command=squeue"]
    options += ["--slurm-init-seconds-before-status-checks=2"]
    options += ["--default-resources=runtime=60"]
    run = subprocess.run(
        ["bash", "profiles/slurm/one-node", *built_checkout.command(*options, cores=200)],
        cwd=built_checkout.root,
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stderr[-6000:]
    assert re.findall(r"slurm_logs/rule_(\w+)/", run.stderr) == ["simulate"] * len(chunks)
    assert "localrule cai_simulation_tables:" in run.stderr
    rebuilt = built_checkout.files("results/quick/chunks")
    assert [name for name in chunks if rebuilt[name][0] != chunks[name][0]] == []
    assert quick_build.differences(built_checkout.results) == []
