"""A result in words and a table, for a terminal or a notebook."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from math import floor, isnan, log10

from stress_strength.numerics.quadrature import RESOLUTION


@dataclass(frozen=True, repr=False)
class Summary:
    """Sentences, a table and notes. It prints as text, and shows as a table in a notebook."""

    lines: Sequence[str]
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    notes: Sequence[str] = ()

    def __repr__(self) -> str:
        table = [self.header, *self.rows]
        first, *widths = (max(map(len, cells)) for cells in zip(*table, strict=True))
        aligned = ["  ".join([r[0].ljust(first), *map(str.rjust, r[1:], widths)]) for r in table]
        return "\n\n".join(filter(None, map("\n".join, (self.lines, aligned, self.notes))))

    def _repr_html_(self) -> str:
        def tagged(tag: str, texts: Sequence[str]) -> str:
            return "".join(f"<{tag}>{escape(text)}</{tag}>" for text in texts)

        body = "".join(f"<tr>{tagged('td', row)}</tr>" for row in self.rows)
        table = f"<table><tr>{tagged('th', self.header)}</tr>{body}</table>"
        return f"<div>{tagged('p', self.lines)}{table}{tagged('p', self.notes)}</div>"


def with_article(name: str, article: str = "a") -> str:
    """A family's name after "a" or "an"."""
    return f"{article}{'n' * name.lower().startswith(tuple('aeio'))} {name}"


def number_text(value: float, digits: int) -> str:
    """`value` to so many significant digits, or a dash for NaN."""
    return "-" if isnan(value) else f"{value:.{digits}g}"


def probability_text(value: float, digits: int) -> str:
    """With more digits close to 1, so that a small chance of failure is not rounded away."""
    if 0.99 < value < 1:
        digits = min(15, max(digits, 1 - floor(log10(1 - value))))
    return number_text(0.0 if value < RESOLUTION else value, digits)


def range_text(ends: Sequence[float], digits: int) -> str:
    """An interval for a probability."""
    if any(map(isnan, ends)):
        return "-"
    return " to ".join(probability_text(end, digits) for end in ends)


def failure_text(value: float, digits: int) -> str:
    """A probability of failure, which claims no more than the quadrature resolves."""
    return f"below {RESOLUTION:g}" if value < RESOLUTION else number_text(value, digits)
