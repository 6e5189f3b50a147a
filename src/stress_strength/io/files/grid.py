"""Read a file of any kind into a table of text."""

import hashlib
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from itertools import chain, islice
from pathlib import Path
from statistics import mode
from typing import Any

import numpy as np
from numpy.dtypes import StringDType

from stress_strength.errors import Caveat, InputError
from stress_strength.io.cells.values import is_number
from stress_strength.io.files.header import find_start
from stress_strength.io.files.sheet import Marks, unsaved_formulas
from stress_strength.io.files.summary_rows import without_summaries
from stress_strength.io.files.text import text_rows
from stress_strength.io.files.workbook import SIGNATURES, choose_sheet
from stress_strength.io.options import (
    MOST_BYTES,
    MOST_CELLS,
    MOST_COLUMNS,
    ReadOptions,
    check_limit,
)
from stress_strength.io.table import InputTable, listed_rows
from stress_strength.numerics.arrays import Array

NumberedRows = Iterator[tuple[int, list[Any]]]

_TOP_ROWS = 200
_BLOCK_ROWS = 250  # Larger blocks keep the garbage collector busy.
# Spaces, and what is invisible: padding, a DOS end-of-file mark, zero-width characters.
_BLANKS = " \t\r\n\u00a0\u2009\u202f\u3000\x1a\u200b\u200e\u200f\ufeff\0"
_OTHER_FORMATS = {b"%PDF-": "a PDF", b"\x1f\x8b": "a compressed file"}


def read_table(path: Path, options: ReadOptions, wanted: Sequence[str] = ()) -> InputTable:
    """Read a file, or standard input for "-". `wanted` are names that its header may hold."""
    content = _read_bytes(path)
    warnings: list[Caveat] = []
    separator, marks = None, Marks()
    if content.startswith(SIGNATURES):
        raw, marks = choose_sheet(content, options.sheet, wanted, warnings)
    elif options.sheet is not None:
        raise InputError("--sheet is for workbooks, and this is a text file")
    else:
        raw, separator = text_rows(content, options, wanted, warnings)
    rows = _filled(raw)
    first_rows = list(islice(rows, _TOP_ROWS))
    if not first_rows:
        raise _no_data("the file is empty", marks)
    top = {number: [str(cell).strip(_BLANKS) for cell in row] for number, row in first_rows}
    start = find_start(top, options.header_row, wanted, warnings)
    first_data = [(number, row) for number, row in first_rows if number >= start.data]
    if not first_data:
        raise _no_data("the file has no rows of data below its header", marks)
    names = top[start.header] if start.header else [""] * mode(len(row) for _, row in first_data)
    data: NumberedRows = chain(first_data, rows)
    if separator is None:
        names = names + [""] * (max(map(len, top.values())) - len(names))
    else:
        names = _completed(names, [top[number] for number, _ in first_data], separator)
        data = _aligned(data, names, separator)
    cells, floats, numbers = _grid(data, len(names), separator is None)
    marks.fill_merged(numbers, cells, floats)
    table = InputTable(names, list(cells.T), numbers, separator, floats, warnings=warnings)
    table.checksum = hashlib.sha256(content).hexdigest()
    table.units = top[start.units] if start.units else []
    table.remarks = [" ".join(top[n]) for n in top if n < (start.header or start.data)]
    table = without_summaries(table, computed=marks.summaries)
    if marks.unsaved:
        table.unsaved = marks.unsaved_below(start.data, np.setdiff1d(numbers, table.rows))
    warnings.extend(_zeros_among_values(table, marks))
    if len(names) == 1 and table.rows[-1] - table.rows[0] >= len(table.rows):
        empty = np.setdiff1d(np.arange(table.rows[0], table.rows[-1]), table.rows)
        warnings.append(Caveat("rows-dropped", f"Empty, and so left out: {listed_rows(empty)}."))
    return table


def _zeros_among_values(table: InputTable, marks: Marks) -> Iterator[Caveat]:
    """A program that converts a workbook may keep the zeros of formulas that it never computed."""
    for position, zeros in marks.doubtful_zeros.items():
        rows = np.intersect1d(zeros, table.rows)
        if (
            position in table.positions
            and rows.size
            and set(table.sample(position)) - {"0", "1", ""}
        ):
            yield Caveat(
                "unsaved-formulas",
                f"The formulas in {table.title(position)}, {listed_rows(rows)}, were saved as 0, "
                "like every formula in the sheet. If that is not their value, have a spreadsheet "
                "program compute them again.",
                table.name(position),
            )


def _no_data(fault: str, marks: Marks) -> InputError:
    return InputError(unsaved_formulas(marks.unsaved) if marks.unsaved else fault)


def _completed(names: list[str], rows: list[list[str]], separator: str) -> list[str]:
    """Mend a header that a space parts from its units, or that leaves out R's row names."""
    if separator == " " and len(names) > len(rows[0]):
        names = re.findall(r"[^\t]+(?:\t[(\[][^)\]]*[)\]])?", "\t".join(names))
        names = [name.replace("\t", " ") for name in names]
    if not all(names) or any(len(row) != len(names) + 1 for row in rows) or len(rows) < 3:
        return names
    firsts = [row[0] for row in rows]
    counted = firsts == [str(number + 1) for number in range(len(rows))]
    named = separator == " " and len(set(firsts)) == len(rows) and not any(map(is_number, firsts))
    return ["row", *names] if (counted or named) and any(row[-1] for row in rows) else names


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
            raise InputError(f"this is {kind}. Save the table as CSV or as a workbook")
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
