"""A batch of samples of one shape."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from stress_strength.numerics.arrays import Array


@dataclass(frozen=True)
class Sample:
    """Coordinates (see `Margin`), with one row for each sample of the batch.

    A *unit* is what is drawn independently: a pair, or a system with its stress. `per_unit` holds
    arrays of shape (rows, units). A system's strengths are in `per_component`, as (rows,
    components), unit after unit; `sizes` says how many components each unit has.
    """

    per_unit: tuple[Array, ...]
    per_component: tuple[Array, ...] = ()
    sizes: Array | None = None

    def __len__(self) -> int:
        return len(self.per_unit[0])

    @property
    def units(self) -> int:
        return self.per_unit[0].shape[1]

    @property
    def width(self) -> int:
        """The length of the longest array that a row needs."""
        return max(values.shape[1] for values in (*self.per_unit, *self.per_component))

    def take(self, rows: Any) -> "Sample":
        """Some samples of the batch. A batch of one serves any number of rows."""
        if len(self) == 1 and not isinstance(rows, slice):
            rows = slice(None) if len(rows) == 1 else np.zeros_like(rows)
        return Sample(
            tuple(values[rows] for values in self.per_unit),
            tuple(values[rows] for values in self.per_component),
            self.sizes,
        )

    def take_units(self, units: Array) -> "Sample":
        """Some units of every sample, in this order, with their components."""
        per_unit = tuple(values.take(units, axis=1) for values in self.per_unit)
        if self.sizes is None:
            return Sample(per_unit)
        chosen = runs(self.sizes, units)
        per_component = tuple(values.take(chosen, axis=1) for values in self.per_component)
        return Sample(per_unit, per_component, self.sizes[units])

    def sum_by_unit(self, per_component: Array) -> Array:
        assert self.sizes is not None
        return np.add.reduceat(per_component, np.cumsum(self.sizes) - self.sizes, axis=1)

    @classmethod
    def stack(cls, samples: "list[Sample]") -> "Sample":
        """One batch from samples with equally many units and components."""
        return cls(
            tuple(map(np.concatenate, zip(*(s.per_unit for s in samples), strict=True))),
            tuple(map(np.concatenate, zip(*(s.per_component for s in samples), strict=True))),
            samples[0].sizes,
        )


def runs(sizes: Array, chosen: Array) -> Array:
    """The positions that the chosen runs cover, where runs of `sizes` lie end to end."""
    lengths = sizes[chosen]
    shift = np.cumsum(sizes)[chosen] - np.cumsum(lengths)
    return np.repeat(shift, lengths) + np.arange(lengths.sum())
