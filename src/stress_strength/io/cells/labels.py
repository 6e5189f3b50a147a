"""Number the labels of systems, groups and specimens, and the years of dates."""

import re
import unicodedata
from dataclasses import dataclass, field

import numpy as np

from stress_strength.errors import Caveat, InputError
from stress_strength.io.cells.values import is_missing
from stress_strength.io.table import InputTable
from stress_strength.numerics.arrays import Array
from stress_strength.text.escaping import quoted

_YEAR = re.compile(r"(?<![\d:])(?:1[5-9]|2[0-2])\d\d(?=(?:[01]\d[0-3]\d)?(?![\d:]))")
_SHORT_YEAR = re.compile(
    r"(?:\d\d?[-./ ](?:\d\d?|[^\W\d]{3,})[-./ ]|\d\d?[^\W\d]{3})(\d\d)(?: .*)?"
)
_DATE = re.compile(r"\d[-./]\d\d?[-./]\d|\d[-./ ]?[^\W\d]{3,}[-./ ]*\d|[^\W\d]{3} \d\d?, \d{4}")
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u2060\ufeff]")


@dataclass
class Labels:
    """Numbers from 0 in order of first appearance, which hold across the tables of a study."""

    numbers: dict[str, int] = field(default_factory=dict)

    def read(self, table: InputTable, position: int, *, quietly: bool = False) -> Array:
        """Each row's number, or -1 if its label is missing."""
        cells = table.text(position).tolist()
        # In memory a missing label has a value of its own, so "NA" can be North America.
        distinct = [
            c for c in dict.fromkeys(cells) if (c if table.in_memory else not is_missing(c))
        ]
        tidied = {cell: _tidy(cell) for cell in distinct}
        known = {c: self.numbers.setdefault(text, len(self.numbers)) for c, text in tidied.items()}
        if not quietly:
            table.warnings.extend(_near_misses(table, position, tidied))
        return np.array([known.get(cell, -1) for cell in cells], int)


def _tidy(label: str) -> str:
    """Labels that look the same on a screen are the same."""
    return " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", label)).split())


def _near_misses(table: InputTable, position: int, tidied: dict[str, str]) -> list[Caveat]:
    firsts: dict[str, str] = {}
    found: dict[bool, Caveat] = {}
    for cell, text in tidied.items():
        # A space between two digits parts two numbers, as in "1 11" and "11 1".
        first = firsts.setdefault(re.sub(r"(?<!\d) | (?!\d)", "", text).casefold(), cell)
        if first != cell:
            same = tidied[first] == text
            verdict = "were taken for one label" if same else "were kept apart; correct any slip"
            how = "their spaces" if same else "a space or a capital"
            said = f"{quoted(first)} and {quoted(cell)} differ only in {how}, and {verdict}"
            caveat = Caveat(
                "similar-labels", f"In {table.title(position)}, {said}.", table.name(position)
            )
            found.setdefault(same, caveat)
    return list(found.values())


def holds_dates(table: InputTable, position: int) -> bool:
    cells = [cell for cell in table.sample(position) if not is_missing(cell)]
    return bool(cells) and all(_DATE.search(cell) and _year(cell) for cell in cells)


def read_years(table: InputTable, position: int) -> Array:
    """The year of each row's date, or -1 if that is missing. Day and month go in any order."""
    cells = table.text(position).tolist()
    years = {cell: -1 if is_missing(cell) else _year(cell) for cell in dict.fromkeys(cells)}
    if faulty := [cell for cell, year in years.items() if year is None]:
        raise InputError(
            f"{table.place(cells.index(faulty[0]), position)}: {quoted(faulty[0])} is not a date "
            "with a year. Write it as 2024-01-13"
        )
    if short := [cell for cell, year in years.items() if year != -1 and not _YEAR.search(cell)]:
        table.warnings.append(
            Caveat(
                "two-digit-years",
                f"In {table.title(position)}, {quoted(short[0])} was taken to be in the year "
                f"{years[short[0]]}. If that is wrong, write the years with four digits.",
                table.name(position),
            )
        )
    return np.array([years[cell] for cell in cells], int)


def _year(cell: str) -> int | None:
    if found := _YEAR.search(cell):
        return int(found[0])
    if found := _SHORT_YEAR.fullmatch(cell):
        return int(found[1]) + (2000 if int(found[1]) < 69 else 1900)  # As POSIX reads them.
    return None
