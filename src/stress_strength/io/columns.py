"""Decide which column plays which part."""

from collections.abc import Collection, Mapping

import numpy as np

from stress_strength.errors import InputError
from stress_strength.io.escaping import quoted
from stress_strength.io.names import matching, name_key
from stress_strength.io.numbers import is_numeric
from stress_strength.io.table import Table

# Columns of numbers that are never measurements. R and pandas write row labels with no name.
_LABELS = frozenset(["id", "index", "no", "row", "date", "unnamed0"])


def find_column(table: Table, name: str, *, loosely: bool = False) -> int | None:
    """The position of the one column that has this name, if any has."""
    found = matching(name, table.names, loosely=loosely)
    if loosely and len(found) > 1:
        found = [position for position in found if is_numeric(table, position)] or found
    if len(found) > 1:
        numbers = " and ".join(str(position + 1) for position in found)
        raise InputError(
            f"columns {numbers} all go by {quoted(name)}. "
            "Rename one, or choose a column by its number"
        )
    return found[0] if found else None


def require_column(table: Table, name: str) -> int:
    """The column that a user chose, by its name or its number from 1."""
    position = find_column(table, name)
    if position is not None:
        return position
    if name.isdecimal() and len(name) < 9 and 1 <= int(name) <= len(table.names):
        return int(name) - 1
    raise InputError(f"there is no column {quoted(name)}; {describe_columns(table)}")


def describe_columns(table: Table) -> str:
    if not any(table.names):
        return f"the file has no header, so its columns go by number, 1 to {len(table.names)}"
    return f"the columns are {_listed(table, [i for i, name in enumerate(table.names) if name])}"


def assign_columns(
    table: Table, parts: Mapping[str, str | None], taken: Collection[int] = ()
) -> list[int]:
    """A column for each part: the user's choice, else its namesake, else the next numeric one.

    `parts` maps the name of an option, such as "strength", to its value.
    """
    chosen = {p: require_column(table, name) for p, name in parts.items() if name is not None}
    for loosely in False, True:
        for part in (part for part in parts if part not in chosen and part != "column"):
            position = find_column(table, part, loosely=loosely)
            if position is None or position in [*chosen.values(), *taken]:
                continue
            if not loosely or is_numeric(table, position):
                chosen[part] = position
    if len({*chosen.values(), *taken}) < len(chosen) + len(taken):
        raise InputError("one column is given two parts; choose a different column for each")
    if open_parts := [part for part in parts if part not in chosen]:
        spare = _spare_columns(table, [*chosen.values(), *taken], len(open_parts))
        if len(spare) != len(open_parts):
            raise InputError(_no_clear_choice(table, open_parts, spare, bool(chosen)))
        chosen |= zip(open_parts, spare, strict=True)
        for part, position in zip(open_parts, spare, strict=True):
            if _counts_rows(table, position):
                table.warnings.append(
                    f"The numbers in {table.title(position)} count the rows. "
                    f"If they are not measurements, choose another column with --{part}."
                )
    return [chosen[part] for part in parts]


def _spare_columns(table: Table, taken: list[int], needed: int) -> list[int]:
    spare = [p for p in range(len(table.names)) if p not in taken and is_numeric(table, p)]
    measured = [
        position
        for position in spare
        if name_key(table.names[position]) not in _LABELS
        and not (any(table.names) and not table.names[position] and _counts_rows(table, position))
    ]
    return measured if len(measured) <= needed else spare


def _counts_rows(table: Table, position: int) -> bool:
    cells = table.cells[:1000, position].tolist()
    counts = (np.arange(first, first + len(cells)).astype(str).tolist() for first in (0, 1))
    return len(cells) > 3 and cells in counts


def _no_clear_choice(table: Table, parts: list[str], spare: list[int], some_found: bool) -> str:
    options = " and ".join(f"--{part}" for part in parts)
    other = "other " if some_found else ""
    if len(spare) > len(parts):
        advice = f"Choose with {options}"
        if table.separator == "," and not any(table.names) and len(spare) == 2:
            advice += ", or give --decimal comma if each line is one number"
        return f"{len(spare)} {other}columns hold numbers: {_listed(table, spare)}. {advice}"
    found = f"only {table.title(spare[0])}" if spare else f"no {other}column"
    example = ", ".join(map(quoted, table.cells[0, :6].tolist()))
    return (
        f"{found} holds measurements; {describe_columns(table)}, and row {table.rows[0]} reads "
        f"{example}. Choose with {options}, or give --separator if the cells are split wrongly"
    )


def _listed(table: Table, positions: list[int], most: int = 20) -> str:
    shown = [table.title(position).removeprefix("column ") for position in positions[:most]]
    return ", ".join(shown) + (", ..." if len(positions) > most else "")
