"""A table from a file or from memory: named columns, and each row's number."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.dtypes import StringDType

from stress_strength.numerics.arrays import Array
from stress_strength.text.escaping import quoted


@dataclass
class InputTable:
    """Each of `columns` has a cell for each of `rows`, which count from 1 at a file's top.

    A file's columns are text, and `names` are empty if it has no header. `separator` is None for a
    workbook, whose `floats` mark the cells that it stores as numbers, and whose `unsaved` lists, by
    column, the rows of formulas that have no value. A table `in_memory` keeps its columns' types,
    and counts its rows from 0; `lengths` are those that its columns had before they were padded.
    """

    names: list[str]
    columns: list[Array]
    rows: Array
    separator: str | None = None
    floats: Array | None = None
    unsaved: dict[int, Array] = field(default_factory=dict)
    in_memory: bool = False
    lengths: list[int] | None = None
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def positions(self) -> range:
        return range(len(self.names))

    def name(self, position: int) -> str:
        return self.names[position] or f"column {position + 1}"

    def title(self, position: int) -> str:
        """A column, as a message names it."""
        name = self.names[position]
        return f"column {quoted(name) if name else position + 1}"

    def place(self, index: int, position: int) -> str:
        return f"row {self.rows[index]}, {self.title(position)}"

    def cell(self, index: int, position: int) -> str:
        return str(_as_text(self.columns[position][index : index + 1])[0])

    def text(self, position: int) -> Array:
        """A column's cells as text."""
        return _as_text(self.columns[position])

    def head(self, position: int, count: int = 1000) -> list[str]:
        """The first cells of a column."""
        return _as_text(self.columns[position][:count]).tolist()

    def sample(self, position: int, count: int = 1000) -> list[str]:
        """Cells from the whole length of a column, and from the same rows for every column."""
        return _as_text(self.columns[position][:: max(1, len(self.rows) // count)]).tolist()

    def holds_numbers(self, position: int) -> bool:
        """Whether a column is stored as numbers, and so needs no reading."""
        return self.columns[position].dtype.kind in "fiu"

    def is_float(self, position: int) -> Array:
        """Marks the cells that are stored as numbers, whose point is surely a decimal point."""
        column = self.columns[position]
        if self.floats is not None:
            return self.floats[:, position]
        if column.dtype == object:
            return np.array([not isinstance(cell, str) for cell in column], bool)
        return np.full(len(column), self.holds_numbers(position))


def _as_text(column: Array) -> Array:
    if isinstance(column.dtype, StringDType):
        return column
    # Python has no type for NumPy's finest dates, and would turn them into integers.
    cells = list(column) if column.dtype.kind in "mM" else column.tolist()
    return np.array([as_cell(cell) for cell in cells], dtype=StringDType())


def as_cell(value: Any) -> str:
    """A stored value as a file would spell it. Whatever stands for no value is empty."""
    if isinstance(value, str):
        return value.strip().encode(errors="backslashreplace").decode()
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    text = str(value)
    return "" if text in ("None", "nan", "NaT", "<NA>") else text


def listed_rows(numbers: Sequence[int] | Array, most: int = 20) -> str:
    """Row numbers for a message, such as "rows 2, 5-9 and 14"."""
    runs = np.split(numbers, np.flatnonzero(np.diff(numbers) != 1)[:most] + 1)
    parts = [
        part
        for run in runs[:most]
        for part in ([f"{run[0]}-{run[-1]}"] if len(run) > 2 else map(str, run))
    ]
    if len(runs) > most:
        parts.append(f"{len(runs[most]):,} more")
    if len(parts) == 1:
        return f"row{'s' if len(numbers) > 1 else ''} {parts[0]}"
    return f"rows {', '.join(parts[:-1])} and {parts[-1]}"


def listed(texts: Sequence[str], most: int = 20) -> str:
    return ", ".join(texts[:most]) + (", ..." if len(texts) > most else "")
