"""Sum the first and second derivatives of many observations' terms, by the chain rule.

Here the parameters' axes come first, so that each product runs over whole contiguous arrays.
"""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np

from stress_strength.numerics.arrays import Array

# The axes that a sum keeps: the rows alone, or each row's observations too.
BY_ROW, BY_OBSERVATION = "r", "rn"


def weighted_sum(values: Array, weights: Array, kept: str) -> Array:
    return np.einsum(f"...rn,rn->...{kept}", values, weights)


def weighted_outer(left: Array, right: Array, weights: Array, kept: str) -> Array:
    return np.einsum(f"irn,jrn->ij{kept}", left * weights, right)


class Local(NamedTuple):
    """A variable as (rows, n), which depends on the parameters in `columns`.

    `slopes` is (columns, rows, n). `curvature(weights, kept)` sums its second derivatives, and is
    None if it is linear.
    """

    value: Array
    columns: Array
    slopes: Array
    curvature: Callable[[Array, str], Array] | None = None

    def less(self, other: "Local") -> "Local":
        """The difference of two variables in the same parameters."""
        one, two = self.curvature, other.curvature
        curvature = None if not (one and two) else lambda w, kept: one(w, kept) - two(w, kept)
        return Local(self.value - other.value, self.columns, self.slopes - other.slopes, curvature)


class Totals:
    """A gradient (size, rows) and a Hessian (size, size, rows), each with a last axis n if kept."""

    def __init__(self, size: int, shape: tuple[int, ...], kept: str) -> None:
        self.kept, shape = kept, shape[: len(kept)]
        self.gradient, self.hessian = np.zeros((size, *shape)), np.zeros((size, size, *shape))

    def combined(self, variables: Iterable[Local], factors: Iterable[Any]) -> Local:
        """The slopes of a linear combination of variables, in all the parameters."""
        [(first, _), *_] = pairs = list(zip(variables, factors, strict=True))
        slopes = np.zeros((len(self.gradient), *first.value.shape))
        for variable, factor in pairs:
            for column, slope in zip(variable.columns, variable.slopes, strict=True):
                slopes[column] += slope * factor
        return Local(first.value, np.arange(len(slopes)), slopes)

    def add_first(self, local: Local, slope: Array) -> None:
        """For terms whose derivative in `local` is `slope`."""
        self.gradient[local.columns] += weighted_sum(local.slopes, slope, self.kept)
        if local.curvature:
            self.hessian[local.columns[:, None], local.columns] += local.curvature(slope, self.kept)

    def add_second(self, one: Local, other: Local, curvature: Array) -> None:
        """For terms whose second derivative in these two is `curvature`. Give each pair once."""
        block = weighted_outer(one.slopes, other.slopes, curvature, self.kept)
        self.hessian[one.columns[:, None], other.columns] += block
        if one is not other:
            self.hessian[other.columns[:, None], one.columns] += block.swapaxes(0, 1)
