"""Put computed values into sentences."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

from stress_strength.replication.tables import Table

NEEDS_DAMS = "The dam record was missing, so this run has no evidence from it."


class Finding(NamedTuple):
    """A referee's note. The title names a subject; every judgement is in the computed parts."""

    label: str
    title: str
    gist: str
    found: list[str]
    cause: str
    effect: str
    tables: list[Table]


class Section(NamedTuple):
    """A further analysis: its paragraphs, and the names of its figures."""

    title: str
    paragraphs: list[str]
    tables: list[Table]
    figures: list[str]


def listed(items: Iterable[Any], last: str = "and") -> str:
    words = list(map(str, items))
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def count(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def some_of(flags: Iterable[Any]) -> str:
    """How many are true: "3 of the 8", "all 8" or "none of the 8"."""
    values = list(map(bool, flags))
    if values and all(values):
        return {1: "the one", 2: "both"}.get(len(values), f"all {len(values):,}")
    return f"{f'{sum(values):,}' if any(values) else 'none'} of the {len(values):,}"


def spread(values: Iterable[float | None], style: str = ".2f") -> str:
    """The range of some values, such as "0.12 to 0.31"."""
    known = [value for value in values if value is not None and math.isfinite(value)]
    if not known:
        return "(not available)"
    return " to ".join(dict.fromkeys(format(end, style) for end in (min(known), max(known))))


def interval(lower: float, upper: float, digits: int = 3) -> str:
    return f"({lower:.{digits}f},\N{NO-BREAK SPACE}{upper:.{digits}f})"


def sentence(text: str) -> str:
    """With a capital, unless it opens with a symbol such as θ."""
    return text[0].upper() + text[1:] if text[0].isascii() else text
