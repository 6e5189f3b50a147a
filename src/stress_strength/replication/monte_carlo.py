"""Averages over replications, each with its Monte Carlo error."""

from typing import NamedTuple

import numpy as np

from stress_strength.numerics.arrays import Array


class Average(NamedTuple):
    """A mean, its standard error, and the replications behind it. NaN where they are too few."""

    value: float
    se: float
    sd: float
    median: float
    used: int

    def root(self) -> tuple[float, float]:
        """The root of a mean square, and its standard error by the delta method."""
        root = self.value**0.5
        return root, self.se / (2 * root) if root else 0.0


def average(values: Array) -> Average:
    """Over the finite values; `used` shows how many others there were."""
    values = values[np.isfinite(values)]
    if not values.size:
        return Average(np.nan, np.nan, np.nan, np.nan, 0)
    sd = float(values.std(ddof=1)) if values.size > 1 else np.nan
    se = sd / values.size**0.5
    return Average(float(values.mean()), se, sd, float(np.median(values)), values.size)


def share(flags: Array) -> Average:
    """The share of true flags, with its binomial error."""
    value = float(flags.mean())
    sd = (value * (1 - value)) ** 0.5
    return Average(value, sd / flags.size**0.5, sd, np.nan, flags.size)


def longest(lengths: Array) -> float:
    """Shown beside every coverage, since an interval from 0 to 1 also counts as a hit."""
    return float(np.fmax.reduce(lengths, axis=None, initial=np.nan))


def contains(ends: Array, truth: float) -> Array:
    """Whether each interval, a row of `ends`, holds `truth`. One with a NaN end does not."""
    return (ends[:, 0] <= truth) & (truth <= ends[:, 1])
