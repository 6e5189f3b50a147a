"""An estimate of R that is a mean of scores between 0 and 1, and its interval.

The interval is Clopper and Pearson's, at an effective sample size (Korn and Graubard, 1998). For
independent pairs or systems that size is their number, and the interval is exact.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import betaincinv, ndtri, stdtrit

from stress_strength.numerics.arrays import Array


class Chances(NamedTuple):
    """For each row of a sample: the chance that it holds, its count and its group."""

    held: Array
    counts: Array
    groups: Array | None


class Share(NamedTuple):
    """The share that held.

    `units` is the size of the smaller sample, and `independent` the number of equal, independent
    groups that it is worth if the rows of each group are all alike.
    """

    value: float
    variance: float
    units: float
    independent: float

    @classmethod
    def of(cls, samples: Sequence[Chances]) -> "Share":
        """From one sample, or from the two sides of a Mann–Whitney count, whose means are equal."""
        value = float(np.average(samples[0].held, weights=samples[0].counts))
        variance = sum(_variance_of_rows(sample, value) for sample in samples)
        if any(sample.groups is not None for sample in samples):
            # Groups may widen the interval, but a chance likeness between them must not narrow it.
            variance = max(variance, _variance_of_groups(samples, value))
        units = min(float(sample.counts.sum()) for sample in samples)
        return cls(value, variance, units, min(map(_independent_units, samples)))

    def bound(self, tail: float) -> float:
        """The confidence bound that has the probability `tail` below it."""
        size = self._effective_size(tail)
        held, failed = size * self.value, size * (1 - self.value)
        if tail < 0.5:
            return float(betaincinv(held, failed + 1, tail)) if held > 0 else 0.0
        return float(betaincinv(held + 1, failed, tail)) if failed > 0 else 1.0

    def _effective_size(self, tail: float) -> float:
        """The number of independent trials whose share would vary as much as this one does.

        It is never below `independent`, since no such mean has a variance above R(1 − R) over
        that number (Birnbaum and Klose, 1957). A few failures say little about the variance, so
        half a failure of that worst kind is added. With none seen, it alone decides.
        """
        if self.independent < 2:
            return self.independent
        added = 0.5 / self.units
        size = (self.value * (1 - self.value) + added) / (self.variance + added / self.independent)
        tail = min(tail, 1 - tail, 0.49)
        size *= (ndtri(tail) / stdtrit(self.independent - 1, tail)) ** 2
        return float(max(size, self.independent))


def _variance_of_rows(sample: Chances, mean: float) -> float:
    """For the two sides of a Mann–Whitney count, these add up to DeLong's variance."""
    units = sample.counts.sum()
    return float(sample.counts @ (sample.held - mean) ** 2 / (units * max(units - 1, 1)))


def _variance_of_groups(samples: Sequence[Chances], mean: float) -> float:
    """The same from each group's total, which spans both samples if the group does."""
    count = 1 + max(sample.groups.max() for sample in samples if sample.groups is not None)
    totals, ungrouped = np.zeros(count), 0.0
    for sample in samples:
        if sample.groups is None:
            ungrouped += _variance_of_rows(sample, mean)
            continue
        weights = sample.counts / sample.counts.sum()
        residuals = np.bincount(sample.groups, weights * (sample.held - mean), count)
        # A large group draws the mean towards itself, which hides part of its residual.
        rest = 1 - np.bincount(sample.groups, weights, count)
        totals += residuals / np.sqrt(np.maximum(rest, 1e-9))
    return float(totals @ totals + ungrouped)


def _independent_units(sample: Chances) -> float:
    if sample.groups is None:
        return float(sample.counts.sum())
    sizes = np.bincount(sample.groups, sample.counts)
    return float(sizes.sum() ** 2 / (sizes @ sizes))
