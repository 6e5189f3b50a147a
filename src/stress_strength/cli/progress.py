"""Show what is going on, on a terminal only."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import TYPE_CHECKING

from stress_strength.text.progress import Progress

if TYPE_CHECKING:
    import rich.progress


class TerminalDisplay:
    """A line on standard error for each piece of work, while it lasts."""

    @cached_property
    def _lines(self) -> "rich.progress.Progress":
        from rich.console import Console
        from rich.progress import (
            BarColumn,
            Progress,
            TaskProgressColumn,
            TextColumn,
            TimeRemainingColumn,
        )

        # No thread refreshes the lines, since the bootstrap forks.
        return Progress(
            TextColumn("{task.description}", markup=False),
            BarColumn(),
            TaskProgressColumn("{task.completed:.0f}/{task.total:.0f}"),
            TimeRemainingColumn(),
            console=Console(stderr=True),
            transient=True,
            auto_refresh=False,
            redirect_stdout=False,
            redirect_stderr=False,
        )

    @contextmanager
    def __call__(self, description: str, total: int | None) -> Iterator[Progress]:
        if not sys.stderr.isatty():
            yield lambda steps: None
            return
        lines = self._lines
        task = lines.add_task(description, total=total)
        lines.start()
        try:
            yield lambda steps: lines.update(task, advance=steps, refresh=True)
        finally:
            lines.remove_task(task)
            if not lines.tasks:
                lines.stop()
