"""Keep users' text as text in a terminal, a spreadsheet and Markdown."""

import csv
import math
import re
from collections.abc import Iterable
from io import StringIO

# Control characters, line separators, lone surrogates and the marks that reorder a line.
_UNPRINTABLE = re.compile(
    "[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\u200e\u200f\u061c\ud800-\udfff]"
)
_PLAIN_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def terminal_text(text: str) -> str:
    """One line of text in which every control character is spelt out, as in `\\x1b`."""
    return _UNPRINTABLE.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def quoted(text: str, most: int = 40) -> str:
    """A cell or a name as a message shows it: in quotes, on one line, and not too long."""
    return f"'{terminal_text(text[:most])}{'...' if len(text) > most else ''}'"


def spreadsheet_text(text: str) -> str:
    """A CSV cell that a spreadsheet will not run as a formula. Numbers stay numbers."""
    risky = text.startswith(("\t", "\r")) or text.lstrip().startswith(_FORMULA_STARTS)
    return f"'{text}" if risky and not _PLAIN_NUMBER.fullmatch(text) else text


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """Rows as CSV, with text made safe for a spreadsheet. None and NaN become empty cells."""
    buffer = StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(map(_cell, row) for row in rows)
    return buffer.getvalue()


def _cell(value: object) -> object:
    if isinstance(value, str):
        # A bare carriage return would end the row, and start a cell that was never checked.
        return spreadsheet_text(value.replace("\r\n", "\n").replace("\r", "\n"))
    return None if isinstance(value, float) and math.isnan(value) else value


def markdown_text(text: str) -> str:
    """`text` on one line, with nothing in it that Markdown or HTML would act on."""
    # An underscore inside a word, as in ACI_Lower, is plain text already.
    marked = r"[\\`*\[\]<>|&~$]|(?<![^\W_])_|_(?![^\W_])|^#"
    return re.sub(marked, r"\\\g<0>", " ".join(text.split()))
