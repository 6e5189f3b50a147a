"""Array types, and the split of a batch into blocks that fit the processor's cache."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

# A likelihood's temporaries of this size stay in the cache.
BLOCK_ELEMENTS = 16_000

# glibc hands freed memory back to the system once it exceeds twice the largest block freed so far
# (see mallopt(3)), so each step of a search would fetch fresh pages. Freeing one block of 8 MB,
# which is never touched, prevents that.
np.empty(1_000_000)


def spans(count: int, size: int) -> Iterator[slice]:
    """Consecutive slices of at most `size` that cover `range(count)`."""
    for first in range(0, count, size):
        yield slice(first, min(first + size, count))


def in_blocks(
    function: Callable[[slice], tuple[Array, ...]], rows: int, width: int
) -> tuple[Array, ...]:
    """Call `function` on cache-sized spans of rows, each `width` long, and join its results."""
    size = max(1, BLOCK_ELEMENTS // max(width, 1))
    if rows <= size:
        return function(slice(0, rows))
    parts = [function(span) for span in spans(rows, size)]
    return tuple(np.concatenate(pieces) for pieces in zip(*parts, strict=True))


def row_dot(left: Array, right: Array) -> Array:
    """Sum of products along the last axis, with the same rounding for any number of rows."""
    return np.einsum("...i,...i->...", left, right)


def row_sum(values: Array) -> Array:
    """Sum along the last axis. For many short rows it takes half the time of `sum`."""
    return np.einsum("...i->...", values)
