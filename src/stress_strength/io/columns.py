"""Find columns by name, and tell what kind of cells they hold."""

from collections.abc import Sequence

import numpy as np

from stress_strength.errors import InputError
from stress_strength.io.cells import is_missing, is_number, read_number
from stress_strength.io.names import matching
from stress_strength.io.spellings import is_season, spelling
from stress_strength.io.table import InputTable
from stress_strength.text.escaping import quoted


def find_column(table: InputTable, name: str) -> int | None:
    """The position of the one column that has this name, if any has."""
    return only_one(matching(name, table.names), name)


def only_one(positions: Sequence[int], name: str) -> int | None:
    """The one column that goes by `name`, if any does."""
    if len(positions) > 1:
        numbers = " and ".join(str(position + 1) for position in positions)
        raise InputError(
            f"columns {numbers} all go by {quoted(name)}. "
            "Rename one, or choose a column by its number"
        )
    return positions[0] if positions else None


def has_column(table: InputTable, name: str) -> bool:
    """Whether a column has this name, or this number from 1."""
    numbered = name.isdecimal() and len(name) < 9 and 1 <= int(name) <= len(table.names)
    return numbered or bool(matching(name, table.names))


def require_column(table: InputTable, name: str) -> int:
    """The column that a user chose, by its name or its number from 1."""
    if not has_column(table, name):
        raise InputError(f"there is no column {quoted(name)}; {describe_columns(table)}")
    position = find_column(table, name)
    return int(name) - 1 if position is None else position


def describe_columns(table: InputTable) -> str:
    if not any(table.names):
        return f"the file has no header, so its columns go by number, 1 to {len(table.names)}"
    return f"the columns are {listed([quoted(name) for name in table.names if name])}"


def listed(texts: Sequence[str], most: int = 20) -> str:
    return ", ".join(texts[:most]) + (", ..." if len(texts) > most else "")


def present_cells(table: InputTable, position: int) -> list[str]:
    """A sample of the cells that are not missing."""
    return [cell for cell in table.sample(position) if not is_missing(cell)]


def sampled_numbers(table: InputTable, position: int) -> np.ndarray:
    """A rough reading of a column's sample, for telling what it is. NaN is not a number."""
    cells = table.sample(position)
    readings = (np.array([read_number(cell, mark) for cell in cells], float) for mark in ".,")
    return min(readings, key=lambda values: np.isnan(values).sum())


def is_numeric(table: InputTable, position: int) -> bool:
    """Whether a column is meant to hold plain numbers. Faulty cells do not hide it."""
    if table.in_memory:
        return table.holds_numbers(position)
    present = present_cells(table, position)
    return 3 * sum(map(is_number, present)) > len(present)


def is_spelt(table: InputTable, position: int) -> bool:
    """Whether a column holds values such as >500, 0-10 or 508 MPa, all in one unit."""
    present = present_cells(table, position)
    found = list(filter(None, map(spelling, present)))
    return 4 * len(found) > 3 * len(present) and len({each.unit for each in found} - {""}) < 2


def holds_seasons(table: InputTable, position: int) -> bool:
    """Whether a column's intervals, such as 1900-1901, may all be spans of years."""
    return all(map(is_season, filter(None, map(spelling, present_cells(table, position)))))


def holds_whole_numbers(table: InputTable, position: int) -> bool:
    """Whether nearly all of a column could be counts."""
    values = sampled_numbers(table, position)
    values = values[~np.isnan(values)]
    sound = (values >= 0) & (values == np.floor(values))
    return 4 * sound.sum() > 3 * len(present_cells(table, position)) and bool(values.size)


def counts_rows(table: InputTable, position: int) -> bool:
    """Whether a column runs 0, 1, 2, ... or 1, 2, 3, ..."""
    cells = table.head(position)
    counts = (np.arange(first, first + len(cells)).astype(str).tolist() for first in (0, 1))
    return len(cells) > 3 and cells in counts
