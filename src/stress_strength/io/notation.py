"""Tell a column's decimal mark, from what the file itself shows."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from stress_strength.errors import InputError
from stress_strength.io.cells import decimal_mark_shown, read_number
from stress_strength.io.columns import is_numeric
from stress_strength.io.spellings import spelling
from stress_strength.io.table import InputTable
from stress_strength.numerics.arrays import spans
from stress_strength.text.escaping import quoted

_BLOCK = 20_000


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
            f"{read_number(cell, ','):g}. Say which, with --decimal point or --decimal comma"
        )
    table.warnings.append(
        f"In {where}, {quoted(cell)} was read as {read_number(cell, mark):g}, and its like in the "
        f"same way. If that is wrong, give --decimal {'comma' if mark == '.' else 'point'}."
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
