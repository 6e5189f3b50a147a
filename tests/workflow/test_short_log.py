"""What `make` and `replicate` print."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from stress_strength.replication.pipeline import wording

SHORT = "--logger=stress-strength"


@pytest.mark.skipif(not shutil.which("make"), reason="this system has no make")
def test_make_shows_progress_and_ends_with_what_was_built(toy_clone):
    (toy_clone.root / "data/external/AllDams.rda").unlink()
    makefile = Path(__file__).parents[2] / "Makefile"
    # The environment that runs the tests stands in for .venv.
    command = ["make", "-s", "-f", makefile, f"BIN={Path(sys.executable).parent}", "READY=.none"]
    clean = {key: value for key, value in os.environ.items() if not key.startswith("MAKE")}
    run = subprocess.run(
        [*command, "--assume-old=.none"],
        cwd=toy_clone.root,
        env=clean,
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stderr
    progress, _, ending = run.stderr.partition("[9/9] all\n")
    assert re.findall(r"^\[(\d)/9\] \w+", progress, re.M) == list("12345678")
    assert "] simulate toy 1-2\n" in progress
    assert len(progress.splitlines()) < 13
    log, built, dams = ending.splitlines()[:3]
    assert built == "Built in results/: 3 tables, 1 figure, 3 simulation chunks."
    assert "NOT rebuilt" in dams
    assert run.stderr.count("Put AllDams.rda") == 1
    assert "localrule simulate:" in Path(log.partition(": ")[2]).read_text()


def test_a_run_with_nothing_to_do_still_says_where_the_report_is(built_checkout):
    said = built_checkout.snakemake(SHORT).stdout
    assert "Nothing to be done" in said
    assert said.endswith(f"Report: {built_checkout.results / 'report.html'}\n")


def test_a_failure_shows_the_end_of_its_log_and_not_its_command(toy):
    (toy.root / "fail").touch()
    run = toy.snakemake(SHORT, "--forcerun=lines", check=False)
    assert run.returncode != 0
    assert "The job lines failed.\nIts log, results/logs/lines.log, ends:" in run.stdout
    assert "MemoryError: on request" in run.stdout
    assert "Complete log" in run.stdout
    assert '"code":' not in run.stdout
    assert "Built in" not in run.stdout


@pytest.mark.parametrize(
    ("arguments", "shown"),
    [
        (["--dry-run", "--forceall"], "rule simulate:\n    output: "),
        (["--list-rules"], "\ndams_monthly\n"),
        (["tables/none.csv"], "No rule to produce tables/none.csv"),
    ],
)
def test_what_is_not_a_build_is_shown_in_full(toy, arguments, shown):
    assert shown in toy.snakemake(SHORT, *arguments, check=False).stdout


def test_results_of_no_common_kind_are_named():
    assert wording.what_was_built(["r/settings.json"], "r") == "Built in r/: settings.json."
