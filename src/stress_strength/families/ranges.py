"""The valid values of a parameter, and the coordinate in which a search moves over them."""

from dataclasses import dataclass
from math import inf, isfinite
from typing import Any

import numpy as np

from stress_strength.errors import InputError
from stress_strength.numerics.arrays import Array


@dataclass(frozen=True)
class Range:
    """The interval of values that a parameter may take.

    Parameters
    ----------
    lower, upper : float, optional
        The ends. By default there are none.
    closed : {"neither", "lower", "upper", "both"}, optional
        Which ends are valid values themselves.
    search : (float, float), optional
        A narrower, closed interval in which a fit looks for an estimate.

    Examples
    --------
    >>> from stress_strength import Range
    >>> print(Range(0), Range(-1, 1, closed="both"))
    (0, inf) [-1, 1]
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
        """Whether the lower end is a valid value."""
        return self.closed in ("lower", "both")

    @property
    def includes_upper(self) -> bool:
        """Whether the upper end is a valid value."""
        return self.closed in ("upper", "both")

    def __str__(self) -> str:
        left, right = "[" if self.includes_lower else "(", "]" if self.includes_upper else ")"
        return f"{left}{self.lower:g}, {self.upper:g}{right}"

    def contains(self, value: Array) -> Array:
        """Whether values lie in the range.

        Parameters
        ----------
        value : float or ndarray
            The values. NaN lies in no range.

        Returns
        -------
        bool or ndarray
            The answer for each.
        """
        above = value >= self.lower if self.includes_lower else value > self.lower
        return above & (value <= self.upper if self.includes_upper else value < self.upper)

    def check(self, argument: str, value: Any) -> Array:
        """Refuse values that are not numbers in the range.

        Parameters
        ----------
        argument : str
            What the message calls them.
        value : array_like
            The values.

        Returns
        -------
        ndarray
            The values as floats.

        Raises
        ------
        InputError
            The message names `argument` and the range.
        """
        try:
            numbers = np.asarray(value, dtype=float)
        except (TypeError, ValueError):
            raise InputError(f"{argument} must be a number in {self}; got {value!r}") from None
        outside = ~self.contains(numbers)
        if outside.any():
            raise InputError(f"{argument} must be in {self}; got {numbers[outside].flat[0]:g}")
        return numbers

    def to_search(self, value: Array) -> Array:
        """The search coordinate of `value`. An open end goes to infinity; a closed one does not."""
        if isfinite(self.lower) and isfinite(self.upper):
            if self.closed != "neither":
                return value
            return np.arctanh((2 * value - self.lower - self.upper) / (self.upper - self.lower))
        if isfinite(self.lower):
            return (np.log1p if self.includes_lower else np.log)(value - self.lower)
        return np.arcsinh(value)

    def from_search(self, position: Array) -> Array:
        """The value at the search coordinate `position`."""
        if isfinite(self.lower) and isfinite(self.upper):
            if self.closed != "neither":
                return position
            return (np.tanh(position) * (self.upper - self.lower) + self.lower + self.upper) / 2
        if isfinite(self.lower):
            return self.lower + (np.expm1 if self.includes_lower else np.exp)(position)
        return np.sinh(position)


REAL = Range()
POSITIVE = Range(0, inf)
PROBABILITY = Range(0, 1, closed="both")
