"""Censored values that keep their order, so that the rows of a pair stay together."""

from typing import Any, Self

import numpy as np

from stress_strength.data.arguments import floats
from stress_strength.errors import InputError
from stress_strength.numerics.arrays import Array


class Censored:
    """Values that are known only to lie between two ends.

    It goes wherever an array of values does. Unlike `scipy.stats.CensoredData`, it keeps the order
    of its rows, and so serves for pairs, systems, counts and groups.

    Parameters
    ----------
    lower, upper : array_like
        The ends of each value. They are equal for an exact value. An open end is infinite, NaN or
        None.

    Attributes
    ----------
    lower, upper : ndarray
        The ends, with an open one as an infinity.

    Examples
    --------
    >>> from stress_strength import Censored
    >>> Censored([480, 500, 400], [480, None, 450])
    Censored([480, >500, 400..450])
    >>> Censored.right([480, 500], [False, True])
    Censored([480, >500])
    """

    def __init__(self, lower: Any, upper: Any) -> None:
        first, second = floats("lower", lower), floats("upper", upper)
        if first.shape != second.shape or not first.ndim:
            shapes = f"{first.shape} and {second.shape}"
            raise InputError(f"lower and upper must be arrays of one shape; got {shapes}")
        self.lower: Array = np.where(np.isnan(first), -np.inf, first)
        self.upper: Array = np.where(np.isnan(second), np.inf, second)
        _refuse(self.lower > self.upper, "lower is above upper")
        _refuse(np.isinf(self.lower) & np.isinf(self.upper), "the value has no finite end")

    @classmethod
    def right(cls, values: Any, censored: Any) -> Self:
        """Values of which some are lower bounds, as for a specimen that outlasted its test.

        Parameters
        ----------
        values : array_like
            What was recorded.
        censored : array_like of bool
            True where the real value is above the recorded one.

        Returns
        -------
        Censored
        """
        numbers, marked = _marked(values, censored)
        return cls(numbers, np.where(marked, np.inf, numbers))

    @classmethod
    def left(cls, values: Any, censored: Any) -> Self:
        """Values of which some are upper bounds, as for a reading below a limit of detection.

        Parameters
        ----------
        values : array_like
            What was recorded.
        censored : array_like of bool
            True where the real value is below the recorded one.

        Returns
        -------
        Censored
        """
        numbers, marked = _marked(values, censored)
        return cls(np.where(marked, -np.inf, numbers), numbers)

    def __len__(self) -> int:
        return len(self.lower)

    def __repr__(self) -> str:
        shown = list(map(_text, self.lower.ravel()[:8], self.upper.ravel()[:8]))
        if self.lower.size > 8:
            shown.append("...")
        return f"Censored([{', '.join(shown)}])"


def is_scipys(values: Any) -> bool:
    """Whether this is a `scipy.stats.CensoredData`, told without the slow import of that module."""
    return hasattr(values, "num_censored")


def from_scipy(values: Any) -> Censored:
    """SciPy keeps each kind of value in an array of its own, and has no public way to get them."""
    exact, left, right, between = values._uncensored, values._left, values._right, values._interval
    return Censored(
        np.concatenate([exact, np.full(len(left), -np.inf), right, between[:, 0]]),
        np.concatenate([exact, left, np.full(len(right), np.inf), between[:, 1]]),
    )


def _marked(values: Any, censored: Any) -> tuple[Array, Array]:
    numbers, marks = floats("values", values), np.asarray(censored)
    if marks.shape != numbers.shape or not np.isin(marks, [0, 1]).all():
        raise InputError(f"censored must be True or False for each of the {numbers.size} values")
    return numbers, marks.astype(bool)


def _refuse(faulty: Array, fault: str) -> None:
    if faulty.any():
        raise InputError(f"{fault} at position {np.nonzero(faulty)[0][0]} (counting from 0)")


def _text(lower: float, upper: float) -> str:
    if np.isinf(lower) or np.isinf(upper):
        return f">{lower:g}" if np.isinf(upper) else f"<{upper:g}"
    return f"{lower:g}" if lower == upper else f"{lower:g}..{upper:g}"
