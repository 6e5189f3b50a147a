"""The command as it was typed, which a report records."""

import shlex
from collections.abc import Sequence
from contextvars import ContextVar
from pathlib import Path

ARGUMENTS: ContextVar[Sequence[str]] = ContextVar("arguments", default=())


def command_line() -> str:
    """The command, less the folders of absolute paths, since a report is passed on to others."""

    def without_folders(word: str) -> str:
        option, equals, value = word.partition("=") if word.startswith("--") else ("", "", word)
        return option + equals + (Path(value).name if Path(value).is_absolute() else value)

    return shlex.join(["stress-strength", *map(without_folders, ARGUMENTS.get())])
