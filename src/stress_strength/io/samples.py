"""Read the three layouts: one column, a pair of columns, and systems of components."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from stress_strength.errors import InputError
from stress_strength.io.cells import is_missing
from stress_strength.io.columns import (
    assign_columns,
    describe_columns,
    find_column,
    require_column,
)
from stress_strength.io.escaping import quoted, terminal_text
from stress_strength.io.numbers import read_numbers
from stress_strength.io.options import ReadOptions
from stress_strength.io.rows import listed_rows
from stress_strength.io.table import Table, read_table
from stress_strength.io.units import unit_warnings
from stress_strength.numerics.arrays import Array

_DEFAULTS = ReadOptions()
_BOTH_ELEMENTS, _MINIMA = ("system", "x1", "x2", "stress"), ("system", "z", "stress")


@dataclass(frozen=True)
class Sample:
    """Columns of numbers by the part that they play, and the names that the file gives them.

    `groups` numbers each row's group or system from 0, in the order in which they first appear.
    """

    values: dict[str, Array]
    names: dict[str, str]
    groups: Array | None
    warnings: list[str]


def read_column(
    path: Path,
    column: str | None = None,
    *,
    group: str | None = None,
    positive: bool = True,
    options: ReadOptions = _DEFAULTS,
) -> Sample:
    """One column, whose part is "column": the one named, or else the only numeric one."""
    return _read_parts(path, {"column": column}, group, [positive], options)


def read_pair(
    path: Path,
    strength: str | None = None,
    stress: str | None = None,
    *,
    group: str | None = None,
    positive: tuple[bool, bool] = (True, True),
    options: ReadOptions = _DEFAULTS,
) -> Sample:
    """ "strength" and "stress": the columns named so, or else the only two numeric ones."""
    return _read_parts(path, {"strength": strength, "stress": stress}, group, positive, options)


def read_systems(path: Path, *, positive: bool = True, options: ReadOptions = _DEFAULTS) -> Sample:
    """A row for each component, with the parts "x1", "x2" and "stress", or "z" and "stress"."""
    with _naming(path):
        table = read_table(path, options, ["system", "stress"])
        parts = _system_columns(table)
        system = parts.pop("system")
        sample = _sample(table, parts, system, [positive] * len(parts), options)
        assert sample.groups is not None
        stress = sample.values["stress"]
        firsts = np.unique(sample.groups, return_index=True)[1][sample.groups]
        if (differing := np.flatnonzero(stress != stress[firsts])).size:
            second, first = differing[0], firsts[differing[0]]
            cells = table.cells[:, parts["stress"]]
            raise InputError(
                f"system {quoted(table.cells[first, system])} has two different stresses: "
                f"{cells[first]} in row {table.rows[first]} and {cells[second]} in row "
                f"{table.rows[second]}. All components of a system bear one stress; "
                "correct it, or give the two systems different names"
            )
        return sample


def has_systems(path: Path, options: ReadOptions = _DEFAULTS) -> bool:
    """Whether a file's header has the columns of systems."""
    with _naming(path):
        return _system_layout(read_table(path, options)) is not None


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{terminal_text(str(path))}: {error}") from error


def _read_parts(
    path: Path,
    parts: dict[str, str | None],
    group: str | None,
    positive: Sequence[bool],
    options: ReadOptions,
) -> Sample:
    with _naming(path):
        wanted = [name or part for part, name in parts.items() if name or part != "column"]
        table = read_table(path, options, wanted + ([group] if group else []))
        labels = None if group is None else require_column(table, group)
        positions = assign_columns(table, parts, [] if labels is None else [labels])
        return _sample(table, dict(zip(parts, positions, strict=True)), labels, positive, options)


def _system_layout(table: Table) -> dict[str, int] | None:
    for layout in _BOTH_ELEMENTS, _MINIMA:
        found = {part: find_column(table, part, loosely=True) for part in layout}
        named = {part: position for part, position in found.items() if position is not None}
        if len(set(named.values())) == len(layout):
            return named
    return None


def _system_columns(table: Table) -> dict[str, int]:
    if named := _system_layout(table):
        return named
    filled = [position for position in range(len(table.names)) if any(table.sample(position))]
    for layout in _BOTH_ELEMENTS, _MINIMA:
        if not any(table.names) and len(filled) == len(layout):
            table.warnings.append(f"The file has no header, so was read as {', '.join(layout)}.")
            return dict(zip(layout, filled, strict=True))
    raise InputError(
        "systems need a row for each component, with the columns system, x1, x2 and stress, or "
        f"system, z and stress for minima; {describe_columns(table)}"
    )


def _sample(
    table: Table,
    parts: dict[str, int],
    labels: int | None,
    positive: Sequence[bool],
    options: ReadOptions,
) -> Sample:
    positions = list(parts.values())
    columns = read_numbers(table, positions, options.decimal)
    gaps = {position: np.isnan(values) for position, values in zip(positions, columns, strict=True)}
    if labels is not None:
        gaps[labels] = np.fromiter(map(is_missing, table.cells[:, labels]), bool, len(table.rows))
    if any(gap.any() for gap in gaps.values()):
        complete = _drop_missing(table, gaps, options.drop_missing)
        columns = [values[complete] for values in columns]
    for position, values, must_be_positive in zip(positions, columns, positive, strict=True):
        if must_be_positive:
            _check_positive(table, position, values)
    table.warnings.extend(unit_warnings(table, positions, columns))
    if len(table.rows) > 4 and all(np.isclose(c[-1], c[:-1].sum(), 1e-4, 0) for c in columns):
        table.warnings.append(
            f"Row {table.rows[-1]} is the sum of the rows above it. If it is a total, delete it."
        )
    names = {part: table.name(position) for part, position in parts.items()}
    groups = None
    if labels is not None:
        codes: dict[str, int] = {}
        groups = np.array([codes.setdefault(cell, len(codes)) for cell in table.cells[:, labels]])
    return Sample(dict(zip(parts, columns, strict=True)), names, groups, table.warnings)


def _drop_missing(table: Table, gaps: dict[int, Array], allowed: bool) -> Array:
    """Take the incomplete rows out of the table, and mark the others."""
    where = "; ".join(
        f"{table.title(position)}, {listed_rows(table.rows[gap])}"
        for position, gap in gaps.items()
        if gap.any()
    )
    complete = ~np.any(list(gaps.values()), axis=0)
    if not complete.any():
        formulas = " Formulas have values only once a spreadsheet program has saved them."
        raise InputError(
            f"every row has a missing value: {where}.{'' if table.separator else formulas}"
        )
    if not allowed:
        raise InputError(
            f"values are missing in {where}. "
            "Fill them in, or add --drop-missing to leave those rows out"
        )
    table.warnings.append(
        f"Left out {np.sum(~complete):,} of {complete.size:,} rows for missing values: {where}."
    )
    table.keep(complete)
    return complete


def _check_positive(table: Table, position: int, values: Array) -> None:
    faulty = np.flatnonzero(values <= 0)
    if faulty.size:
        more = f" (nor in {listed_rows(table.rows[faulty[1:]])})" if faulty.size > 1 else ""
        raise InputError(
            f"{table.place(faulty[0], position)}: {quoted(table.cells[faulty[0], position])} is "
            f"not positive{more}, and the margin takes only values above zero. "
            "Correct it, or choose a margin that allows it, such as --margin normal"
        )
