"""Numbers and probabilities as a reader sees them.

A lower bound is rounded `DOWN` and an upper one `UP`, so that no printed bound claims more than
was found. An estimate is rounded to the `NEAREST`.
"""

from collections.abc import Callable, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from math import floor, isfinite, isnan, log10

from stress_strength.numerics.quadrature import RESOLUTION

DOWN, NEAREST, UP = -1, 0, 1


def number_text(value: float, digits: int, rounding: int = NEAREST) -> str:
    """`value` to so many significant digits, or a dash for NaN."""
    if isnan(value):
        return "-"
    if rounding != NEAREST and isfinite(value):
        context = Context(digits, ROUND_FLOOR if rounding == DOWN else ROUND_CEILING)
        # From the shortest decimal form, since the float 0.95 itself lies just below 0.95.
        value = float(context.create_decimal(repr(float(value))))
    return f"{value:.{digits}g}"


def probability_text(value: float, digits: int, rounding: int = NEAREST) -> str:
    """With more digits close to 1, so that a small chance of failure is not rounded away."""
    if 0.99 < value < 1:
        digits = min(15, max(digits, 1 - floor(log10(1 - value))))
    if 0 < value < RESOLUTION:
        value = RESOLUTION if rounding == UP else 0.0
    return number_text(value, digits, rounding)


def range_text(
    ends: Sequence[float], digits: int, text: Callable[[float, int, int], str] = probability_text
) -> str:
    """An interval, rounded outwards. By default it is for a probability."""
    if any(map(isnan, ends)):
        return "-"
    return f"{text(ends[0], digits, DOWN)} to {text(ends[1], digits, UP)}"


def failure_text(value: float, digits: int, rounding: int = NEAREST) -> str:
    """A probability of failure, which claims no more than the quadrature resolves."""
    return f"below {RESOLUTION:g}" if value < RESOLUTION else number_text(value, digits, rounding)
