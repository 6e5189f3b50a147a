"""`snakemake --logger stress-strength`: a line for each finished job, then what the run came to.

Snakemake finds this package by its name, and still writes its whole log to .snakemake/log/. It
imports nothing of `stress_strength`, so that a checkout can go on to load its own source.
"""

import logging
import re
import sys
from pathlib import Path
from typing import Any

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent

_WORTH_SHOWING = ("Nothing to be done", "Report created", "Terminating", "Will exit")
_SUCCESS = ("Nothing to be done", "Built in")
# These closing lines speak of results, so they hold only if the run reached its end.
_PROMISES = ("Report:", "The results on")
_RETRY = re.compile(r"Trying to restart job (\d+)")
# Snakemake's error for a rule's command repeats the command, with all its settings, and then this.
_FAILED_COMMAND = re.compile(
    r"CalledProcessError in .*' (returned non-zero exit status \d+|died with [^\n]+?)\.$",
    re.DOTALL | re.MULTILINE,
)
_LONGEST_LINE = 300
_LINES_OF_A_FAILED_LOG = 20


class LogHandler(LogHandlerBase):
    """Shortens what a build prints. A listing, a dry run or --verbose is shown as it is."""

    writes_to_stream = True
    writes_to_file = has_filter = has_formatter = needs_rulegraph = False

    def __post_init__(self) -> None:
        settings = self.common_settings
        self.shortens = not (settings.dryrun or settings.verbose or settings.printshellcmds)
        self.stream = sys.stdout if settings.dryrun else sys.stderr
        self.building = self.succeeded = False
        self.jobs: dict[int, str] = {}
        self.finished = ""
        self.exits: dict[int, str] = {}
        self.closing: list[str] = []

    def emit(self, record: Any) -> None:
        event, text = getattr(record, "event", None), record.getMessage()
        self.building |= event == LogEvent.WORKFLOW_STARTED
        # An error does not settle the outcome, because a job may succeed when it is tried again.
        self.succeeded |= text.startswith(_SUCCESS)
        if not (self.building and self.shortens):
            self._show(self.format(record))
        elif event == LogEvent.JOB_INFO:
            self.jobs[record.jobid] = " ".join([record.rule_name, *record.wildcards.values()])
        elif event == LogEvent.JOB_FINISHED:
            self.finished = self.jobs.get(record.job_id, "")
        elif event == LogEvent.PROGRESS:
            self.succeeded |= record.done == record.total
            self._show(f"[{record.done}/{record.total}] {self.finished}")
        elif event == LogEvent.RUN_INFO:
            self._show(f"Jobs to run: {record.stats['total']}")
        elif event == LogEvent.JOB_ERROR:
            self._show_failure(record)
        elif hasattr(record, "closing"):
            self.closing = [*(other for other in self.closing if other != text), text]
        elif text.startswith("Complete log"):
            self.closing.insert(0, text)
        elif retry := _RETRY.match(text):
            self._show(f"Trying the job {self.jobs.get(int(retry[1]), retry[1])} again.")
        elif command := _FAILED_COMMAND.search(text):
            # The same thread goes on to report which job this was.
            self.exits[record.thread] = f"Its command {command[1]}."
        elif record.levelno >= logging.WARNING or text.startswith(_WORTH_SHOWING):
            self._show(*map(_shortened, self.format(record).splitlines()))

    def close(self) -> None:
        """Say what was held back. After a failure there is no report to point to."""
        untrue = () if self.succeeded else _PROMISES
        self._show(*(text for text in self.closing if not text.startswith(untrue)))
        self.closing = []
        super().close()

    def _show_failure(self, record: Any) -> None:
        """A job that was killed leaves no cause in its log, so the executor's account is first."""
        self._show(f"The job {self.jobs.get(record.jobid, record.rule_name)} failed.")
        self._show(self.exits.pop(record.thread, ""))
        self._show(*map(_shortened, (record.rule_msg or "").splitlines()))
        for log in filter(Path.is_file, map(Path, record.log)):
            lines = log.read_text(encoding="utf-8", errors="replace").splitlines()
            ending = (f"  {_shortened(line)}" for line in lines[-_LINES_OF_A_FAILED_LOG:])
            self._show(f"Its log, {log}, ends:" if lines else f"Its log, {log}, is empty.", *ending)

    def _show(self, *lines: str) -> None:
        for line in filter(None, lines):
            print(line, file=self.stream, flush=True)


def _shortened(line: str) -> str:
    half = _LONGEST_LINE // 2
    return line if len(line) <= _LONGEST_LINE else f"{line[:half]} … {line[-half:]}"
