"""What one cell holds: a number in either notation, a bound such as >500, a unit, or text."""

import math
import re
from typing import NamedTuple

# Minitab writes * for a missing value, and SAS a full stop.
_MISSING = frozenset(
    ["", "na", "n/a", "n.a.", "nan", "<na>", "null", "none", "missing", ".", "?", "*"]
)
# A spreadsheet's errors, in any language: #DIV/0!, #NAME?, #WERT!, #N/A, and LibreOffice's Err:502.
_ERROR = re.compile(r"#[¡¿]?[^\W\d][\w/.]*[!?]|#N[/.]?[ADVB]|Err:\d+", re.IGNORECASE)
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
    return is_dashes(cell) or cell.lower() in _MISSING or is_error(cell)


def is_error(cell: str) -> bool:
    """Whether a cell holds a spreadsheet's error: a missing value, but not an empty cell."""
    return cell.startswith(("#", "E")) and bool(_ERROR.fullmatch(cell))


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


_LONGEST = 80
_ABOVE = re.compile(r"(?:>=?|=>|[≥⩾≧＞])\s*(.+)|(.+?)\s*\+")
_BELOW = re.compile(r"(?:<=?|=<|[≤⩽≦＜])\s*(.+)")
_BRACKETS = re.compile(r"[(\[]\s*(.+?)(?:;|,\s|,(?=[^,]*$))\s*(.+?)\s*[)\]]")
_BETWEEN = re.compile(r"\.{2,3}|[…\-–—−~]|\sto\s")
_CURRENCY = re.compile(r"([$€£¥₺])\s*(.+)")
# A unit starts with a letter or a sign, and may go on as N/mm2 and kN·m do.
_UNIT = re.compile(r"(.*?[\d.+])\s*((?:[^\W\d_¹²³]|[°$€£¥₺])(?:[^\W\d_]|[°/·*^.]|(?<=\D)[23])*)")
_INFINITE = frozenset(["inf", "infinity", "∞"])
_YEARS = range(1600, 2101)


class Spelling(NamedTuple):
    """The text of each end, which is None if that end is open. An exact value is both ends."""

    lower: str | None
    upper: str | None
    unit: str = ""


def is_infinite(cell: str) -> bool:
    """Whether a cell spells infinity, with either sign."""
    return cell.lower().lstrip("+-−") in _INFINITE


def is_value(cell: str) -> bool:
    """Whether a cell holds a number, exact or censored, with or without a unit."""
    return spelling(cell) is not None


def spelling(cell: str) -> Spelling | None:
    """The ends and the unit that a cell gives, if it gives a value."""
    if is_number(cell):
        return Spelling(cell, cell)
    if len(cell) > _LONGEST or not any(map(str.isdigit, cell)):
        return None
    if found := _ABOVE.fullmatch(cell):
        number, unit = _number_and_unit(found[1] or found[2])
        return Spelling(number, None, unit) if is_number(number) else None
    if found := _BELOW.fullmatch(cell):
        number, unit = _number_and_unit(found[1])
        return Spelling(None, number, unit) if is_number(number) else None
    number, unit = _number_and_unit(cell)
    if is_number(number):
        return Spelling(number, number, unit)
    if number.endswith("+") and is_number(number[:-1]):
        return Spelling(number[:-1], None, unit)
    return _interval(cell)


def is_season(found: Spelling) -> bool:
    """Whether an interval such as 1900-1901 may be a span of years."""
    ends = found.lower or "", found.upper or ""
    if found.unit or not all(end.isdecimal() and int(end) in _YEARS for end in ends):
        return False
    return 0 < int(ends[1]) - int(ends[0]) <= 10


def _number_and_unit(text: str) -> tuple[str, str]:
    text = text.strip()
    if is_number(text):
        return text, ""
    if found := _CURRENCY.fullmatch(text):
        return found[2], found[1]
    if found := _UNIT.fullmatch(text):
        unit = found[2].rstrip(".")
        # An hour and two hours are in one unit.
        return found[1], unit.removesuffix("s") if len(unit) > 3 else unit
    return text, ""


def _interval(cell: str) -> Spelling | None:
    if found := _BRACKETS.fullmatch(cell):
        splits = [(found[1], found[2])]
    else:
        splits = [(cell[: mark.start()], cell[mark.end() :]) for mark in _BETWEEN.finditer(cell)]
    for left, right in splits:
        (lower, first_unit), (upper, unit) = _number_and_unit(left), _number_and_unit(right)
        if first_unit and unit and first_unit != unit:
            continue
        if is_infinite(upper) and is_number(lower):
            return Spelling(lower, None, first_unit)
        if is_infinite(lower) and is_number(upper):
            return Spelling(None, upper, unit)
        if _are_ends(lower, upper):
            return Spelling(lower, upper, unit or first_unit)
    return None


def _are_ends(lower: str, upper: str) -> bool:
    """Dates and labels, such as 2024-01 and 01-05, fall or are padded with zeros."""
    if any(re.match(r"0\d", end) for end in (lower, upper)):
        return False
    readings = ((read_number(lower, mark), read_number(upper, mark)) for mark in ".,")
    return any(a is not None and b is not None and a <= b for a, b in readings)
