"""Find where a table starts: below its titles, its header and a row of units."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from stress_strength.errors import Caveat, InputError
from stress_strength.io.cells.headings import is_unit, matching, name_key
from stress_strength.io.cells.values import (
    is_dashes,
    is_number,
    is_remark,
    is_season,
    is_word,
    spelling,
)
from stress_strength.io.table import listed_rows

# The rows at the top of a file that are not empty, by their numbers.
Top = dict[int, list[str]]

_USUAL_NAMES = frozenset(["strength", "stress", "value", "values", "x", "y", "z"])


@dataclass(frozen=True)
class Start:
    """The numbers of the header's row, of the first row of data, and of the row of units."""

    header: int | None
    data: int
    units: int | None = None


def find_start(top: Top, given: int | None, wanted: Sequence[str], warnings: list[Caveat]) -> Start:
    """`given` is the user's word on the header's row; `wanted` are names that it may hold."""
    if given == 0:
        return Start(None, 1)
    if given is not None and given not in top:
        raise InputError(f"--header-row is {given}, but that row is empty or too far down")
    top = _with_spellings_as_numbers(top, given, warnings)
    numeric = _numeric_columns(top)
    header = given or _row_that_names(top, wanted) or _row_of_labels(top, numeric)
    if header is None:
        first = next((number for number, row in top.items() if not _is_title(row)), min(top))
        if titles := [number for number in top if number < first]:
            said = f"Taken for a title, and not for data: {listed_rows(titles)}."
            warnings.append(Caveat("title-rows", said))
        return Start(None, first)
    above = [n for n, row in top.items() if n < header and _is_complete(row, numeric)]
    if above and given is None:
        said = f"Numbers above the header were not read as data: {listed_rows(above)}."
        warnings.append(Caveat("title-rows", said))
    if _holds_units(top.get(header + 1, []), numeric):
        said = f"Row {header + 1} was taken for units, and not for data."
        warnings.append(Caveat("units-row", said))
        return Start(header, header + 2, header + 1)
    return Start(header, header + 1)


def _with_spellings_as_numbers(top: Top, given: int | None, warnings: list[Caveat]) -> Top:
    """Let cells such as >500 and 508 MPa count as data, unless they may be the columns' names."""
    numeric = _numeric_columns(top)
    spelt = {
        number: [i for i, cell in enumerate(row) if _is_spelt_value(cell, i, numeric)]
        for number, row in top.items()
    }
    rows = [number for number in top if spelt[number]]
    if given is None and len(numeric) > 1 and rows == [min(top)] and spelt[rows[0]] == numeric:
        said = f"Row {rows[0]} was taken for the header. If it holds data, give --header-row 0."
        warnings.append(Caveat("header-guessed", said))
        return top
    return {
        number: ["0" if i in spelt[number] else cell for i, cell in enumerate(row)]
        for number, row in top.items()
    }


def _is_spelt_value(cell: str, position: int, numeric: list[int]) -> bool:
    found = None if is_number(cell) else spelling(cell)
    if found is None or not numeric:
        return found is not None
    # Over plain numbers, "10 mm", "0-10 cm" and "2019-2020" are names.
    return position in numeric and not found.unit and not is_season(found)


def _holds_units(row: list[str], numeric: list[int]) -> bool:
    cells = _cells(row, numeric)
    if units := [cell for cell in cells if not is_dashes(cell)]:
        return all(map(is_unit, units))
    return bool(cells) and all(cells) and all(is_dashes(cell) or is_unit(cell) for cell in row)


def _cells(row: list[str], positions: list[int]) -> list[str]:
    return [row[position] if position < len(row) else "" for position in positions]


def _is_complete(row: list[str], numeric: list[int]) -> bool:
    return bool(numeric) and all(map(is_number, _cells(row, numeric)))


def _is_title(row: list[str]) -> bool:
    return is_word(row[0]) and not any(row[1:])


def _numeric_columns(top: Top) -> list[int]:
    counts = Counter(i for row in top.values() for i, cell in enumerate(row) if is_number(cell))
    most = max(counts.values(), default=0)
    return sorted(position for position, count in counts.items() if 2 * count > most)


def _row_that_names(top: Top, wanted: Sequence[str]) -> int | None:
    names = [name for name in wanted if not is_number(name)]
    for number, row in top.items():
        if names and not any(map(is_number, row)) and all(matching(name, row) for name in names):
            return number
    return None


def _row_of_labels(top: Top, numeric: list[int]) -> int | None:
    """Of the rows above the data that have words over the numbers, the one with the most names."""
    if not numeric:
        return max(top, key=lambda number: len(top[number]))
    complete = {number: _is_complete(row, numeric) for number, row in top.items()}
    data = next((a for a, b in pairwise(top) if complete[a] and complete[b]), max(top) + 1)
    # A title stands in the first column alone, so a header must reach beyond it.
    telling = [position for position in numeric if position] or numeric
    candidates = [
        number
        for number, row in top.items()
        if number < data
        and not any(map(is_number, _cells(row, numeric)))
        and any(map(is_word, _cells(row, telling)))
    ]
    if any(complete[number] for number in top if number < min(candidates, default=0)):
        # Words below a full row of numbers are a fault in the data, unless a gap parts them.
        candidates = [number for number in candidates if number - 1 not in top]

    def merit(number: int) -> tuple[bool, int, bool, int, bool]:
        # Among equals, the first of the last block: an empty row parts a title from its table.
        block = max((n for n in top if n <= number and n - 1 not in top), default=0)
        row = top[number]
        names = set(filter(is_word, row))
        # A word that recurs in its column, as "strength" does in long format, heads nothing.
        is_data = any(
            is_word(cell) and sum(top[n][i : i + 1] == [cell] for n in top if complete[n]) > 1
            for i, cell in enumerate(row)
        )
        return not is_data, len(names), not is_remark(row), block, name_key(row[0]) in _USUAL_NAMES

    return max(candidates, key=merit, default=None)
