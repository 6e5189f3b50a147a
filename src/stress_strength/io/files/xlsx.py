"""The sheets of an .xlsx workbook, which openpyxl reads row by row."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from io import BytesIO
from typing import Any

from defusedxml.ElementTree import iterparse
from openpyxl import load_workbook
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

from stress_strength.io.files.sheet import Marks, Worksheet
from stress_strength.io.options import MOST_COLUMNS

_WORTH_PARSING = re.compile(rb"<(?:\w+:)?(?:mergeCell |f[ >/])")
# Such as AVERAGE(B2:B41), which sums up a column and is no observation.
_SUMMARY = re.compile(r"[\w.]+\(\$?([A-Z]+)\$?\d+:\$?\1\$?\d+\)")


def xlsx_sheets(content: bytes) -> list[Worksheet]:
    book = load_workbook(BytesIO(content), read_only=True, data_only=True, keep_links=False)
    return [
        Worksheet(
            each.title, each.sheet_state == "visible", partial(_rows, each), partial(_marks, each)
        )
        for each in book.worksheets
    ]


def _rows(sheet: Any) -> Iterator[Sequence[Any]]:
    sheet.reset_dimensions()  # Some programs state a size that would cut the sheet short.
    return sheet.iter_rows(values_only=True)


def _marks(sheet: Any) -> Marks:
    """Row by row, openpyxl gives neither merged cells nor a formula together with its value."""
    marks = Marks()
    with sheet._get_source() as source:
        xml = source.read()
    if not _WORTH_PARSING.search(xml):
        return marks
    row, column = 1, 0
    for _, element in iterparse(BytesIO(xml)):
        tag = element.tag.rpartition("}")[2]
        if tag == "c":
            place = element.get("r")
            row, column = coordinate_to_tuple(place) if place else (row, column + 1)
            if _is_unsaved(element) and column <= MOST_COLUMNS:
                marks.unsaved.setdefault(column - 1, []).append(row)
        elif tag == "row":
            row, column = int(element.get("r", row)) + 1, 0
            element.clear()
        elif tag == "mergeCell":
            left, top, _, bottom = range_boundaries(element.get("ref"))
            if left and top and bottom and bottom > top:
                marks.merged.append((left - 1, top, bottom))
    return marks


def _is_unsaved(cell: Any) -> bool:
    formula = cell.find("{*}f")
    # A formula whose saved value is the empty text has the type "str".
    if formula is None or cell.findtext("{*}v") or cell.get("t") in ("str", "inlineStr"):
        return False
    summary = _SUMMARY.fullmatch(formula.text or "")
    return not (summary and summary[1] == cell.get("r", "").rstrip("0123456789"))
