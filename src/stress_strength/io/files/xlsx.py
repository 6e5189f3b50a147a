"""The sheets of an .xlsx workbook, which openpyxl reads row by row."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from io import BytesIO
from typing import Any
from zipfile import ZipFile

from defusedxml.ElementTree import iterparse
from openpyxl import load_workbook
from openpyxl.formula.translate import Translator
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

from stress_strength.io.files.sheet import Marks, Worksheet
from stress_strength.io.options import MOST_COLUMNS

_WORTH_PARSING = re.compile(rb"<(?:\w+:)?(?:mergeCell |f[ >/])")
# XlsxWriter saves 0 for every formula, and asks in this way that they be computed on opening.
_TO_BE_COMPUTED = re.compile(rb"fullCalcOnLoad=.(?:1|true)")


def xlsx_sheets(content: bytes) -> list[Worksheet]:
    book = load_workbook(BytesIO(content), read_only=True, data_only=True, keep_links=False)
    archive = ZipFile(BytesIO(content))
    settings = (archive.read(name) for name in archive.namelist() if name.endswith("workbook.xml"))
    is_stale = any(map(_TO_BE_COMPUTED.search, settings))
    return [
        Worksheet(
            each.title,
            each.sheet_state == "visible",
            partial(_rows, each),
            partial(_marks, each, is_stale),
        )
        for each in book.worksheets
    ]


def _rows(sheet: Any) -> Iterator[Sequence[Any]]:
    sheet.reset_dimensions()  # Some programs state a size that would cut the sheet short.
    return sheet.iter_rows(values_only=True)


def _marks(sheet: Any, is_stale: bool) -> Marks:
    """Row by row, openpyxl gives neither merged cells nor a formula together with its value."""
    marks = Marks()
    with sheet._get_source() as source:
        xml = source.read()
    if not _WORTH_PARSING.search(xml):
        return marks
    row, column = 1, 0
    shared: dict[str | None, Translator] = {}
    for _, element in iterparse(BytesIO(xml)):
        tag = element.tag.rpartition("}")[2]
        if tag == "c":
            place = element.get("r")
            row, column = coordinate_to_tuple(place) if place else (row, column + 1)
            if (formula := element.find("{*}f")) is not None and column <= MOST_COLUMNS:
                text = formula.text or ""
                # The cells that were filled from one formula refer to it, and have no text.
                if ":" in text and formula.get("t") == "shared":
                    shared[formula.get("si")] = Translator(f"={text}", place or "A1")
                elif place and (first := shared.get(formula.get("si"))):
                    text = first.translate_formula(place)
                marks.add_formula(row, column - 1, text, _saved(element))
        elif tag == "row":
            row, column = int(element.get("r", row)) + 1, 0
            element.clear()
        elif tag == "mergeCell":
            left, top, _, bottom = range_boundaries(element.get("ref"))
            if left and top and bottom and bottom > top:
                marks.merged.append((left - 1, top, bottom))
    if is_stale:
        marks.distrust_zeros()
    return marks


def _saved(cell: Any) -> str | None:
    # A formula whose saved value is the empty text has the type "str".
    return cell.findtext("{*}v") or ("" if cell.get("t") in ("str", "inlineStr") else None)
