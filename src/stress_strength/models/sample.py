"""A batch of samples: blocks of observations, with their weights and a plan.

A *unit* is what is drawn independently: a value, a pair, or a system with its stress. Arrays have
the shape (rows, observations), with a row for each sample of the batch.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from stress_strength.numerics.arrays import Array

# The variable that is the smaller of the two that the copula joins.
MINIMUM = "z"


class Values(NamedTuple):
    """One variable: exact values in `lower` alone, or ends that are equal for an exact value.

    An open end is infinite. Draws are `logarithmic`, so that none is too small for a float.
    """

    lower: Array
    upper: Array | None = None
    logarithmic: bool = False

    @property
    def ends(self) -> tuple[Array, Array]:
        return self.lower, self.lower if self.upper is None else self.upper

    @property
    def typical(self) -> Array:
        """One number for each observation, for starting values: its middle, or its finite end."""
        if self.upper is None:
            return self.lower
        finite = np.isfinite(ends := np.stack(self.ends))
        total, count = np.where(finite, ends, 0.0).sum(axis=0), finite.sum(axis=0)
        middle, seen = total / np.maximum(count, 1), count > 0
        average = middle.sum(axis=1) / np.maximum(seen.sum(axis=1), 1)
        return np.where(seen, middle, average[:, None])

    def map(self, function: Callable[[Array], Array]) -> "Values":
        upper = None if self.upper is None else function(self.upper)
        return Values(function(self.lower), upper, self.logarithmic)

    def on_scale(self, logarithmic: bool) -> "Values":
        """As logarithms, with all x ≤ 0 at −∞, or as plain values."""
        if logarithmic == self.logarithmic:
            return self
        with np.errstate(divide="ignore", over="ignore"):
            lower, upper, _ = self.map((lambda x: np.log(x.clip(0))) if logarithmic else np.exp)
        if upper is not None:
            lower = np.where((self.lower == -np.inf) & (self.lower < upper), -np.inf, lower)
        return Values(lower, upper, logarithmic)


@dataclass(frozen=True)
class Block:
    """Variables that were seen together. `unit` numbers the unit of each observation.

    A block of one variable may have an `entry`: each observation was recorded only because it
    exceeded that value, which is −∞ for none.
    """

    values: Mapping[str, Values]
    unit: Array
    weight: Array | None = None
    entry: Values | None = None

    def __len__(self) -> int:
        return len(next(iter(self.values.values())).lower)

    @property
    def weights(self) -> Array:
        return np.ones((len(self), len(self.unit))) if self.weight is None else self.weight

    def map(self, function: Callable[[Array], Array]) -> "Block":
        values = {name: each.map(function) for name, each in self.values.items()}
        weight = None if self.weight is None else function(self.weight)
        return Block(values, self.unit, weight, self.entry and self.entry.map(function))


@dataclass(frozen=True)
class Sample:
    """A unit's count is its weight in the last block that holds it, which is also its stratum.

    `groups` numbers each unit's group from 0. `plan` is a `Plan` that draws another sample like
    this one, or None if the plan of the test is not known.
    """

    blocks: tuple[Block, ...]
    groups: Array | None = None
    plan: Any = None

    def __len__(self) -> int:
        return len(self.blocks[0])

    def __getitem__(self, variable: str) -> Values:
        return self.block_of(variable).values[variable]

    def block_of(self, variable: str) -> Block:
        return next(block for block in self.blocks if variable in block.values)

    @property
    def variables(self) -> tuple[str, ...]:
        return tuple(name for block in self.blocks for name in block.values)

    @property
    def arrays(self) -> tuple[Array, ...]:
        """The variables of a sample that is not censored."""
        return tuple(self[name].lower for name in self.variables)

    @property
    def is_paired(self) -> bool:
        return any(len(block.values) == 2 for block in self.blocks)

    @property
    def is_censored(self) -> bool:
        return any(self[name].upper is not None for name in self.variables)

    @property
    def is_truncated(self) -> bool:
        return any(block.entry is not None for block in self.blocks)

    @property
    def width(self) -> int:
        """The length of the longest array that a row needs."""
        return max(len(block.unit) for block in self.blocks)

    @property
    def strata(self) -> Array:
        return self._by_unit(lambda number, _: number)

    @property
    def counts(self) -> Array:
        """How many like units each unit stands for, in the first sample."""
        return self._by_unit(lambda _, block: 1 if block.weight is None else block.weight[0])

    @property
    def size(self) -> int:
        """The number of units, counts included."""
        return int(self.counts.sum())

    def clusters(self) -> tuple[Array, Array]:
        """Each unit's independent cluster, and how many like clusters each one stands for."""
        if self.groups is None:
            counts = self.counts
            return np.arange(len(counts)), counts
        return self.groups, np.ones(self.groups.max() + 1, int)

    def _by_unit(self, value: Callable[[int, Block], Any]) -> Array:
        found = np.zeros(max(block.unit.max() for block in self.blocks) + 1, int)
        for number, block in enumerate(self.blocks):
            found[block.unit] = value(number, block)
        return found

    def take(self, rows: Any) -> "Sample":
        """Some samples of the batch. A batch of one serves any number of rows."""
        if len(self) == 1 and not isinstance(rows, slice):
            rows = slice(None) if len(rows) == 1 else np.zeros_like(rows)
        return replace(self, blocks=tuple(block.map(lambda a: a[rows]) for block in self.blocks))

    def reweighted(self, factors: Array) -> "Sample":
        """With each unit's weight multiplied by its factor, given as (rows, units)."""
        blocks = (replace(b, weight=b.weights * factors[:, b.unit]) for b in self.blocks)
        return replace(self, blocks=tuple(blocks))

    def marginal(self, *variables: str) -> "Sample":
        """These variables alone, each in a block of its own, as if they had not been paired."""
        blocks = (replace(self.block_of(name), values={name: self[name]}) for name in variables)
        return Sample(tuple(blocks))

    def unweighted(self) -> Iterator[tuple[Array, "Sample"]]:
        """Rows of the batch that are of one size, with each observation repeated by its weight."""
        counts = [np.rint(block.weights).astype(int) for block in self.blocks]
        sizes = np.column_stack([each.sum(axis=1) for each in counts])
        for size in np.unique(sizes, axis=0):
            rows = np.flatnonzero((sizes == size).all(axis=1))
            parts = zip(self.take(rows).blocks, counts, strict=True)
            yield rows, Sample(tuple(_repeated(block, each[rows]) for block, each in parts))


def _repeated(block: Block, counts: Array) -> Block:
    values = block.map(lambda a: np.repeat(a, counts.ravel()).reshape(len(a), -1)).values
    return Block(values, np.arange(counts[0].sum()))


def complete_sample(**logarithms: Array) -> Sample:
    """Exact values that were seen together, from their logarithms as (rows, observations)."""
    values = {name: Values(t, logarithmic=True) for name, t in logarithms.items()}
    return Sample((Block(values, np.arange(next(iter(logarithms.values())).shape[1])),))
