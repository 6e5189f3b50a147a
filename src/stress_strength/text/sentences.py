"""The small pieces of grammar that messages share."""

from collections.abc import Sequence


def with_article(name: str, article: str = "a") -> str:
    """A family's name after "a" or "an"."""
    if name.lower().startswith(tuple("aeio")):
        return f"{article}n {name}"
    return f"{article} {name}"


def counted(count: int, noun: str) -> str:
    """Such as "1 failure" or "1,200 failures"."""
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def first_of(items: Sequence[object], most: int, separator: str = ", ") -> str:
    """At most `most` of the items, and then how many more there are."""
    shown = separator.join(map(str, items[:most]))
    return f"{shown} and {len(items) - most:,} more" if len(items) > most else shown


def percent(level: float) -> str:
    """A level of confidence, such as "95%"."""
    return f"{100 * level:.10g}%"
