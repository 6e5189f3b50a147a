"""The rows of one sheet of an .xlsx workbook."""

import warnings as python_warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from io import BytesIO
from itertools import islice
from typing import Any
from zipfile import ZipFile

from stress_strength.errors import InputError
from stress_strength.io.cells import is_number
from stress_strength.io.escaping import quoted
from stress_strength.io.names import matching
from stress_strength.io.options import (
    MOST_BYTES,
    MOST_CELLS,
    MOST_COLUMNS,
    MOST_EXPANSION,
    check_limit,
)

_EXCEL_ROWS = 1_048_576
_HARMLESS_BYTES = 10_000_000


def workbook_rows(
    content: bytes, sheet: str | None, wanted: Sequence[str], warnings: list[str]
) -> Iterator[list[Any]]:
    """Every row, the empty ones too. A cell is text, or a float if it is stored as a fraction."""
    with _reading():
        _check_archive(content)
        from openpyxl import load_workbook

        book = load_workbook(BytesIO(content), read_only=True, data_only=True, keep_links=False)
        yield from _rows(_choose_sheet(book.worksheets, sheet, wanted, warnings))


@contextmanager
def _reading() -> Iterator[None]:
    try:
        with python_warnings.catch_warnings():
            # These are about styles and extensions, which hold no data.
            python_warnings.filterwarnings("ignore", module="openpyxl")
            yield
    except InputError:
        raise
    except Exception as error:  # A damaged archive fails in any of zipfile, zlib, XML or openpyxl.
        raise InputError(
            f"this is not a readable .xlsx workbook ({quoted(str(error), 80)}). "
            "Save it again as .xlsx or CSV"
        ) from error


def _check_archive(content: bytes) -> None:
    """The stated sizes can be trusted, since zipfile unpacks no more than they say."""
    unpacked = sum(member.file_size for member in ZipFile(BytesIO(content)).infolist())
    if unpacked > min(MOST_BYTES, max(_HARMLESS_BYTES, MOST_EXPANSION * len(content))):
        raise InputError(
            f"the workbook's {len(content):,} bytes unpack to {unpacked:,}; the limit is "
            f"{MOST_EXPANSION} times its size, and {MOST_BYTES:,} bytes. Save the sheet as CSV"
        )


def _choose_sheet(
    sheets: list[Any], name: str | None, wanted: Sequence[str], warnings: list[str]
) -> Any:
    titles = [sheet.title for sheet in sheets]
    listed = ", ".join(map(quoted, titles))
    if name is not None:
        if found := matching(name, titles):
            return sheets[found[0]]
        raise InputError(f"no sheet is named {quoted(name)}; the sheets are {listed}")
    visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets
    if len(visible) == 1:
        return visible[0]
    tops = {sheet: [list(map(str, row)) for row in islice(_rows(sheet), 100)] for sheet in visible}
    filled = [s for s in visible if any(is_number(cell) for row in tops[s] for cell in row)]
    if len(filled) <= 1:
        return (filled or visible)[0]
    named = [s for s in filled if any(all(matching(w, row) for w in wanted) for row in tops[s])]
    if len(named) != 1:
        raise InputError(f"several sheets hold numbers. Choose one of {listed} with --sheet")
    warnings.append(f"Of the sheets {listed}, {quoted(named[0].title)} was read.")
    return named[0]


def _rows(sheet: Any) -> Iterator[list[Any]]:
    sheet.reset_dimensions()  # Some programs state a size that would cut the sheet short.
    cells = 0
    for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
        cells += len(row)
        check_limit(number, _EXCEL_ROWS, "rows in a sheet")
        check_limit(cells, MOST_CELLS, "cells")
        if len(row) > MOST_COLUMNS and row[MOST_COLUMNS:].count(None) == len(row) - MOST_COLUMNS:
            row = row[:MOST_COLUMNS]
        yield [_cell(value) for value in row]


def _cell(value: Any) -> str | float:
    if isinstance(value, float):
        return value
    if isinstance(value, datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return "" if value is None else str(value)
