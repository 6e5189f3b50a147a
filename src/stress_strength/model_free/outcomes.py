"""Who held, in each layout of the data.

A tie between two exact values counts as half, as it does if the values were rounded. A censored
value can leave an outcome open, so every share is counted twice: with the open outcomes as
failures, and with them as successes.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from stress_strength.model_free.share import Chances, Share
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.observed import Observed, weakest


class Outcomes(NamedTuple):
    """The least and the most that can have held, and the share of outcomes that hang on a tie."""

    least: Share
    most: Share
    tied: float

    @property
    def decided(self) -> bool:
        """Whether the censoring, if there is any, leaves no outcome open."""
        return self.most.value - self.least.value < 1e-12

    @property
    def informative(self) -> bool:
        """Whether any outcome is known."""
        return self.most.value - self.least.value < 1 - 1e-12

    @property
    def rarer(self) -> float:
        """How many units failed or, if fewer, how many held. For two samples, of the smaller."""
        return self.least.units * min(self.least.value, 1 - self.most.value)

    def bound(self, tail: float) -> float:
        """The confidence bound for R that has the probability `tail` below it."""
        return (self.least if tail < 0.5 else self.most).bound(tail)


def of_pairs(strength: Observed, stress: Observed) -> Outcomes:
    """Rows that each hold a strength and its stress. Counts and groups are the strength's."""
    held, tied, failed = _compared(strength.lower, strength.upper, stress.lower, stress.upper)
    return _one_sample(held + tied / 2, 1 - failed - tied / 2, tied, strength)


def of_known_stress(strength: Observed, stress: float | Callable[[Array], Array]) -> Outcomes:
    """Strengths against a fixed load, or against a stress with this distribution function."""
    if not callable(stress):
        load = np.full(len(strength.lower), stress)
        return of_pairs(strength, strength._replace(lower=load, upper=load))
    least, most = (
        np.where(np.isfinite(ends), stress(np.nan_to_num(ends, posinf=1, neginf=1)), ends > 0)
        for ends in (strength.lower, strength.upper)
    )
    return _one_sample(least, most, np.zeros_like(least), strength)


def of_two_samples(strength: Observed, stress: Observed) -> Outcomes:
    """Mann and Whitney's share of all the pairings of a strength with a stress."""
    beats, ties, loses = _against_all(strength, stress)
    prevails, is_tied, yields = _against_all(stress, strength)

    def share(of_strengths: Array, of_stresses: Array) -> Share:
        sides = (of_strengths + ties / 2, strength), (of_stresses + is_tied / 2, stress)
        return Share.of([Chances(held.clip(0, 1), v.counts, v.groups) for held, v in sides])

    tied = float(np.average(ties, weights=strength.counts))
    return Outcomes(share(beats, yields), share(1 - loses - ties, 1 - prevails - is_tied), tied)


def of_systems(
    elements: Sequence[Observed], stress: Observed, owners: Array, s: int, k: int
) -> Outcomes | None:
    """Systems that hold if s of k components do. `owners` gives each component's row of `stress`.

    Counts and groups are the stress's. A larger system counts as the share of its sets of k
    components that held. A smaller one is left out, and None is the answer if all are smaller.
    """
    lower, upper, *_ = weakest(elements)
    compared = _compared(lower, upper, stress.lower[owners], stress.upper[owners])
    sizes = np.bincount(owners)
    used = sizes >= k
    if not used.any():
        return None
    held, tied, failed = (np.bincount(owners, each)[used] for each in compared)
    sizes = sizes[used]

    def holds(survivors: Array) -> Array:
        if (sizes == k).all():
            return (survivors >= s) * 1.0
        from scipy.stats import hypergeom

        return hypergeom.sf(s - 1, sizes, survivors, k)

    strictly, with_ties = holds(held), holds(held + tied)
    most = (holds(sizes - failed - tied) + holds(sizes - failed)) / 2
    return _one_sample((strictly + with_ties) / 2, most, with_ties - strictly, stress.take(used))


def _compared(
    lower: Array, upper: Array, other_lower: Array, other_upper: Array
) -> tuple[Array, Array, Array]:
    """1 where the first value is surely the greater, where they tie, and where it is the less."""
    above, below = lower >= other_upper, upper <= other_lower
    return (above & ~below) * 1.0, (above & below) * 1.0, (below & ~above) * 1.0


def _against_all(own: Observed, other: Observed) -> tuple[Array, Array, Array]:
    """`_compared`, as each row's mean over the whole of the other sample."""
    weights, exact, total = other.counts, other.exact, other.counts.sum()
    above = _weight_up_to(other.upper, weights, own.lower)
    below = _weight_up_to(-other.lower, weights, -own.upper)
    points = other.lower[exact], weights[exact], own.lower
    tied = own.exact * (_weight_up_to(*points) - _weight_up_to(*points, strictly=True))
    return (above - tied) / total, tied / total, (below - tied) / total


def _weight_up_to(values: Array, weights: Array, limits: Array, strictly: bool = False) -> Array:
    order = np.argsort(values)
    places = np.searchsorted(values[order], limits, "left" if strictly else "right")
    return np.concatenate([[0], np.cumsum(weights[order])])[places]


def _one_sample(least: Array, most: Array, tied: Array, rows: Observed) -> Outcomes:
    low, high = (Share.of([Chances(held, rows.counts, rows.groups)]) for held in (least, most))
    return Outcomes(low, high, float(np.average(tied, weights=rows.counts)))
