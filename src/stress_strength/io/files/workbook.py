"""Choose a sheet of an .xlsx, .xls or .ods workbook, and read it within the limits on size."""

import warnings as python_warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from io import BytesIO
from itertools import islice
from typing import Any
from zipfile import ZipFile

from stress_strength.errors import Caveat, InputError
from stress_strength.io.cells.headings import matching
from stress_strength.io.cells.values import is_number, is_value
from stress_strength.io.files.sheet import Marks, Worksheet, sheet_cell
from stress_strength.io.options import (
    MOST_BYTES,
    MOST_CELLS,
    MOST_COLUMNS,
    MOST_EXPANSION,
    MOST_SHEET_ROWS,
    check_limit,
)
from stress_strength.text.escaping import quoted

_ARCHIVE, _XLS = SIGNATURES = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_HARMLESS_BYTES = 10_000_000


def choose_sheet(
    content: bytes, name: str | None, wanted: Sequence[str], warnings: list[Caveat]
) -> tuple[Iterator[list[Any]], Marks]:
    """Every row of the sheet that holds the data, the empty rows too, and the sheet's marks."""
    with _reading(content):
        sheet = _chosen(_sheets(content), name, wanted, warnings)
        return _guarded(content, _rows(sheet)), sheet.marks()


def _sheets(content: bytes) -> list[Worksheet]:
    """The libraries load only now, since most files are text."""
    if content.startswith(_ARCHIVE) and "content.xml" not in _checked_members(content):
        from stress_strength.io.files.xlsx import xlsx_sheets

        return xlsx_sheets(content)
    from stress_strength.io.files.xls_ods import ods_sheets, xls_sheets

    return (xls_sheets if content.startswith(_XLS) else ods_sheets)(content)


def _guarded(content: bytes, rows: Iterator[list[Any]]) -> Iterator[list[Any]]:
    with _reading(content):
        yield from rows


@contextmanager
def _reading(content: bytes) -> Iterator[None]:
    try:
        with python_warnings.catch_warnings():
            # These are about styles and extensions, which hold no data.
            python_warnings.filterwarnings("ignore", module="openpyxl")
            yield
    except (InputError, KeyboardInterrupt, SystemExit, GeneratorExit):
        raise
    # A damaged workbook fails in any of zipfile, zlib, XML and the readers, and a panic in
    # calamine's Rust is no Exception.
    except BaseException as error:
        kind = ".xls workbook, or it has a password"
        if content.startswith(_ARCHIVE):
            kind = ".xlsx or .ods workbook"
        raise InputError(
            f"this is not a readable {kind} ({quoted(str(error), 80)}). "
            "Save it again as .xlsx or CSV"
        ) from error


def _checked_members(content: bytes) -> list[str]:
    """The stated sizes can be trusted, since zipfile unpacks no more than they say."""
    archive = ZipFile(BytesIO(content))
    unpacked = sum(member.file_size for member in archive.infolist())
    if unpacked > min(MOST_BYTES, max(_HARMLESS_BYTES, MOST_EXPANSION * len(content))):
        raise InputError(
            f"the workbook's {len(content):,} bytes unpack to {unpacked:,}; the limit is "
            f"{MOST_EXPANSION} times its size, and {MOST_BYTES:,} bytes. Save the sheet as CSV"
        )
    return archive.namelist()


def _chosen(
    sheets: list[Worksheet], name: str | None, wanted: Sequence[str], warnings: list[Caveat]
) -> Worksheet:
    titles = [sheet.title for sheet in sheets]
    listed = ", ".join(map(quoted, titles))
    if name is not None:
        if found := matching(name, titles):
            return sheets[found[0]]
        raise InputError(f"no sheet is named {quoted(name)}; the sheets are {listed}")
    visible = [sheet for sheet in sheets if sheet.visible] or sheets
    if len(visible) == 1:
        return visible[0]
    tops = {sheet: [list(map(str, row)) for row in islice(_rows(sheet), 100)] for sheet in visible}
    filled = [s for s in visible if any(is_number(cell) for row in tops[s] for cell in row)] or [
        s for s in visible if any(is_value(cell) for row in tops[s] for cell in row)
    ]
    if len(filled) <= 1:
        return (filled or visible)[0]
    named = [s for s in filled if any(all(matching(w, row) for w in wanted) for row in tops[s])]
    if len(named) != 1:
        raise InputError(f"several sheets hold numbers. Choose one of {listed} with --sheet")
    said = f"Of the sheets {listed}, {quoted(named[0].title)} was read."
    warnings.append(Caveat("sheet-guessed", said))
    return named[0]


def _rows(sheet: Worksheet) -> Iterator[list[Any]]:
    cells = 0
    for number, row in enumerate(sheet.rows(), 1):
        cells += len(row)
        check_limit(number, MOST_SHEET_ROWS, "rows in a sheet")
        check_limit(cells, MOST_CELLS, "cells")
        if len(row) > MOST_COLUMNS and row[MOST_COLUMNS:].count(None) == len(row) - MOST_COLUMNS:
            row = row[:MOST_COLUMNS]
        yield [sheet_cell(value) for value in row]
