"""What one cell holds: a number in either notation, a missing value, or text."""

import math
import re

_MISSING = frozenset(
    ["", "na", "n/a", "n.a.", "nan", "<na>", "null", "none", "missing", ".", "?"]
) | {"#n/a", "#div/0!", "#value!", "#ref!", "#num!", "#name?", "#null!"}
_REMARK = re.compile(r"#\s|```|\*+\s*[^\W\d]|(source|notes?)\s*:", re.IGNORECASE)
_LOOKALIKES = str.maketrans("−－＋．，％’\u00a0\u202f\u2009", "--+.,%'   ")


def _grammar(decimal: str, thousands: str) -> re.Pattern[str]:
    # Groups are of three digits, or of two before the last three, as in India.
    grouped = rf"[1-9]\d{{0,2}}(?P<gap>[{thousands} '])\d{{3}}(?:(?P=gap)\d{{3}})*" + (
        r"|[1-9]\d?(?:,\d\d)+,\d{3}" if thousands == "," else ""
    )
    digits = rf"(?:\d+|{grouped})(?:[{decimal}]\d*)?|[{decimal}]\d+"
    return re.compile(rf"(?:%\s*)?(?P<digits>[+-]?(?:{digits}))(?P<power>[eE][+-]?\d{{1,4}})?\s*%?")


_GRAMMARS = {".": _grammar(".", ","), ",": _grammar(",", ".")}


def is_missing(cell: str) -> bool:
    return is_dashes(cell) or cell.lower() in _MISSING


def is_dashes(cell: str) -> bool:
    """Whether a cell is empty, or holds only dashes."""
    return not cell.strip("-–—−")


def is_number(cell: str) -> bool:
    return read_number(cell, ".") is not None or read_number(cell, ",") is not None


def is_word(cell: str) -> bool:
    return not is_missing(cell) and not is_number(cell)


def is_remark(row: list[str]) -> bool:
    """Whether a row is a comment, a footnote or a Markdown code fence."""
    return bool(_REMARK.match(row[0])) and not any(row[1:])


def has_percent_sign(cell: str) -> bool:
    return "%" in cell or "％" in cell


def read_number(cell: str, decimal: str) -> float | None:
    """The finite number in a cell whose decimal mark is `decimal`, if any. 45% is 0.45."""
    if not cell.isascii():
        cell = cell.translate(_LOOKALIKES)
    found = _GRAMMARS[decimal].fullmatch(cell)
    if found is None:
        return None
    digits = found["digits"].replace("," if decimal == "." else ".", "").replace(",", ".")
    if found["gap"]:
        digits = digits.replace(" ", "").replace("'", "")
    # Moving the exponent, unlike dividing by 100, gives the very float of the plain fraction.
    power = (int(found["power"][1:]) if found["power"] else 0) - 2 * ("%" in cell)
    value = float(f"{digits}e{power}" if power else digits)
    return value if math.isfinite(value) else None


def decimal_mark_shown(cell: str) -> str | None:
    """The decimal mark, if the cell is a number under only one: 1,5 shows it and 1,500 does not."""
    marks = [mark for mark in _GRAMMARS if read_number(cell, mark) is not None]
    return marks[0] if len(marks) == 1 else None
