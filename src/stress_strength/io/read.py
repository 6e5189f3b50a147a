"""Read a study's data from files or tables, as the layout that an analysis expects."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal

from stress_strength.data.dataset import Dataset, Layout
from stress_strength.errors import Caveat, InputError
from stress_strength.io.columns.auxiliary import group_column
from stress_strength.io.columns.fields import has_column
from stress_strength.io.files.grid import read_table
from stress_strength.io.layouts.assemble import Request, assemble, check_positive
from stress_strength.io.layouts.outcomes import read_outcomes
from stress_strength.io.layouts.pairs import read_pair
from stress_strength.io.layouts.single import read_alone
from stress_strength.io.layouts.systems import (
    holds_plain_systems,
    holds_systems,
    read_systems,
    wide_fields,
)
from stress_strength.io.options import Choices, ReadOptions, is_none
from stress_strength.io.table import InputTable
from stress_strength.text.escaping import terminal_text
from stress_strength.text.options import either, option

Expected = Literal["single", "pair", "known-stress", "known-strength", "system", "any"]

# Where one variable is known, the layout and the part that is measured.
KNOWN: dict[str, tuple[Layout, str]] = {
    "known-stress": ("known-stress", "strength"),
    "known-strength": ("known-strength", "stress"),
}


def read_layout(table: InputTable, expected: Expected, request: Request) -> Dataset:
    """A "pair" may turn out paired or unpaired, and "any" may also be systems."""
    choices = request.choices
    if expected == "single":
        return assemble("single", {"column": read_alone(table, "column", request)}, request)
    if expected == "system" or (expected == "any" and choices.system is not None):
        return read_systems(table, request)
    if expected in ("any", "known-stress") and (outcomes := read_outcomes(table, request)):
        return outcomes
    measured = KNOWN[expected][1] if expected in KNOWN else "strength"
    if getattr(choices, measured) is None and holds_systems(table):
        if expected == "any":
            return read_systems(table, request)
        if not table.in_memory:
            raise InputError(
                "these are the columns of systems. Use the command system, or compare with --s; "
                f"to take two of the columns as a pair, give --{measured}"
            )
    if expected in KNOWN:
        _check_known(expected, choices)
        return assemble(
            KNOWN[expected][0], {measured: read_alone(table, measured, request)}, request
        )
    if expected == "any" and "strength_1" in (wide_fields(table, choices) or {}):
        return read_systems(table, request)
    if choices.strength is None and holds_plain_systems(table, choices):
        instead = f"use {either(command='the command system', python='SystemModel')}"
        if expected == "any":
            instead = f"say with {option('s')} how many components must hold"
        table.warnings.append(
            Caveat(
                "systems-as-pairs",
                "The rows seem to be components that share their system's stress, but were taken "
                f"for independent pairs. For the R of a system, {instead}; for that of one "
                f"component, give {option('group', 'system')}.",
            )
        )
    return read_pair(table, request, any_layout=expected == "any")


def _check_known(expected: Expected, choices: Choices) -> None:
    known = expected.removeprefix("known-")
    for name in [known, f"{known}_status", f"{known}_entry"]:
        if getattr(choices, name, None) is not None:
            raise InputError(
                f"{option(f'known_{known}')} takes the place of a sample, so leave out "
                f"{option(name)}"
            )


def read_apart(
    tables: dict[str, InputTable],
    request: Request,
    naming: Callable[[str], AbstractContextManager[None]] = lambda part: nullcontext(),
) -> Dataset:
    """Unpaired samples from a table each. `naming` says in an error which table it is about."""
    drafts = {}
    for part, table in tables.items():
        other = tables["stress" if part == "strength" else "strength"]
        with naming(part):
            choices = _for_one_table(request.choices, part, table, other)
            drafts[part] = read_alone(table, part, replace(request, choices=choices))
            check_positive({part: drafts[part]}, request)
    return assemble("unpaired", drafts, request)


def _for_one_table(choices: Choices, part: str, table: InputTable, other: InputTable) -> Choices:
    """A column of counts, removals, entries or groups need be in only one of the two tables."""
    names = {name: getattr(choices, name) for name in ("count", "removed", "group", "entry")}
    elsewhere: dict[str, Any] = {
        name: None
        for name, column in names.items()
        if column is not None and not has_column(table, group_column(column))
        if has_column(other, group_column(column))
    }
    if (
        part == "stress"
        and not is_none(choices.entry)
        and not has_column(table, choices.entry or "")
    ):
        elsewhere["entry"] = None  # One number for all rows is about the strengths.
    status = choices.status or choices.strength_status
    if part == "stress":
        status = choices.stress_status or (status if is_none(choices.status) else None)
    return replace(choices, status=status, strength_status=None, stress_status=None, **elsewhere)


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
            dataset = read_layout(table, expected, request)
        return replace(dataset, checksums={path.name: table.checksum})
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
    about = set(tables["stress"].warnings) - set(tables["strength"].warnings)
    return replace(
        dataset,
        checksums=_checksums(paths, tables),
        notes=[f"The stresses are from {source}.", *dataset.notes],
        warnings=[w.reworded(f"{source}: {w}") if w in about else w for w in dataset.warnings],
    )


def _checksums(paths: dict[str, Path], tables: dict[str, InputTable]) -> dict[str, str]:
    """Two files of one name are told apart by their parts."""
    strength, stress = paths.values()
    alike = strength.name == stress.name and strength != stress
    return {
        f"{path.name} ({part})" if alike else path.name: tables[part].checksum
        for part, path in paths.items()
    }


def _wanted(expected: Expected, choices: Choices) -> list[str]:
    """The names that the header may be known by."""
    if expected == "system":
        return ["system", "stress"]
    names = [choices.column, choices.group and group_column(choices.group)]
    if expected != "single" and choices.column is None:
        parts = [KNOWN[expected][1]] if expected in KNOWN else ["strength", "stress"]
        names += [getattr(choices, part) or part for part in parts]
    return [name for name in names if name]


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{terminal_text(str(path))}: {error}") from error
