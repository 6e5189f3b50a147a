"""The valid values of a parameter, and the coordinate in which a search moves over them."""

from dataclasses import dataclass
from math import inf, isfinite
from typing import Any

import numpy as np

from stress_strength.errors import InputError
from stress_strength.numerics.arrays import Array


@dataclass(frozen=True)
class Range:
    """An interval. `closed` is "neither", "lower", "upper" or "both".

    `search` narrows it to the closed box in which a fit looks for an estimate.
    """

    lower: float = -inf
    upper: float = inf
    closed: str = "neither"
    search: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        if self.closed not in ("neither", "lower", "upper", "both"):
            raise InputError(f"closed must be neither, lower, upper or both; got {self.closed!r}")
        if not self.lower < self.upper:
            raise InputError(f"a range needs lower < upper; got {self.lower} and {self.upper}")

    @property
    def includes_lower(self) -> bool:
        return self.closed in ("lower", "both")

    @property
    def includes_upper(self) -> bool:
        return self.closed in ("upper", "both")

    def __str__(self) -> str:
        left, right = "[" if self.includes_lower else "(", "]" if self.includes_upper else ")"
        return f"{left}{self.lower:g}, {self.upper:g}{right}"

    def contains(self, value: Array) -> Array:
        above = value >= self.lower if self.includes_lower else value > self.lower
        return above & (value <= self.upper if self.includes_upper else value < self.upper)

    def check(self, argument: str, value: Any) -> Array:
        """`value` as an array of floats, or an error that names `argument` and this range."""
        try:
            numbers = np.asarray(value, dtype=float)
        except (TypeError, ValueError):
            raise InputError(f"{argument} must be a number in {self}; got {value!r}") from None
        outside = ~self.contains(numbers)
        if outside.any():
            raise InputError(f"{argument} must be in {self}; got {numbers[outside].flat[0]:g}")
        return numbers

    def to_free(self, value: Array) -> Array:
        """The search coordinate. An open end goes to infinity, and a closed end stays a bound."""
        if isfinite(self.lower) and isfinite(self.upper):
            if self.closed != "neither":
                return value
            return np.arctanh((2 * value - self.lower - self.upper) / (self.upper - self.lower))
        if isfinite(self.lower):
            return (np.log1p if self.includes_lower else np.log)(value - self.lower)
        return np.arcsinh(value)

    def from_free(self, free: Array) -> Array:
        if isfinite(self.lower) and isfinite(self.upper):
            if self.closed != "neither":
                return free
            return (np.tanh(free) * (self.upper - self.lower) + self.lower + self.upper) / 2
        if isfinite(self.lower):
            return self.lower + (np.expm1 if self.includes_lower else np.exp)(free)
        return np.sinh(free)


REAL = Range()
POSITIVE = Range(0, inf)
PROBABILITY = Range(0, 1, closed="both")
