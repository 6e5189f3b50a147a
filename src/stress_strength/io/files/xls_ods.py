"""The sheets of an .xls or .ods workbook, which calamine reads.

It gives an error as 0 or as an empty cell, and says nothing of formulas. So each format is also
surveyed here for those.
"""

import os
import struct
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from io import BytesIO
from typing import IO, Any
from zipfile import ZipFile

from defusedxml.ElementTree import iterparse
from olefile import OleFileIO
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from stress_strength.io.cells.values import is_error
from stress_strength.io.files.sheet import Marks, Worksheet
from stress_strength.io.options import (
    MOST_BYTES,
    MOST_CELLS,
    MOST_COLUMNS,
    MOST_SHEET_ROWS,
    check_limit,
)

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_PARAGRAPH = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}p"

# The kinds of record, and the codes of errors, in Microsoft's specification [MS-XLS].
_FORMULA, _EOF, _BOUND_SHEET, _BOOL_ERR, _BOF = 0x0006, 0x000A, 0x0085, 0x0205, 0x0809
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_ERROR_RESULT, _BLANK_RESULT = 2, 3
_EMPTY_TEXT = b"\x17\x00"


def xls_sheets(content: bytes) -> list[Worksheet]:
    book = _opened(content)
    marks = defaultdict(Marks, zip(book.sheet_names, _survey_xls(content), strict=False))
    return _sheets(book, marks, partial(_with_merged, book, marks))


def ods_sheets(content: bytes) -> list[Worksheet]:
    with ZipFile(BytesIO(content)).open("content.xml") as xml:
        marks = _survey_ods(xml)
    return _sheets(_opened(content), marks, marks.__getitem__)


def _opened(content: bytes) -> CalamineWorkbook:
    with _without_standard_error():
        return CalamineWorkbook.from_filelike(BytesIO(content))


def _sheets(
    book: CalamineWorkbook, marks: dict[str, Marks], all_marks: Callable[[str], Marks]
) -> list[Worksheet]:
    return [
        Worksheet(
            sheet.name,
            sheet.visible == SheetVisibleEnum.Visible,
            partial(_rows, book, sheet.name, marks[sheet.name].errors),
            partial(all_marks, sheet.name),
        )
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    ]


@contextmanager
def _without_standard_error() -> Iterator[None]:
    """On a damaged file calamine may panic, and Rust then prints a traceback before it raises."""
    kept = os.dup(2)
    try:
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), 2)
        yield
    finally:
        os.dup2(kept, 2)
        os.close(kept)


def _rows(
    book: CalamineWorkbook, name: str, errors: dict[int, dict[int, str]]
) -> Iterator[Sequence[Any]]:
    sheet = book.get_sheet_by_name(name)
    rows: list[list[Any]] = []
    if sheet.end is not None:
        height, width = (last + 1 for last in sheet.end)
        _check_size(height, width, height * width)
        rows = sheet.to_python(skip_empty_area=False)
    rows += [[] for _ in range(len(rows), max(errors, default=0))]
    for number, row in enumerate(rows, 1):
        if found := errors.get(number):
            row = [*row, *[""] * (max(found) + 1 - len(row))]
            row = [found.get(column, cell) for column, cell in enumerate(row)]
        yield row


def _with_merged(book: CalamineWorkbook, marks: dict[str, Marks], name: str) -> Marks:
    ranges = book.get_sheet_by_name(name).merged_cell_ranges or []
    marks[name].merged = [(left, top + 1, bottom + 1) for (top, left), (bottom, _) in ranges]
    return marks[name]


def _survey_xls(content: bytes) -> list[Marks]:
    """Each sheet's errors and formulas, in the order of the sheets."""
    with OleFileIO(BytesIO(content)) as container:
        stream = container.openstream("Workbook" if container.exists("Workbook") else "Book").read()
    starts = (data[:4] for kind, data in _records(stream, 0) if kind == _BOUND_SHEET)
    return [_survey_sheet(stream, int.from_bytes(start, "little")) for start in starts]


def _records(stream: bytes, start: int) -> Iterator[tuple[int, bytes]]:
    """The records of the part that begins at `start`. A chart is a part within a sheet's."""
    depth = 0
    while start + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, start)
        depth += (kind == _BOF) - (kind == _EOF)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, stream[start + 4 : start + 4 + size]
        start += 4 + size


def _survey_sheet(stream: bytes, start: int) -> Marks:
    marks = Marks()
    for kind, data in _records(stream, start):
        if kind not in (_FORMULA, _BOOL_ERR):
            continue
        row, column = struct.unpack_from("<HH", data)
        row, result = row + 1, data[6:14]
        check_limit(column, MOST_COLUMNS, "columns")
        if kind == _BOOL_ERR:
            if result[1]:
                marks.errors.setdefault(row, {})[column] = _ERRORS.get(result[0], "#N/A")
        elif result[6:] != b"\xff\xff":
            marks.add_formula(row, column, "", f"{struct.unpack('<d', result)[0]:g}")
        elif result[0] == _BLANK_RESULT:
            # Libraries save a blank for a formula that they cannot compute.
            marks.add_formula(row, column, "", "" if _EMPTY_TEXT in data[22:] else None)
        else:
            marks.add_formula(row, column, "", "text")
            if result[0] == _ERROR_RESULT:
                marks.errors.setdefault(row, {})[column] = _ERRORS.get(result[2], "#N/A")
    if set().union(*marks.computed.values()) - {""}:  # A spreadsheet program computed this sheet.
        marks.unsaved = {}
    return marks


def _check_size(rows: int, columns: int, cells: int) -> None:
    check_limit(rows, MOST_SHEET_ROWS, "rows in a sheet")
    check_limit(columns, MOST_COLUMNS, "columns")
    check_limit(cells, MOST_CELLS, "cells")


def _survey_ods(xml: IO[bytes]) -> dict[str, Marks]:
    """Each sheet's marks, which calamine does not give.

    One word in an .ods file can repeat a cell a million times, and calamine lays out every sheet
    at once. So the sizes are checked here first.
    """
    sheets: dict[str, Marks] = {}
    marks, row, height, width, cells, characters = Marks(), 1, 0, 0, 0, 0
    for _, element in iterparse(xml):
        if element.tag == f"{_TABLE}table-row":
            repeats = _times(element, "rows-repeated")
            reach, length = _survey_row(element, range(row, row + repeats), marks)
            row += repeats
            characters += repeats * length
            if reach:
                height, width = row - 1, max(width, reach)
                _check_size(height, width, cells + height * width)
                check_limit(characters, MOST_BYTES, "bytes")
            element.clear()
        elif element.tag == f"{_TABLE}table":
            sheets[element.get(f"{_TABLE}name", "")] = marks
            marks, row, height, width, cells = Marks(), 1, 0, 0, cells + height * width
    return sheets


def _survey_row(cells: Any, rows: range, marks: Marks) -> tuple[int, int]:
    """How far a row's filled cells reach, and how many characters they hold."""
    column = reach = length = 0
    row = rows.start
    for cell in cells:
        repeats = _times(cell, "columns-repeated")
        if (span := _times(cell, "rows-spanned")) > 1:
            marks.merged.append((column, row, min(row + span - 1, MOST_SHEET_ROWS)))
        is_formula = f"{_TABLE}formula" in cell.attrib
        shown = cell.findtext(_PARAGRAPH)
        if cell.get(f"{_CALC}value-type") == "error" or (is_formula and is_error(shown or "")):
            _check_size(rows.stop - 1, column + repeats, 100 * len(rows) * repeats)
            error = shown if shown and is_error(shown) else "#VALUE!"
            for each in rows:
                marks.errors.setdefault(each, {}).update(
                    dict.fromkeys(range(column, column + repeats), error)
                )
        elif is_formula and column < MOST_COLUMNS:
            marks.add_formula(row, column, cell.get(f"{_TABLE}formula"), _saved(cell))
        column += repeats
        if is_formula or len(cell) or any("value" in name for name in cell.attrib):
            reach, length = column, length + repeats * sum(map(len, cell.itertext()))
    return reach, length


def _saved(cell: Any) -> str | None:
    """A formula's value. A script may write a 0 in its place, but then with no text to show."""
    value, kind = cell.get(f"{_OFFICE}value"), cell.get(f"{_OFFICE}value-type")
    if not len(cell) and (kind is None or (kind == "float" and not float(value or 0))):
        return None
    return str(value or "".join(cell.itertext()))


def _times(element: Any, what: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{what}", 1)))
