"""Say what long work is going on, to whoever has asked to be shown."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar

# Called with the number of steps that have just been finished.
Progress = Callable[[int], None]
# (what is being done, in how many steps) -> a context that lasts as long as the work
Display = Callable[[str, int | None], AbstractContextManager[Progress]]

# In seconds: how long work goes on before its first line, and between its later ones.
_FIRST_LINE, _NEXT_LINE = 5.0, 20.0


def unseen(description: str, total: int | None) -> AbstractContextManager[Progress]:
    """The display that shows nothing."""
    return nullcontext(lambda steps: None)


@contextmanager
def in_lines(description: str, total: int | None) -> Iterator[Progress]:
    """The display for a log or a notebook: now and then, a line with the time that is left."""
    began, done, due = time.monotonic(), 0, _FIRST_LINE

    def advance(steps: int) -> None:
        nonlocal done, due
        done, spent = done + steps, time.monotonic() - began
        if total and 0 < done < total and spent >= due:
            due, seconds = spent + _NEXT_LINE, spent * (total - done) / done
            left = f"{seconds:.0f} s" if seconds < 100 else f"{seconds / 60:.0f} min"
            print(f"{description}: {done:,} of {total:,}, about {left} left", file=sys.stderr)

    yield advance


_DISPLAY: ContextVar[Display] = ContextVar("display", default=unseen)


@contextmanager
def shown_on(display: Display) -> Iterator[None]:
    token = _DISPLAY.set(display)
    try:
        yield
    finally:
        _DISPLAY.reset(token)


def working(description: str, total: int | None = None) -> AbstractContextManager[Progress]:
    """Wrap long work in this. It gives a function that counts the steps done."""
    return _DISPLAY.get()(description, total)
