"""Turn a column into values, exact or censored."""

from typing import NamedTuple, NoReturn

import numpy as np

from stress_strength.errors import InputError
from stress_strength.io.cells import has_percent_sign, is_missing, read_number
from stress_strength.io.names import unit_of
from stress_strength.io.rows import listed_rows
from stress_strength.io.spellings import is_infinite, is_value, spelling
from stress_strength.io.table import InputTable
from stress_strength.numerics.arrays import Array, spans
from stress_strength.text.escaping import quoted

_MARK_NAMES = {".": "point", ",": "comma"}
_BLOCK = 20_000
_MOST_UNITS = 10**12


class Ends(NamedTuple):
    """The ends of each row's value, NaN if it is missing, and the unit that the cells state."""

    lower: Array
    upper: Array
    unit: str = ""


def read_values(table: InputTable, position: int, mark: str, *, open_ends: bool = False) -> Ends:
    """A column under the decimal `mark`. With `open_ends`, infinity is taken for an empty cell."""
    if table.holds_numbers(position):
        values = table.columns[position].astype(float)
        if not open_ends and np.isinf(values).any():
            _refuse(table, position, np.flatnonzero(np.isinf(values)), values, mark)
        values[np.isinf(values)] = np.nan
        return Ends(values, values.copy())
    cells, lower = table.text(position), _read_plain(table, position, mark)
    upper, units = lower.copy(), np.full(len(cells), "", object)
    unread = np.flatnonzero(np.isnan(lower))
    texts = cells[unread].tolist()
    readings = {text: _read_spelling(text, mark, open_ends) for text in dict.fromkeys(texts)}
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


def _read_spelling(cell: str, mark: str, open_ends: bool) -> tuple[float, float, str] | None:
    if is_missing(cell) or (open_ends and is_infinite(cell)):
        return np.nan, np.nan, ""
    found = spelling(cell)
    if found is None:
        return None
    # The one sign in 10-20% is for both ends.
    sign = "%" * has_percent_sign(found.upper or "") * (not has_percent_sign(found.lower or ""))
    lower = -np.inf if found.lower is None else read_number(found.lower + sign, mark)
    upper = np.inf if found.upper is None else read_number(found.upper, mark)
    if lower is None or upper is None or lower > upper:
        return None
    return lower, upper, found.unit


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
    if bare.any() and unit != unit_of(table.names[position]):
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
