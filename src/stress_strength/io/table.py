"""A table from a file or from memory: named columns, and each row's number."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
from numpy.dtypes import StringDType

from stress_strength.errors import Caveat
from stress_strength.numerics.arrays import Array
from stress_strength.text.escaping import quoted

_SAMPLED_ROWS = 1000


@dataclass(eq=False)
class InputTable:
    """Each of `columns` has a cell for each of `rows`, which count from 1 at a file's top.

    A file's columns are text, and `names` are empty if it has no header. `separator` is None for a
    workbook, whose `floats` mark the cells that it stores as numbers, and whose `unsaved` lists, by
    column, the rows of formulas that have no value. A table `in_memory` keeps its columns' types,
    and counts its rows from 0; `lengths` are those that its columns had before they were padded.

    `units` is the row of units under the header, if there is one, and `remarks` are the titles and
    footnotes. As the table is read, `used` gathers the columns that play a part. A file's
    `checksum` is the SHA-256 of its bytes.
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
    warnings: list[Caveat] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    checksum: str = ""
    used: set[int] = field(default_factory=set)
    _samples: dict[int, list[str]] = field(default_factory=dict, init=False, repr=False)

    @property
    def positions(self) -> range:
        return range(len(self.names))

    def take(self, kept: Array) -> Self:
        """The table with only the rows at these places."""
        return replace(
            self,
            columns=[column[kept] for column in self.columns],
            rows=self.rows[kept],
            floats=None if self.floats is None else self.floats[kept],
            lengths=self.lengths and [int(np.sum(kept < length)) for length in self.lengths],
        )

    def name(self, position: int) -> str:
        return self.names[position] or f"column {position + 1}"

    def title(self, position: int) -> str:
        """A column, as a message names it."""
        name = self.names[position]
        return f"column {quoted(name) if name else position + 1}"

    def heading(self, position: int) -> str:
        """A column's name, followed in brackets by what stands under it in the row of units."""
        unit = self.units[position].strip("()[]-–— ") if position < len(self.units) else ""
        return f"{self.names[position]} ({unit})" if unit else self.names[position]

    def in_rows(self, numbers: Sequence[int] | Array) -> str:
        """Row numbers for a message, with a reminder where they are not a spreadsheet's."""
        text = listed_rows(numbers)
        return f"{text} (counting from 0)" if self.in_memory else text

    def place(self, index: int, position: int) -> str:
        return f"{self.in_rows([self.rows[index]])}, {self.title(position)}"

    def cell(self, index: int, position: int) -> str:
        return str(_as_text(self.columns[position][index : index + 1])[0])

    def text(self, position: int, rows: slice = slice(None)) -> Array:
        """A column's cells as text."""
        return _as_text(self.columns[position][rows])

    def head(self, position: int, count: int = 1000) -> list[str]:
        """The first cells of a column."""
        return _as_text(self.columns[position][:count]).tolist()

    @property
    def sampled(self) -> slice:
        """The rows by which the columns are judged, from the table's whole length."""
        return slice(None, None, max(1, len(self.rows) // _SAMPLED_ROWS))

    def sample(self, position: int) -> list[str]:
        """A column's cells in the sampled rows."""
        if position not in self._samples:
            self._samples[position] = _as_text(self.columns[position][self.sampled]).tolist()
        return self._samples[position]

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
