"""What the quick build writes, and what makes Snakemake do a part of it again."""

import os
import re
import shutil
import subprocess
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


def planned(checkout):
    """The rules that a run would execute, with each simulation under its study's name."""
    plan = checkout.snakemake("--dry-run").stdout
    return {*re.findall(r"^(?:local)?rule (\w+):", plan, re.M), *re.findall(r"study=(\w+)", plan)}


def edit(checkout, module):
    with (checkout.root / "src/stress_strength" / module).open("a") as source:
        source.write("\nEDITED = True\n")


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


def test_every_rule_has_a_log_and_a_benchmark(checkout):
    for file in checkout.root.glob("workflow/rules/*.smk"):
        for rule in re.split(r"(?m)^ *rule ", file.read_text(encoding="utf-8"))[1:]:
            assert all(f" {word}:" in rule for word in ("log", "benchmark", "shell")), rule


def test_a_second_run_does_nothing_until_a_committed_table_is_lost(publishing, quick_build):
    assert "Nothing to be done" in publishing.snakemake(config="default").stdout
    (publishing.root / "tables/cai2023/table1.csv").write_text("edited")
    (publishing.root / "figures/cai2023/figure2.pdf").unlink()
    said = publishing.snakemake(config="default").stdout
    assert re.findall(r"Rule: (\w+)", said) == ["publish", "all"]
    assert quick_build.differences(publishing.root) == []


def test_an_edit_reruns_what_depends_on_it_and_no_more(built_checkout):
    edit(built_checkout, "cli/main.py")
    assert planned(built_checkout) == set()
    edit(built_checkout, "plots/style.py")
    assert "cai_figure1" in (rules := planned(built_checkout))
    assert rules.isdisjoint({"simulate", "cai_shasta", "cai_simulation_tables"})
    edit(built_checkout, "replication/tables.py")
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
def test_slurm_gives_the_same_tables(built_checkout, quick_build):
    studies = len(list(built_checkout.results.glob("chunks/*/*.npz")))
    options = ["--profile=profiles/slurm", "--slurm-status-command=squeue"]
    options += ["--slurm-init-seconds-before-status-checks=2", "--forcerun=simulate"]
    run = subprocess.run(
        ["bash", "profiles/slurm/one-node", *built_checkout.command(*options, cores=200)],
        cwd=built_checkout.root,
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stderr[-6000:]
    assert run.stderr.count("slurm_logs/rule_simulate/") == studies
    assert quick_build.differences(built_checkout.results) == []
