"""Turn a column into values, exact or censored, under the decimal mark that the file shows."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, NoReturn

import numpy as np

from stress_strength.errors import Caveat, InputError
from stress_strength.io.cells.contents import is_numeric
from stress_strength.io.cells.headings import unit_key, unit_of
from stress_strength.io.cells.status_words import EXACT, LEFT, status_word
from stress_strength.io.cells.values import (
    decimal_mark_shown,
    has_percent_sign,
    is_infinite,
    is_missing,
    is_value,
    read_number,
    spelling,
)
from stress_strength.io.table import InputTable, listed_rows
from stress_strength.numerics.arrays import Array, spans
from stress_strength.text.escaping import quoted
from stress_strength.text.options import either, option

_MARK_NAMES = {".": "point", ",": "comma"}
_BLOCK = 20_000
_MOST_UNITS = 10**12


class Ends(NamedTuple):
    """The ends of each row's value, NaN if it is missing, and the unit that the cells state."""

    lower: Array
    upper: Array
    unit: str = ""


def read_values(table: InputTable, position: int, mark: str, *, end: str = "") -> Ends:
    """A column under the decimal `mark`.

    Where it is the "lower" or "upper" `end` of intervals, an open end is taken for an empty cell.
    """
    if table.holds_numbers(position):
        values = table.columns[position].astype(float)
        if not end and np.isinf(values).any():
            _refuse(table, position, np.flatnonzero(np.isinf(values)), values, mark)
        values[np.isinf(values)] = np.nan
        return Ends(values, values.copy())
    cells, lower = table.text(position), _read_plain(table, position, mark)
    upper, units = lower.copy(), np.full(len(cells), "", object)
    unread = np.flatnonzero(np.isnan(lower))
    texts = cells[unread].tolist()
    readings = {text: _read_spelling(text, mark, end) for text in dict.fromkeys(texts)}
    if None in readings.values():
        _refuse(table, position, unread[[readings[text] is None for text in texts]], lower, mark)
    if texts:
        lower[unread], upper[unread], units[unread] = zip(*map(readings.get, texts), strict=True)
    _check_percent_signs(table, position, np.where(np.isfinite(lower), lower, upper))
    return Ends(lower, upper, _one_unit(table, position, units, ~np.isnan(lower)))


def read_counts(table: InputTable, position: int, mark: str) -> Array:
    """A column of whole numbers as floats, with NaN for a missing one."""
    if table.holds_numbers(position):
        counts = table.columns[position].astype(float)
        present = ~np.isnan(counts)
    else:
        counts = _read_plain(table, position, mark)
        present = ~np.isnan(counts)
        present[~present] = [not is_missing(cell) for cell in table.text(position)[~present]]
    sound = (counts >= 0) & (counts <= _MOST_UNITS) & (counts == np.floor(counts))
    if (faulty := np.flatnonzero(present & ~sound)).size:
        raise InputError(
            f"{table.place(faulty[0], position)}: {quoted(table.cell(faulty[0], position))} is not "
            f"a number of units, which must be a whole number from 0 to {_MOST_UNITS:,}"
        )
    return counts


def _read_plain(table: InputTable, position: int, mark: str) -> Array:
    """NaN stands for whatever is not a plain number."""
    cells, is_float = table.text(position), table.is_float(position)
    blocks = [_read_block(cells[span], is_float[span], mark) for span in spans(len(cells), _BLOCK)]
    return np.concatenate([np.empty(0), *blocks])


def _read_block(cells: Array, is_float: Array, mark: str) -> Array:
    texts = cells.tolist()
    joined = "".join(texts)
    # NumPy reads plain numbers several times as fast, but would take 1_000 and 1.000 amiss.
    if "_" not in joined and (mark == "." or "." not in joined):
        try:
            values = np.array([t.replace(",", ".") for t in texts] if mark == "," else texts, float)
            return np.where(np.isfinite(values), values, np.nan)
        except ValueError:
            pass
    marks = np.where(is_float, ".", mark).tolist()
    return np.array(list(map(read_number, texts, marks)), float)


def _read_spelling(cell: str, mark: str, end: str) -> tuple[float, float, str] | None:
    if is_missing(cell) or (end and _is_open(cell, end)):
        return np.nan, np.nan, ""
    found = spelling(cell)
    if found is None:
        return None
    # The one sign in 10-20% is for both ends.
    shared = has_percent_sign(found.upper or "") and not has_percent_sign(found.lower or "")
    sign = "%" if shared else ""
    lower = -np.inf if found.lower is None else read_number(found.lower + sign, mark)
    upper = np.inf if found.upper is None else read_number(found.upper, mark)
    if lower is None or upper is None or lower > upper:
        return None
    return lower, upper, found.unit


def _is_open(cell: str, end: str) -> bool:
    """Whether a cell spells infinity, or says so in a word, as "survived" does of an upper end."""
    if is_infinite(cell) or cell.lower() in ("open", "never"):
        return True
    word = status_word(cell)
    return word is not None and word.kind != EXACT and (word.kind == LEFT) == (end == "lower")


def _refuse(table: InputTable, position: int, faulty: Array, values: Array, mark: str) -> NoReturn:
    cell = table.cell(faulty[0], position)
    fault, advice = "is not a number", "Correct it; a censored value is >500, <0.1 or 400..500"
    if is_value(cell):
        fault = f"does not fit the decimal {_MARK_NAMES[mark]} that the column is read with"
        advice = "Correct it"
    more = f"; the same goes for {listed_rows(table.rows[faulty[1:]])}" if faulty[1:].size else ""
    if faulty[0] < 5 and not np.isfinite(values[: faulty[0]]).any() and not table.in_memory:
        advice += ". If that row is the header, say so with --header-row"
    raise InputError(f"{table.place(faulty[0], position)}: {quoted(cell)} {fault}{more}. {advice}")


def _one_unit(table: InputTable, position: int, units: Array, present: Array) -> str:
    """A number without a unit may be in another than its neighbours, unless the name gives it."""
    stated = np.flatnonzero(units != "")
    if not stated.size:
        return ""
    unit = str(units[stated[0]])
    bare = present & (units == "")
    if bare.any() and unit_key(unit) != unit_key(unit_of(table.heading(position)) or ""):
        # The fewer are the odd ones.
        index, other = stated[0], np.argmax(bare)
        fault = "is not a number like the others"
        if bare.sum() < stated.size:
            index, other, fault = other, index, "has no unit"
    elif (differing := stated[units[stated] != unit]).size:
        index, other, fault = differing[0], stated[0], "is in another unit"
    else:
        return unit
    odd, usual = (quoted(table.cell(int(row), position)) for row in (index, other))
    raise InputError(
        f"{table.place(index, position)}: {odd} {fault}: row "
        f"{table.rows[other]} has {usual}. Nothing is converted, so "
        "write the whole column in one way; a censored value is >500, <0.1 or 400..500"
    )


def _check_percent_signs(table: InputTable, position: int, values: Array) -> None:
    """Among 45% and 52%, 0.47 is the same kind of number, but 47 may have lost its sign."""
    cells = table.text(position)
    signed = np.fromiter(map(has_percent_sign, cells), bool, len(cells))
    if signed.any():
        odd = np.flatnonzero(~signed & (np.abs(values) > 10 * np.abs(values[signed]).max()))
        if odd.size:
            example = int(np.argmax(signed))
            raise InputError(
                f"{table.place(odd[0], position)}: {quoted(cells[odd[0]])} has no percent sign, "
                f"but {quoted(cells[example])} in row {table.rows[example]} has. "
                "Write the whole column in one way"
            )


def decimal_marks(table: InputTable, positions: Sequence[int], given: str | None) -> dict[int, str]:
    """The decimal mark of each of these columns."""
    marks = {p: given or _mark_shown(_marked_cells(table, p)) for p in positions}
    undecided = [position for position, mark in marks.items() if not mark]
    fallback = _mark_from_context(table, undecided, positions) if undecided else "."
    return {position: mark or fallback for position, mark in marks.items()}


def _marked_cells(table: InputTable, position: int) -> Iterator[str]:
    """The numbers in a column's text that hold a point or a comma."""
    if table.holds_numbers(position):
        return
    column, is_float = table.text(position), table.is_float(position)
    for span in spans(len(column), _BLOCK):
        cells = column[span][~is_float[span]].tolist()
        for number in _numbers_in(cell for cell in cells if "." in cell or "," in cell):
            if "." in number or "," in number:
                yield number


def _numbers_in(cells: Iterable[str]) -> Iterator[str]:
    for found in filter(None, map(spelling, cells)):
        yield from dict.fromkeys(filter(None, (found.lower, found.upper)))


def _mark_shown(cells: Iterable[str]) -> str | None:
    return next(filter(None, map(decimal_mark_shown, cells)), None)


def _mark_from_context(table: InputTable, undecided: list[int], positions: Sequence[int]) -> str:
    """The decimal mark of columns whose cells, such as 1,250, can all be read both ways."""
    doubtful = (
        (position, cell) for position in undecided for cell in _marked_cells(table, position)
    )
    position, cell = next(doubtful, (0, ""))
    if not cell:
        return "."
    written = "," if "," in cell else "."
    if written == "." and (table.separator == "," or table.in_memory):
        return "."
    # Other columns can settle it, except in a workbook, which shows no notation for its numbers.
    others = [p for p in table.positions if table.separator and is_numeric(table, p)]
    shown = {_mark_shown(table.sample(other)) for other in others} - {None}
    if len(shown) == 1:
        return str(shown.pop())
    holding = np.strings.find(table.text(position), cell) >= 0
    where = table.place(int(np.argmax(holding)), position)
    if written == "." and not _points_look_like_thousands(table, positions):
        mark = "."
        if table.separator != ";":
            return mark
    elif written == "," and table.separator in (",", ";"):
        mark = "." if table.separator == "," else ","
    else:
        raise InputError(
            f"{where}: {quoted(cell)} may mean {read_number(cell, '.'):g} or "
            f"{read_number(cell, ','):g}. "
            + either(
                command="Say which, with --decimal point or --decimal comma",
                python="Convert the column to numbers",
            )
        )
    table.warnings.append(
        Caveat(
            "decimal-mark",
            f"In {where}, {quoted(cell)} was read as {read_number(cell, mark):g}, and its like in "
            "the same way. If that is wrong, give "
            f"{option('decimal', 'comma' if mark == '.' else 'point')}.",
            table.name(position),
        )
    )
    return mark


def _points_look_like_thousands(table: InputTable, positions: Sequence[int]) -> bool:
    """Whether cells such as 1.250 stand among cells such as 950."""
    pointed: list[float] = []
    plain: list[float] = []
    for cell in _numbers_in(cell for position in positions for cell in table.sample(position)):
        if (value := read_number(cell, ".")) is not None:
            (pointed if "." in cell else plain).append(abs(value))
    return bool(plain and pointed and np.median(plain) > 20 * np.median(pointed))
