"""Tell, from a sample of its cells, what kind of thing a column holds."""

import numpy as np

from stress_strength.io.cells.headings import name_key
from stress_strength.io.cells.values import is_missing, is_number, is_season, read_number, spelling
from stress_strength.io.table import InputTable

# Fewer measurements than this may well be whole numbers in a row.
_FEWEST_SERIAL = 6


def present_cells(table: InputTable, position: int) -> list[str]:
    """A sample of the cells that are not missing."""
    return [cell for cell in table.sample(position) if not is_missing(cell)]


def sampled_numbers(table: InputTable, position: int) -> np.ndarray:
    """A rough reading of a column's sample, for telling what it is. NaN is not a number."""
    if table.holds_numbers(position):
        return table.columns[position][table.sampled].astype(float)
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


def is_serial(table: InputTable, position: int) -> bool:
    """Whether a column rises by one from row to row, with a few gaps at most, as 101, 102, 104."""
    if table.holds_numbers(position):
        values = table.columns[position][:200].astype(float)
    else:
        values = np.array([read_number(cell, ".") for cell in table.head(position, 200)], float)
    values = values[np.isfinite(values)]
    steps = np.diff(values)
    if len(values) < _FEWEST_SERIAL or (values != np.floor(values)).any():
        return False
    return bool((steps > 0).all() and (steps == 1).mean() >= 0.7)


def code_of(cell: str) -> str:
    """A status in a form that can be compared: "Run-out" is "runout", and "1.0" is "1"."""
    whole, mark, fraction = cell.replace(",", ".").partition(".")
    if whole.lstrip("-").isdecimal() and not (mark and fraction.strip("0")):
        return whole
    return name_key(cell) or cell
