"""Turn computed values into the phrases that the templates use."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

FILTERS = ("shown", "listed", "count", "some_of", "spread", "interval", "sentence")


def shown(value: float | None, style: str = ",.0f") -> str:
    """A number in a format such as ".3f", with a true minus sign."""
    if value is None or not math.isfinite(value):
        return "(not available)"
    return format(value, style).replace("-", "−")


def listed(items: Iterable[Any], last: str = "and") -> str:
    words = list(map(str, items))
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def count(number: float, noun: str, plural: str = "") -> str:
    return f"{number:,.0f} {noun if number == 1 else plural or noun + 's'}"


def some_of(flags: Iterable[Any]) -> str:
    """How many are true: "3 of the 8", "all 8" or "none of the 8"."""
    values = list(map(bool, flags))
    if values and all(values):
        return {1: "the one", 2: "both"}.get(len(values), f"all {len(values):,}")
    return f"{f'{sum(values):,}' if any(values) else 'none'} of the {len(values):,}"


def spread(values: Iterable[float | None], style: str = ".2f") -> str:
    """The range of some values, such as "0.12 to 0.31"."""
    known = [value for value in values if value is not None and math.isfinite(value)]
    ends = (min(known, default=None), max(known, default=None))
    return " to ".join(dict.fromkeys(shown(end, style) for end in ends))


def interval(ends: Sequence[float], style: str = ".3f") -> str:
    return f"{shown(ends[0], style)} to {shown(ends[1], style)}"


def sentence(text: str) -> str:
    """With a capital, unless it opens with a symbol such as θ."""
    return text[0].upper() + text[1:] if text[0].isascii() else text
