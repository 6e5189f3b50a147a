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
from stress_strength.io.names import matching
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

    `labels` numbers each row's "system" and "group" from 0, in order of first appearance.
    """

    values: dict[str, Array]
    names: dict[str, str]
    labels: dict[str, Array]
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
    """The parts "strength" and "stress": the columns so named, or the only two numeric ones."""
    return _read_parts(path, {"strength": strength, "stress": stress}, group, positive, options)


def read_systems(
    path: Path,
    *,
    group: str | None = None,
    positive: tuple[bool, bool] = (True, True),
    options: ReadOptions = _DEFAULTS,
) -> Sample:
    """A row for each component, with the parts "x1", "x2" and "stress", or "z" and "stress".

    `positive` speaks of the strengths and of the stress.
    """
    with _naming(path):
        table = read_table(path, options, ["system", "stress"])
        parts = _system_columns(table)
        labels = {"system": parts.pop("system")} | _group_column(table, group)
        signs = [positive[part == "stress"] for part in parts]
        sample = _sample(table, parts, labels, signs, options)
        systems = sample.labels["system"]
        firsts = np.unique(systems, return_index=True)[1][systems]
        shared = {"stresses": (sample.values["stress"], parts["stress"])}
        if group is not None:
            shared["groups"] = sample.labels["group"], labels["group"]
        for plural, (values, position) in shared.items():
            if (differing := np.flatnonzero(values != values[firsts])).size:
                rows = firsts[differing[0]], differing[0]
                found = (f"{quoted(table.cells[i, position])} in row {table.rows[i]}" for i in rows)
                raise InputError(
                    f"system {quoted(table.cells[rows[0], labels['system']])} has two different "
                    f"{plural}: {' and '.join(found)}. All components of a system share theirs; "
                    "correct it, or give the two systems different names"
                )
        return sample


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
        if parts.get("strength", "") is None and _holds_systems(table):
            raise InputError(
                "these are the columns of systems. Use the command system, or compare with --s; "
                "to take two of the columns as a pair, give --strength"
            )
        labels = _group_column(table, group)
        positions = assign_columns(table, parts, labels.values())
        return _sample(table, dict(zip(parts, positions, strict=True)), labels, positive, options)


def _group_column(table: Table, group: str | None) -> dict[str, int]:
    return {} if group is None else {"group": require_column(table, group)}


def _holds_systems(table: Table) -> bool:
    layouts = _BOTH_ELEMENTS, _MINIMA
    return any(all(matching(part, table.names) for part in layout) for layout in layouts)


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
    labels: dict[str, int],
    positive: Sequence[bool],
    options: ReadOptions,
) -> Sample:
    positions = list(parts.values())
    columns = read_numbers(table, positions, options.decimal)
    gaps = {position: np.isnan(values) for position, values in zip(positions, columns, strict=True)}
    for position in labels.values():
        gaps[position] = np.fromiter(map(is_missing, table.cells[:, position]), bool)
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
    numbered = {part: _numbered(table.cells[:, position]) for part, position in labels.items()}
    return Sample(dict(zip(parts, columns, strict=True)), names, numbered, table.warnings)


def _numbered(labels: Array) -> Array:
    seen: dict[str, int] = {}
    return np.array([seen.setdefault(label, len(seen)) for label in labels])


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
