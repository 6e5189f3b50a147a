"""A file as a grid of text, with its columns' names and each row's number."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import Path
from statistics import mode
from typing import Any

import numpy as np
from numpy.dtypes import StringDType

from stress_strength.errors import InputError
from stress_strength.io.delimited import text_rows
from stress_strength.io.escaping import quoted
from stress_strength.io.header import find_start
from stress_strength.io.options import (
    MOST_BYTES,
    MOST_CELLS,
    MOST_COLUMNS,
    ReadOptions,
    check_limit,
)
from stress_strength.io.rows import listed_rows
from stress_strength.io.summaries import observations
from stress_strength.io.workbook import workbook_rows
from stress_strength.numerics.arrays import Array

NumberedRows = Iterator[tuple[int, list[Any]]]

_TOP_ROWS = 200
_BLOCK_ROWS = 250  # Larger blocks keep the garbage collector busy.
# Spaces, and what is invisible: padding, a DOS end-of-file mark, zero-width characters.
_BLANKS = " \t\r\n\u00a0\u2009\u202f\u3000\x1a\u200b\u200e\u200f\ufeff\0"
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password",
    b"%PDF-": "a PDF",
    b"\x1f\x8b": "a compressed file",
}


@dataclass
class Table:
    """`cells` and `is_float` have a row for each of `rows`, which count from 1 at the file's top.

    `is_float` marks the cells that a workbook stores as numbers, whose point is a decimal point.
    `separator` is None for a workbook, and `names` are empty if the file has no header.
    """

    names: list[str]
    cells: Array
    is_float: Array
    rows: Array
    separator: str | None
    warnings: list[str] = field(default_factory=list)

    def name(self, position: int) -> str:
        return self.names[position] or f"column {position + 1}"

    def title(self, position: int) -> str:
        """A column, as a message names it."""
        name = self.names[position]
        return f"column {quoted(name) if name else position + 1}"

    def place(self, index: int, position: int) -> str:
        return f"row {self.rows[index]}, {self.title(position)}"

    def sample(self, position: int, count: int = 1000) -> list[str]:
        """Cells from the whole length of a column."""
        return self.cells[:: max(1, len(self.rows) // count), position].tolist()

    def keep(self, chosen: Array | slice) -> None:
        self.cells, self.is_float = self.cells[chosen], self.is_float[chosen]
        self.rows = self.rows[chosen]


def read_table(path: Path, options: ReadOptions, wanted: Sequence[str] = ()) -> Table:
    """Read a file, or standard input for "-". `wanted` are names that its header may hold."""
    content = _read_bytes(path)
    warnings: list[str] = []
    separator = None
    if content.startswith(b"PK\x03\x04"):
        raw = workbook_rows(content, options.sheet, wanted, warnings)
    elif options.sheet is not None:
        raise InputError("--sheet is for .xlsx workbooks, and this is a text file")
    else:
        raw, separator = text_rows(content, options, wanted, warnings)
    rows = _filled(raw)
    first_rows = list(islice(rows, _TOP_ROWS))
    if not first_rows:
        raise InputError("the file is empty")
    top = {number: [str(cell).strip(_BLANKS) for cell in row] for number, row in first_rows}
    start = find_start(top, options.header_row, wanted, warnings)
    first_data = [(number, row) for number, row in first_rows if number >= start.data]
    if not first_data:
        raise InputError("the file has no rows of data below its header")
    names = top[start.header] if start.header else [""] * mode(len(row) for _, row in first_data)
    data: NumberedRows = chain(first_data, rows)
    if separator is None:
        names = names + [""] * (max(map(len, top.values())) - len(names))
    else:
        data = _aligned(data, names, separator)
    table = Table(names, *_grid(data, len(names), separator is None), separator, warnings)
    table.keep(observations(table.cells, table.rows, warnings))
    if len(names) == 1 and table.rows[-1] - table.rows[0] >= len(table.rows):
        empty = np.setdiff1d(np.arange(table.rows[0], table.rows[-1]), table.rows)
        warnings.append(f"Empty, and so left out: {listed_rows(empty)}.")
    return table


def _read_bytes(path: Path) -> bytes:
    pieces: list[bytes] = []
    size = 0
    try:
        if path.is_file():
            check_limit(path.stat().st_size, MOST_BYTES, "bytes")
        with nullcontext(sys.stdin.buffer) if str(path) == "-" else path.open("rb") as file:
            while piece := file.read(1 << 24):  # A pipe does not tell its size.
                size += len(piece)
                check_limit(size, MOST_BYTES, "bytes")
                pieces.append(piece)
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}") from None
    content = b"".join(pieces)
    for signature, kind in _OTHER_FORMATS.items():
        if content.startswith(signature):
            raise InputError(f"this is {kind}. Save the table as CSV or as a plain .xlsx")
    return content


def _filled(rows: Iterator[list[Any]]) -> NumberedRows:
    """The rows that hold anything, with their numbers."""
    for number, row in enumerate(rows, 1):
        if len(row) > MOST_COLUMNS:
            check_limit(_reach(row), MOST_COLUMNS, "columns")
            row = row[:MOST_COLUMNS]
        for cell in row:
            if not isinstance(cell, str) or cell.strip(_BLANKS):
                yield number, row
                break


def _reach(row: list[Any]) -> int:
    """The length of a row without its trailing empty cells."""
    return next((n for n in range(len(row), 0, -1) if str(row[n - 1]).strip(_BLANKS)), 0)


def _aligned(rows: NumberedRows, names: list[str], separator: str) -> NumberedRows:
    """Refuse a row with cells to spare, since its numbers may be under the wrong names."""
    width = len(names)
    named = _reach(names) or width
    for number, row in rows:
        if separator == " " and len(row) != width:
            raise InputError(
                f"row {number} has {len(row)} cells between its spaces, but the table has {width} "
                "columns. Separate the cells with commas or tabs"
            )
        if len(row) > width and _reach(row) > named:
            advice = "Give each column a name"
            if separator == ",":
                advice += ", and put quotes round a number with a decimal or thousands comma"
            raise InputError(
                f"row {number} has {_reach(row)} cells, but the table has {named} "
                f"column{'s' if named > 1 else ''}. {advice}"
            )
        yield number, row


def _grid(rows: NumberedRows, width: int, typed: bool) -> tuple[Array, Array, Array]:
    """Pack the rows block by block: NumPy holds a cell in a quarter of Python's memory."""
    cells, floats, numbers = [], [], []
    count = 0
    while block := list(islice(rows, _BLOCK_ROWS)):
        count += len(block) * width
        check_limit(count, MOST_CELLS, "cells")
        even = [row if len(row) == width else (row + [""] * width)[:width] for _, row in block]
        cells.append(np.strings.strip(np.array(even, dtype=StringDType()), _BLANKS))
        numbers.append(np.array([number for number, _ in block]))
        if typed:
            floats.append(np.array([[isinstance(cell, float) for cell in row] for row in even]))
        else:
            floats.append(np.zeros((len(block), width), bool))
    return np.concatenate(cells), np.concatenate(floats), np.concatenate(numbers)
