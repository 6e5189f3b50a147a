"""What a workbook's sheet says beside its values: merged cells, and formulas with no value."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, NamedTuple

import numpy as np

from stress_strength.numerics.arrays import Array


@dataclass
class Marks:
    """Rows count from 1, and columns from 0.

    `merged` has the column, first row and last row of each cell that spans several rows. `unsaved`
    lists, by column, the rows of the formulas that were never computed.
    """

    merged: list[tuple[int, int, int]] = field(default_factory=list)
    unsaved: dict[int, list[int]] = field(default_factory=dict)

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


def unsaved_formulas(unsaved: Mapping[int, Any]) -> str:
    """The message that names the cells, as in B2:B41, and says how to give them values."""
    from openpyxl.utils import get_column_letter

    ranges = []
    for column, rows in sorted(unsaved.items()):
        letter = get_column_letter(column + 1)
        for run in np.split(rows, np.flatnonzero(np.diff(rows) != 1)[:9] + 1):
            ranges.append(f"{letter}{run[0]}" + f":{letter}{run[-1]}" * (len(run) > 1))
    cells = ", ".join(ranges[:8]) + (" and others" if len(ranges) > 8 else "")
    return (
        f"the formulas in {cells} have no saved values. Open the workbook in a spreadsheet "
        "program and save it, which computes them"
    )
