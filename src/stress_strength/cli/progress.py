"""Show what is going on, on a terminal only."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def working(description: str, total: int | None = None) -> Iterator[Callable[[int], None]]:
    """A line on standard error while the work lasts. Gives a function that counts steps done."""
    if not sys.stderr.isatty():
        yield lambda steps: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn
    from rich.progress import TimeRemainingColumn as TimeLeftColumn

    counters = [BarColumn(), MofNCompleteColumn(), TimeLeftColumn()] if total else []
    # No thread refreshes the line, since the bootstrap forks.
    display = Progress(
        TextColumn("{task.description}", markup=False),
        *counters,
        console=Console(stderr=True),
        transient=True,
        auto_refresh=False,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    task = display.add_task(description, total=total)
    with display:
        yield lambda steps: display.update(task, advance=steps, refresh=True)
