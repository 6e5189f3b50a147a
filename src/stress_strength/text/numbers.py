"""Numbers and probabilities as a reader sees them."""

from collections.abc import Sequence
from math import floor, isnan, log10

from stress_strength.numerics.quadrature import RESOLUTION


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
