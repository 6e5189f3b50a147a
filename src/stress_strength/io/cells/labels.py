"""Number the labels of systems, groups and specimens."""

import re
import unicodedata
from dataclasses import dataclass, field

import numpy as np

from stress_strength.io.cells.values import is_missing
from stress_strength.io.table import InputTable
from stress_strength.numerics.arrays import Array
from stress_strength.text.escaping import quoted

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
            table.warnings.extend(_near_misses(table.title(position), tidied))
        return np.array([known.get(cell, -1) for cell in cells], int)


def _tidy(label: str) -> str:
    """Labels that look the same on a screen are the same."""
    return " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", label)).split())


def _near_misses(title: str, tidied: dict[str, str]) -> list[str]:
    firsts: dict[str, str] = {}
    found: dict[bool, str] = {}
    for cell, text in tidied.items():
        # A space between two digits parts two numbers, as in "1 11" and "11 1".
        first = firsts.setdefault(re.sub(r"(?<!\d) | (?!\d)", "", text).casefold(), cell)
        if first != cell:
            same = tidied[first] == text
            verdict = "were taken for one label" if same else "were kept apart; correct any slip"
            how = "their spaces" if same else "a space or a capital"
            found.setdefault(
                same,
                f"In {title}, {quoted(first)} and {quoted(cell)} differ only in {how}, "
                f"and {verdict}.",
            )
    return list(found.values())
