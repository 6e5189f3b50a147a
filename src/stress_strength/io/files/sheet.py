"""What a sheet says beside its values: merged cells, errors, and formulas with no value."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, NamedTuple

import numpy as np

from stress_strength.numerics.arrays import Array

# Such as AVERAGE(B2:B41), or of:=AVERAGE([.B2:.B41]) in an .ods file.
_OVER_A_COLUMN = re.compile(r"\(\[?\.?\$?([A-Z]+)\$?(\d+):\.?\$?\1\$?(\d+)\]?\)")
_ONE_CELL = re.compile(r"(?<![\w:.$])\.?\$?[A-Z]{1,3}\$?\d+(?![\d:(])")


@dataclass
class Marks:
    """Rows count from 1, and columns from 0.

    `merged` has the column, first row and last row of each cell that spans several rows. `unsaved`
    lists, by column, the rows of the formulas that were never computed, and `zeros` those of the
    formulas that were saved as 0. `computed` has the other saved values of each column's formulas.
    `summaries` are the rows with a formula over the column above it. `errors` has, by row and
    column, the errors that the library gives as 0 or as empty.
    """

    merged: list[tuple[int, int, int]] = field(default_factory=list)
    unsaved: dict[int, list[int]] = field(default_factory=dict)
    zeros: dict[int, list[int]] = field(default_factory=dict)
    computed: dict[int, set[str]] = field(default_factory=dict)
    summaries: list[int] = field(default_factory=list)
    errors: dict[int, dict[int, str]] = field(default_factory=dict)

    def add_formula(self, row: int, column: int, formula: str, saved: str | None) -> None:
        """Take note of a formula, and of the value that was saved with it."""
        over = _OVER_A_COLUMN.search(formula)
        is_above = over and over[1] == _letter(column) and int(over[2]) + 1 < int(over[3]) < row
        if is_above and not _ONE_CELL.search(formula):
            self.summaries.append(row)
        elif saved is None:
            self.unsaved.setdefault(column, []).append(row)
        elif saved in ("0", "0.0"):
            self.zeros.setdefault(column, []).append(row)
        elif len(known := self.computed.setdefault(column, set())) < 3:
            known.add(saved)

    def distrust_zeros(self) -> None:
        """Take the zeros for placeholders, except in a column of formulas that give 0 or 1."""
        for column in [column for column in self.zeros if "1" not in self.computed.get(column, ())]:
            self.unsaved[column] = sorted(self.unsaved.get(column, []) + self.zeros.pop(column))

    @property
    def doubtful_zeros(self) -> dict[int, list[int]]:
        return {} if self.computed else self.zeros

    def fill_merged(self, rows: Array, *grids: Array) -> None:
        """Repeat each merged cell's value in its other rows, of those that hold anything."""
        for column, first, last in self.merged:
            start, stop = np.searchsorted(rows, [first, last + 1])
            if start < stop and rows[start] == first and column < grids[0].shape[1]:
                for grid in grids:
                    grid[start + 1 : stop, column] = grid[start, column]

    def unsaved_below(self, first: int, summaries: Array) -> dict[int, Array]:
        """The formulas with no value that stand among the data."""
        found = {column: np.setdiff1d(rows, summaries) for column, rows in self.unsaved.items()}
        return {column: rows[rows >= first] for column, rows in found.items() if any(rows >= first)}


class Worksheet(NamedTuple):
    """A sheet whose rows, the empty ones too, and marks are read only when they are asked for."""

    title: str
    visible: bool
    rows: Callable[[], Iterator[Sequence[Any]]]
    marks: Callable[[], Marks]


def sheet_cell(value: Any) -> str | float:
    """A cell as text, or as a float if it is stored as a fraction."""
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) < 1e15 else value
    if isinstance(value, datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return "" if value is None else str(value)


def _letter(column: int) -> str:
    from openpyxl.utils import get_column_letter

    return get_column_letter(column + 1)


def unsaved_formulas(unsaved: Mapping[int, Any]) -> str:
    """The message that names the cells, as in B2:B41, and says how to give them values."""
    ranges = []
    for column, rows in sorted(unsaved.items()):
        letter = _letter(column)
        for run in np.split(rows, np.flatnonzero(np.diff(rows) != 1)[:9] + 1):
            first, last = f"{letter}{run[0]}", f"{letter}{run[-1]}"
            ranges.append(first if first == last else f"{first}:{last}")
    cells = ", ".join(ranges[:8]) + (" and others" if len(ranges) > 8 else "")
    return (
        f"the formulas in {cells} have no saved values. Open the workbook in a spreadsheet "
        "program and save it, which computes them"
    )
