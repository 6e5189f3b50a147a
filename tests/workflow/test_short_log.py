"""What `make` and `replicate` print."""

import logging
import re
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from snakemake_interface_logger_plugins.common import LogEvent

from snakemake_logger_plugin_stress_strength import LogHandler
from stress_strength.replication.pipeline import wording

SHORT = "--logger=stress-strength"


@pytest.mark.skipif(not shutil.which("make"), reason="this system has no make")
def test_make_shows_progress_and_ends_with_what_was_built(toy_clone):
    (toy_clone.root / "data/external/AllDams.rda").unlink()
    makefile = Path(__file__).parents[2] / "Makefile"
    # The environment that runs the tests stands in for .venv.
    command = ["make", "-s", "-f", makefile, f"BIN={Path(sys.executable).parent}", "READY=.none"]
    run = subprocess.run(
        [*command, "--assume-old=.none"],
        cwd=toy_clone.root,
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
    assert "The job lines failed.\nIts command returned non-zero exit status 1.\n" in run.stdout
    assert "Its log, results/logs/lines.log, ends:" in run.stdout
    assert "MemoryError: on request" in run.stdout
    assert "Complete log" in run.stdout
    assert '"code":' not in run.stdout
    assert "Built in" not in run.stdout


def test_a_killed_job_says_how_it_ended(toy):
    (toy.root / "die").touch()
    said = toy.snakemake(SHORT, "--forcerun=lines", check=False).stdout
    assert re.search(r"The job lines failed.\nIts command .*(status 137|SIGKILL)", said)


def test_a_run_that_succeeds_on_a_retry_ends_like_any_other(toy):
    (toy.root / "data/external/AllDams.rda").unlink()
    (toy.root / "fail once").touch()
    said = toy.snakemake(SHORT, "--forcerun=lines", "--retries=1").stdout
    failure, _, ending = said.partition(" again.\n")
    assert "MemoryError: for once" in failure
    assert "Built in results/" in ending
    assert "NOT rebuilt" in ending


@pytest.fixture
def show(capsys):
    """What the logger prints of a build with one job, given the later records as dictionaries."""

    def show(*records):
        settings = SimpleNamespace(dryrun=False, verbose=False, printshellcmds=False)
        handler = LogHandler(settings, None)
        start = [
            {"event": LogEvent.WORKFLOW_STARTED},
            {"msg": "Report: report.html", "closing": True},
            {"event": LogEvent.JOB_INFO, "jobid": 1, "rule_name": "fit", "wildcards": {}},
        ]
        for fields in [*start, *records]:
            handler.emit(logging.makeLogRecord({"levelno": logging.INFO} | fields))
        handler.close()
        return capsys.readouterr().err

    return show


def error(message, **fields):
    return {"levelno": logging.ERROR, "msg": message, **fields}


def job_error(account, *logs):
    job = {"jobid": 1, "rule_name": "fit", "rule_msg": account, "log": logs}
    return error("Error in rule fit", event=LogEvent.JOB_ERROR, **job)


TIME_OUT = "SLURM-job '7' failed, SLURM status is: 'TIMEOUT'."
ALL_DONE = {"event": LogEvent.PROGRESS, "done": 1, "total": 1}


def test_a_failure_has_the_executors_own_message(show, tmp_path):
    (log := tmp_path / "fit.log").touch()
    said = show(job_error(TIME_OUT, log))
    assert said == f"The job fit failed.\n{TIME_OUT}\nIts log, {log}, is empty.\n"


def test_an_executors_error_about_a_command_of_its_own_is_shown(show):
    message = "CalledProcessError: Command 'sacct' returned non-zero exit status 1."
    assert message in show(error(message))


@pytest.mark.parametrize(
    ("records", "has_report"),
    [
        ([job_error(TIME_OUT), {"msg": "Trying to restart job 1."}, ALL_DONE], True),
        ([error("The status query failed."), ALL_DONE], True),
        ([{"msg": "Nothing to be done."}], True),
        ([job_error(TIME_OUT), {"msg": "Trying to restart job 1."}, job_error(TIME_OUT)], False),
        ([{"msg": "Terminating processes on user request."}], False),
    ],
)
def test_the_report_is_named_only_if_the_run_reached_its_end(show, records, has_report):
    assert show(*records).endswith("Report: report.html\n") == has_report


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
