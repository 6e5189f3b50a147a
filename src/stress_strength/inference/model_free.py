"""R from the data alone: the share that held, and its interval. No distribution is assumed.

An estimate of R that is a mean of scores between 0 and 1, and its interval.

The interval is Clopper and Pearson's, at an effective sample size (Korn and Graubard, 1998). For
independent pairs or systems that size is their number, and the interval is exact.

Who held, in each layout of the data.

A tie between two exact values counts as half, as it does if the values were rounded. A censored
value can leave an outcome open, so every share is counted twice: with the open outcomes as
failures, and with them as successes.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.special import betaincinv, ndtri, stdtrit

from stress_strength.data.dataset import Dataset, Variable
from stress_strength.data.samples import rows_of, weakest
from stress_strength.margins import Margin
from stress_strength.models.pair import FixedLoad
from stress_strength.models.sample import Sample
from stress_strength.numerics.arrays import Array
from stress_strength.text.numbers import DOWN, UP, probability_text

_NOUNS = {
    "paired": "pairs",
    "unpaired": "pairings of a strength with a stress",
    "known-stress": "strengths",
    "known-strength": "loads",
    "system": "systems",
}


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

    def conflicts_with(self, reliability: float) -> bool:
        """Whether a model's R lies outside the 95% interval from the data alone.

        The 95% is fixed, so that a user's level cannot change an estimate or a warning.
        """
        return not self.bound(0.025) <= reliability <= self.bound(0.975)


def of_pairs(strength: Variable, stress: Variable) -> Outcomes:
    """Rows that each hold a strength and its stress. Counts and groups are the strength's."""
    held, tied, failed = _compared(strength.lower, strength.upper, stress.lower, stress.upper)
    return _one_sample(held + tied / 2, 1 - failed - tied / 2, tied, strength)


def of_known_stress(strength: Variable, stress: float | Callable[[Array], Array]) -> Outcomes:
    """Strengths against a fixed load, or against a stress with this distribution function."""
    if not callable(stress):
        load = np.full(len(strength.lower), stress)
        return of_pairs(strength, replace(strength, lower=load, upper=load))
    least, most = (
        np.where(np.isfinite(ends), stress(np.nan_to_num(ends, posinf=1, neginf=1)), ends > 0)
        for ends in (strength.lower, strength.upper)
    )
    return _one_sample(least, most, np.zeros_like(least), strength)


def of_known_strength(stress: Variable, strength: float | Callable[[Array], Array]) -> Outcomes:
    """The same for loads against a known capacity, which holds where they would not."""
    least, most, tied = of_known_stress(stress, strength)
    return Outcomes(
        most._replace(value=1 - most.value), least._replace(value=1 - least.value), tied
    )


def of_two_samples(strength: Variable, stress: Variable) -> Outcomes:
    """Mann and Whitney's share of all the pairings of a strength with a stress."""
    beats, ties, loses = _against_all(strength, stress)
    prevails, is_tied, yields = _against_all(stress, strength)

    def share(of_strengths: Array, of_stresses: Array) -> Share:
        sides = (of_strengths + ties / 2, strength), (of_stresses + is_tied / 2, stress)
        return Share.of([Chances(held.clip(0, 1), v.count, v.group) for held, v in sides])

    tied = float(np.average(ties, weights=strength.count))
    return Outcomes(share(beats, yields), share(1 - loses - ties, 1 - prevails - is_tied), tied)


def of_systems(
    elements: Sequence[Variable], stress: Variable, owners: Array, s: int, k: int
) -> Outcomes | None:
    """Systems that hold if s of k components do. `owners` gives each component's row of `stress`.

    Counts and groups are the stress's. A larger system counts as the share of its sets of k
    components that held. A smaller one is left out, and None is the answer if all are smaller.
    """
    weaker = weakest(elements)
    compared = _compared(weaker.lower, weaker.upper, stress.lower[owners], stress.upper[owners])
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


def _against_all(own: Variable, other: Variable) -> tuple[Array, Array, Array]:
    """`_compared`, as each row's mean over the whole of the other sample."""
    weights, exact, total = other.count, other.exact, other.count.sum()
    above = _weight_up_to(other.upper, weights, own.lower)
    below = _weight_up_to(-other.lower, weights, -own.upper)
    points = other.lower[exact], weights[exact], own.lower
    tied = own.exact * (_weight_up_to(*points) - _weight_up_to(*points, strictly=True))
    return (above - tied) / total, tied / total, (below - tied) / total


def _weight_up_to(values: Array, weights: Array, limits: Array, strictly: bool = False) -> Array:
    order = np.argsort(values)
    places = np.searchsorted(values[order], limits, "left" if strictly else "right")
    return np.concatenate([[0], np.cumsum(weights[order])])[places]


def _one_sample(least: Array, most: Array, tied: Array, rows: Variable) -> Outcomes:
    low, high = (Share.of([Chances(held, rows.count, rows.group)]) for held in (least, most))
    return Outcomes(low, high, float(np.average(tied, weights=rows.count)))


def count_outcomes(
    sample: Sample,
    known: Mapping[str, Margin] | None = None,
    s_of_k: tuple[int, int] | None = None,
    number: int = 0,
) -> Outcomes | None:
    """Who held in one sample of the batch, or None if it shows no outcome at all.

    A truncated sample lacks the units that fell short, so its share says nothing of R.
    """
    if sample.is_truncated:
        return None
    rows = rows_of(sample, number)
    found: Outcomes | None
    if s_of_k is not None:
        stress, owners = rows.pop("stress"), sample.blocks[0].unit
        found = of_systems(list(rows.values()), stress, owners, *s_of_k)
    elif known:
        [(part, margin)], [values] = known.items(), rows.values()
        other = float(margin.load) if isinstance(margin, FixedLoad) else margin.cdf
        found = (of_known_stress if part == "stress" else of_known_strength)(values, other)
    else:
        count = of_pairs if sample.is_paired else of_two_samples
        found = count(rows["strength"], rows["stress"])
    return found if found is not None and found.informative else None


def who_held(counted: Outcomes, data: Dataset) -> str:
    """The count as a clause, such as "34 of 40 pairs held"."""
    units, least, most = _compared_units(counted, data), counted.least.value, counted.most.value
    of_all = f"of {units:,.0f} {_NOUNS[data.layout]}"
    if not counted.decided:
        return f"Between {_number(least * units)} and {_number(most * units)} {of_all} held"
    held = f"{_number(least * units)} {of_all}"
    if abs(2 * least * units - round(2 * least * units)) >= 1e-6:
        return f"On average, {held} would hold"
    if data.layout == "unpaired":
        return f"The strength is the greater in {held} (Mann-Whitney)"
    return f"{held} were withstood" if data.layout == "known-strength" else f"{held} held"


def describe(counted: Outcomes, data: Dataset) -> str:
    """What was counted, in sentences."""
    units = _compared_units(counted, data)
    if counted.decided:
        sentences = [f"{who_held(counted, data)}."]
    else:
        least = probability_text(counted.least.value, 4, DOWN)
        most = probability_text(counted.most.value, 4, UP)
        sentences = [
            f"Censoring leaves some outcomes open, so the share of the {units:,.0f} "
            f"{_NOUNS[data.layout]} that held lies between {least} and {most}."
        ]
    if counted.tied:
        sentences.append(
            f"Ties count as half, and decide {_number(counted.tied * units)} of these."
        )
    if data.layout == "system" and units < data.n:
        sentences.append(f"The other {data.n - units:,.0f} have too few components to count.")
    if data.grouped:
        sentences.append("The interval allows for the groups.")
    return " ".join(sentences)


def _compared_units(counted: Outcomes, data: Dataset) -> float:
    if data.layout == "unpaired":
        return data.sizes["strength"] * data.sizes["stress"]
    return counted.least.units


def _number(count: float) -> str:
    return f"{count:,.1f}".removesuffix(".0")
