"""Name an option in a message as its reader would type it: as a flag, or as a Python argument."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_ON_THE_COMMAND_LINE = ContextVar("on_the_command_line", default=False)


@contextmanager
def command_line_terms() -> Iterator[None]:
    """Within this, messages speak of the command line. Elsewhere they speak of Python."""
    token = _ON_THE_COMMAND_LINE.set(True)
    try:
        yield
    finally:
        _ON_THE_COMMAND_LINE.reset(token)


def either(*, command: str, python: str) -> str:
    """For advice that takes a different form in the two."""
    return command if _ON_THE_COMMAND_LINE.get() else python


def named(name: str) -> str:
    """An option as the subject of a sentence: `--test-fit` or `test_fit`."""
    return either(command="--" + name.replace("_", "-"), python=name)


def option(name: str, value: object = None) -> str:
    """Such as `--status none` or `status="none"`. A `value` of True stands for a plain flag.

    `name` is the Python argument's.
    """
    flag = "--" + name.replace("_", "-")
    if value is None:
        return either(command=flag, python=f"{name}=")
    if value is True:
        return either(command=flag, python=f"{name}=True")
    if not isinstance(value, str):
        return either(command=f"{flag} {value}", python=f"{name}={value}")
    is_one_word = value.replace("-", "").replace("_", "").isalnum()
    return either(
        command=f"{flag} {value if is_one_word else repr(value)}", python=f"{name}={value!r}"
    )
