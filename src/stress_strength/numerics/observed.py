"""One variable's values as a test left them: exact or censored, with counts and groups."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from stress_strength.numerics.arrays import Array


class Observed(NamedTuple):
    """Each row's value lies between `lower` and `upper`, which are equal if it is exact."""

    lower: Array
    upper: Array
    counts: Array
    groups: Array | None = None

    @classmethod
    def exactly(cls, values: Array, groups: Array | None = None) -> Self:
        """Exact values, each of one unit."""
        values = np.ravel(values)
        return cls(values, values, np.ones(len(values)), groups)

    @property
    def exact(self) -> Array:
        """Whether each row's value is known exactly."""
        return self.lower == self.upper

    @property
    def seen(self) -> Array:
        """Whether anything at all is known of each row's value."""
        return np.isfinite(self.lower) | np.isfinite(self.upper)

    def take(self, rows: Array) -> "Observed":
        """Some of the rows."""
        groups = None if self.groups is None else self.groups[rows]
        return Observed(self.lower[rows], self.upper[rows], self.counts[rows], groups)


def weakest(elements: Sequence[Observed]) -> Observed:
    """The smallest of several values, row by row."""
    lower = np.minimum.reduce([element.lower for element in elements])
    upper = np.minimum.reduce([element.upper for element in elements])
    return elements[0]._replace(lower=lower, upper=upper)
