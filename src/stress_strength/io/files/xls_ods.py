"""The sheets of an .xls or .ods workbook, which calamine reads."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from io import BytesIO
from typing import IO, Any
from zipfile import ZipFile

from defusedxml.ElementTree import iterparse
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from stress_strength.io.files.sheet import Marks, Worksheet
from stress_strength.io.options import (
    MOST_BYTES,
    MOST_CELLS,
    MOST_COLUMNS,
    MOST_SHEET_ROWS,
    check_limit,
)

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_VALUE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"


def xls_sheets(content: bytes) -> list[Worksheet]:
    return _sheets(content, None)


def ods_sheets(content: bytes) -> list[Worksheet]:
    with ZipFile(BytesIO(content)).open("content.xml") as xml:
        return _sheets(content, _survey(xml))


def _sheets(content: bytes, marks: dict[str, Marks] | None) -> list[Worksheet]:
    with _without_standard_error():
        book = CalamineWorkbook.from_filelike(BytesIO(content))
    return [
        Worksheet(
            sheet.name,
            sheet.visible == SheetVisibleEnum.Visible,
            partial(_rows, book, sheet.name),
            partial(_merged, book, sheet.name) if marks is None else partial(marks.pop, sheet.name),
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


def _rows(book: CalamineWorkbook, name: str) -> Iterator[Sequence[Any]]:
    sheet = book.get_sheet_by_name(name)
    if sheet.end is not None:
        rows, columns = (last + 1 for last in sheet.end)
        _check_size(rows, columns, rows * columns)
        yield from sheet.to_python(skip_empty_area=False)


def _merged(book: CalamineWorkbook, name: str) -> Marks:
    ranges = book.get_sheet_by_name(name).merged_cell_ranges or []
    return Marks([(left, top + 1, bottom + 1) for (top, left), (bottom, _) in ranges])


def _check_size(rows: int, columns: int, cells: int) -> None:
    check_limit(rows, MOST_SHEET_ROWS, "rows in a sheet")
    check_limit(columns, MOST_COLUMNS, "columns")
    check_limit(cells, MOST_CELLS, "cells")


def _survey(xml: IO[bytes]) -> dict[str, Marks]:
    """Each sheet's marks, which calamine does not give.

    One word in an .ods file can repeat a cell a million times, and calamine lays out every sheet
    at once. So the sizes are checked here first.
    """
    sheets: dict[str, Marks] = {}
    marks, row, height, width, cells, characters = Marks(), 1, 0, 0, 0, 0
    for _, element in iterparse(xml):
        if element.tag == f"{_TABLE}table-row":
            repeats = _times(element, "rows-repeated")
            reach, length = _survey_row(element, row, marks)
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


def _survey_row(cells: Any, row: int, marks: Marks) -> tuple[int, int]:
    """How far a row's filled cells reach, and how many characters they hold."""
    column = reach = length = 0
    for cell in cells:
        repeats = _times(cell, "columns-repeated")
        if (span := _times(cell, "rows-spanned")) > 1:
            marks.merged.append((column, row, min(row + span - 1, MOST_SHEET_ROWS)))
        is_formula = f"{_TABLE}formula" in cell.attrib
        if is_formula and _VALUE_TYPE not in cell.attrib and not len(cell):
            marks.unsaved.setdefault(column, []).append(row)
        column += repeats
        if is_formula or len(cell) or any("value" in name for name in cell.attrib):
            reach, length = column, length + repeats * sum(map(len, cell.itertext()))
    return reach, length


def _times(element: Any, what: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{what}", 1)))
