"""Say what long work is going on, to whoever has asked to be shown."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar

# Called with the number of steps that have just been finished.
Progress = Callable[[int], None]
# (what is being done, in how many steps) -> a context that lasts as long as the work
Display = Callable[[str, int | None], AbstractContextManager[Progress]]

_DISPLAY: ContextVar[Display | None] = ContextVar("display", default=None)


@contextmanager
def shown_on(display: Display) -> Iterator[None]:
    token = _DISPLAY.set(display)
    try:
        yield
    finally:
        _DISPLAY.reset(token)


def working(description: str, total: int | None = None) -> AbstractContextManager[Progress]:
    """Wrap long work in this. It gives a function that counts the steps done."""
    display = _DISPLAY.get()
    return display(description, total) if display else nullcontext(lambda steps: None)
