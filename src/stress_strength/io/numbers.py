"""Turn columns of text into numbers, in the notation that the file itself shows."""

from collections.abc import Iterable, Sequence

import numpy as np

from stress_strength.errors import InputError
from stress_strength.io.cells import (
    decimal_mark_shown,
    has_percent_sign,
    is_missing,
    is_number,
    read_number,
)
from stress_strength.io.escaping import quoted
from stress_strength.io.rows import listed_rows
from stress_strength.io.table import Table
from stress_strength.numerics.arrays import Array, spans

_MARK_NAMES = {".": "point", ",": "comma"}
_BLOCK = 20_000


def is_numeric(table: Table, position: int) -> bool:
    """Whether a column is meant to hold numbers. Faulty cells do not hide it."""
    present = [cell for cell in table.sample(position) if not is_missing(cell)]
    return 3 * sum(map(is_number, present)) > len(present)


def read_numbers(table: Table, positions: Sequence[int], decimal: str | None) -> list[Array]:
    """The columns as floats, with NaN for a missing value. A word is refused."""
    marks = [decimal or _mark_shown(_marked_cells(table, position)) for position in positions]
    undecided = [position for position, mark in zip(positions, marks, strict=True) if not mark]
    fallback = _mark_from_context(table, undecided, positions) if undecided else "."
    return [
        _read_column(table, position, mark or fallback)
        for position, mark in zip(positions, marks, strict=True)
    ]


def _marked_cells(table: Table, position: int) -> Iterable[str]:
    """The text cells that hold a point or a comma."""
    for span in spans(len(table.rows), _BLOCK):
        cells = table.cells[span, position][~table.is_float[span, position]].tolist()
        yield from (cell for cell in cells if "." in cell or "," in cell)


def _mark_shown(cells: Iterable[str]) -> str | None:
    return next(filter(None, map(decimal_mark_shown, cells)), None)


def _mark_from_context(table: Table, undecided: list[int], positions: Sequence[int]) -> str:
    """The decimal mark of columns whose cells, such as 1,250, can all be read both ways."""
    doubtful = (
        (position, cell)
        for position in undecided
        for cell in _marked_cells(table, position)
        if is_number(cell)
    )
    position, cell = next(doubtful, (0, ""))
    if not cell:
        return "."
    written = "," if "," in cell else "."
    if written == "." and table.separator == ",":
        return "."
    # Other columns can settle it, except in a workbook, which shows no notation for its numbers.
    others = [p for p in range(len(table.names)) if table.separator and is_numeric(table, p)]
    shown = {_mark_shown(table.sample(other)) for other in others} - {None}
    if len(shown) == 1:
        return str(shown.pop())
    where = table.place(int(np.argmax(table.cells[:, position] == cell)), position)
    if written == "." and not _points_look_like_thousands(table, positions):
        mark = "."
        if table.separator != ";":
            return mark
    elif written == "," and table.separator in (",", ";"):
        mark = "." if table.separator == "," else ","
    else:
        raise InputError(
            f"{where}: {quoted(cell)} may mean {read_number(cell, '.'):g} or "
            f"{read_number(cell, ','):g}. Say which, with --decimal point or --decimal comma"
        )
    table.warnings.append(
        f"In {where}, {quoted(cell)} was read as {read_number(cell, mark):g}, and its like in the "
        f"same way. If that is wrong, give --decimal {'comma' if mark == '.' else 'point'}."
    )
    return mark


def _points_look_like_thousands(table: Table, positions: Sequence[int]) -> bool:
    """Whether cells such as 1.250 stand among cells such as 950."""
    pointed: list[float] = []
    plain: list[float] = []
    for cell in (cell for position in positions for cell in table.sample(position)):
        if (value := read_number(cell, ".")) is not None:
            (pointed if "." in cell else plain).append(abs(value))
    return bool(plain and pointed and np.median(plain) > 20 * np.median(pointed))


def _read_column(table: Table, position: int, mark: str) -> Array:
    cells, is_float = table.cells[:, position], table.is_float[:, position]
    values = np.concatenate(
        [_read_block(cells[span], is_float[span], mark) for span in spans(len(cells), _BLOCK)]
    )
    unread = np.flatnonzero(np.isnan(values))
    faulty = unread[[not is_missing(cell) for cell in cells[unread].tolist()]]
    if faulty.size:
        cell = cells[faulty[0]]
        fault = "is not a number"
        if is_number(cell):
            fault = f"does not fit the decimal {_MARK_NAMES[mark]} that the column is read with"
        more = (
            f"; the same goes for {listed_rows(table.rows[faulty[1:]])}" if faulty[1:].size else ""
        )
        advice = "Correct it, or empty the cell and add --drop-missing"
        if faulty[0] < 5 and not np.isfinite(values[: faulty[0]]).any():
            advice += ". If that row is the header, say so with --header-row"
        raise InputError(
            f"{table.place(faulty[0], position)}: {quoted(cell)} {fault}{more}. {advice}"
        )
    _check_percent_signs(table, position, values)
    return values


def _read_block(cells: Array, is_float: Array, mark: str) -> Array:
    """NaN stands for whatever is not a number."""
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


def _check_percent_signs(table: Table, position: int, values: Array) -> None:
    """Among 45% and 52%, 0.47 is the same kind of number, but 47 may have lost its sign."""
    cells = table.cells[:, position]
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
