"""Read a study's data from one file, or from two."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from stress_strength.errors import InputError
from stress_strength.io.assembly import Request
from stress_strength.io.dataset import Dataset
from stress_strength.io.escaping import terminal_text
from stress_strength.io.grid import read_table
from stress_strength.io.layouts import Expected, read_apart, read_layout
from stress_strength.io.options import Choices, ReadOptions

_NO_CHOICES, _DEFAULTS = Choices(), ReadOptions()


def read_file(
    path: Path,
    expected: Expected = "any",
    *,
    choices: Choices = _NO_CHOICES,
    options: ReadOptions = _DEFAULTS,
    positive: tuple[bool, bool] = (False, False),
    stress_file: Path | None = None,
) -> Dataset:
    """The data in a file, or on standard input for "-", with their layout and how they were read.

    `positive` says whether the strengths, and the stresses, must be above zero. With a
    `stress_file` or a stress sheet, the stresses are an unpaired sample that stands there.
    """
    request = Request(choices, options, positive)
    if stress_file is None and options.stress_sheet is None:
        with _naming(path):
            table = read_table(path, options, _wanted(expected, choices))
            return read_layout(table, expected, request)
    paths = {"strength": path, "stress": stress_file or path}
    if str(path) == str(paths["stress"]) == "-":
        raise InputError("standard input can hold the strengths or the stresses, but not both")
    tables = {}
    for part, sheet in ("strength", options.sheet), ("stress", options.stress_sheet):
        with _naming(paths[part]):
            wanted = [getattr(choices, part) or choices.column or part]
            tables[part] = read_table(paths[part], replace(options, sheet=sheet), wanted)
    dataset = read_apart(tables, request, lambda part: _naming(paths[part]))
    source = terminal_text(paths["stress"].name)
    about = dict.fromkeys(set(tables["stress"].warnings) - set(tables["strength"].warnings), source)
    return replace(
        dataset,
        notes=[f"The stresses are from {source}.", *dataset.notes],
        warnings=[f"{about[text]}: {text}" if text in about else text for text in dataset.warnings],
    )


def _wanted(expected: Expected, choices: Choices) -> list[str]:
    """The names that the header may be known by."""
    if expected == "system":
        return ["system", "stress"]
    names = [choices.column, choices.group]
    if expected != "single" and choices.column is None:
        names.append(choices.strength or "strength")
        names.append(None if expected == "known-stress" else choices.stress or "stress")
    return [name for name in names if name]


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{terminal_text(str(path))}: {error}") from error
