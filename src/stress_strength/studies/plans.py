"""The plan of a test from the way in which a paper states it: sizes, censoring and groups."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from scipy.special import ndtr, ndtri

from stress_strength.errors import InputError
from stress_strength.margins import Margin
from stress_strength.models.joint import Joint
from stress_strength.models.plan import Gauge, LifeTest, Plan, Series
from stress_strength.models.sample import MINIMUM, Sample, Values
from stress_strength.numerics.arrays import Array

WITHDRAWALS = ("first", "last", "evenly")
_HALVINGS = 60


@dataclass(frozen=True)
class Scheme:
    """How one variable is censored. With no field given, it is not.

    A `limit` makes it Type I, as does the share `censored`, which may also run from the first
    unit's to the last one's. `failures` or `removed` makes it Type II, and both kinds together
    make it hybrid. With `bins`, only the interval in which a value lies is recorded.
    """

    limit: float | None = None
    censored: float | tuple[float, float] | None = None
    side: Literal["right", "left"] = "right"
    failures: float | None = None
    withdraw: str = "last"
    removed: Sequence[int] | None = None
    bins: int | None = None

    def withdrawals(self, units: int) -> Array | None:
        """How many survivors leave the test at each failure, or None if none ever does."""
        if self.removed is not None:
            if (needed := len(self.removed) + sum(self.removed)) != units:
                raise InputError(
                    f"removed: {len(self.removed)} failures and {sum(self.removed)} withdrawals "
                    f"make {needed} units, but the test has {units}"
                )
            return np.array(self.removed) if any(self.removed) else None
        if self.failures is None:
            return None
        failures = int(self.failures * units + 0.5 if self.failures < 1 else self.failures)
        if not 1 <= failures <= units:
            raise InputError(
                f"failures: {self.failures:g} asks for {failures} failures among {units} units"
            )
        if failures == units:
            return None
        if self.withdraw == "evenly":
            return np.diff(np.arange(failures + 1) * (units - failures) // failures)
        removed = np.zeros(failures, int)
        removed[0 if self.withdraw == "first" else -1] = units - failures
        return removed

    def gauge(self, joint: Joint, variable: str, units: int) -> Gauge | None:
        """The fixed limit or the bins, if there are any."""
        if self.bins is not None:
            low, high = _quantile(joint, variable, np.array([0.1, 0.9]))
            return Gauge(edges=np.linspace(low, high, self.bins - 1))
        limit: float | Array | None = self.limit
        if self.censored is not None:
            share = np.asarray(self.censored)
            share = np.linspace(share[0], share[1], units) if share.ndim else share
            limit = _quantile(joint, variable, share if self.side == "left" else 1 - share)
        elif limit is not None and limit <= 0 and _margin_of(joint, variable).positive:
            raise InputError(f"limit: {limit:g} lies below every possible value")
        if limit is None:
            return None
        return Gauge(lowest=limit) if self.side == "left" else Gauge(highest=limit)


def _margin_of(joint: Joint, variable: str) -> Margin:
    return joint.margins[joint.joined[0] if variable == MINIMUM else variable]


def _quantile(joint: Joint, variable: str, p: Array) -> Array:
    if variable != MINIMUM:
        return joint.margins[variable].quantile(p)
    # P(Z ≤ z) lies between the larger of the elements' own probabilities and their sum.
    elements = [joint.margins[name] for name in joint.joined]
    low, high = (np.minimum(*(each.quantile(q) for each in elements)) for q in (p / 2, p))
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        below = -np.expm1(joint.log_survival(MINIMUM, Values(middle))) < p
        low, high = np.where(below, middle, low), np.where(below, high, middle)
    return high


def _checked(
    joint: Joint, schemes: Mapping[str, Scheme], variable: str, units: int, tested: int
) -> tuple[dict[str, Gauge], Array | None]:
    """A variable's gauge by name, and its withdrawals. `tested` of its `units` form one test."""
    part = "stress" if variable == "stress" else "strength"
    scheme = schemes.get(part, Scheme())
    try:
        gauge, removed = scheme.gauge(joint, variable, units), scheme.withdrawals(tested)
    except InputError as error:
        raise InputError(f"{part}.{error}") from None
    return {} if gauge is None else {variable: gauge}, removed


def separate_plan(joint: Joint, sizes: Mapping[str, int], schemes: Mapping[str, Scheme]) -> Plan:
    """Independent samples of the variables that `sizes` names."""
    series, units = [], 0
    for name, size in sizes.items():
        gauges, removed = _checked(joint, schemes, name, size, size)
        rows = size if removed is None else len(removed) + int(np.count_nonzero(removed))
        series.append(Series((name,), units + np.arange(rows), gauges, removed))
        units += rows
    return Plan(tuple(series))


def censored_plan(joint: Joint, complete: Plan, schemes: Mapping[str, Scheme]) -> Plan:
    """Pairs or systems, drawn as in the `complete` plan and then censored.

    Each system's components are a test of their own. A component with two elements fails, and is
    counted, when its weaker element does.
    """
    censored = []
    for series in complete.series:
        units, gauges, tests = len(series.unit), dict[str, Gauge](), {}
        of_components = "stress" not in series.variables
        tested = int(np.sum(series.unit == 0)) if of_components else units
        for name in series.variables:
            gauge, removed = _checked(joint, schemes, name, units, tested)
            gauges |= gauge
            if removed is not None:
                both = of_components and len(series.variables) > 1
                tests[series.variables if both else (name,)] = LifeTest(removed)
        censored.append(replace(series, gauges=gauges, tests=tests))
    return Plan(tuple(censored))


@dataclass(frozen=True)
class InGroups(Plan):
    """Successive units form groups of `size`, which share a random effect on each variable.

    The effect acts on the normal scores of the uniforms, with this correlation within a group. So
    each unit still has the true margins and copula, and R is unchanged.
    """

    size: int
    correlation: float

    @property
    def _effect_of_uniform(self) -> Array:
        """Uniforms that have the same number here share an effect."""
        keys = [
            (number, turn, unit // self.size)
            for number, series in enumerate(self.series)
            for turn in range(series.uniforms // len(series.unit))
            for unit in series.unit
        ]
        return np.unique(keys, axis=0, return_inverse=True)[1].ravel()

    @property
    def uniforms(self) -> int:
        return super().uniforms + int(self._effect_of_uniform.max()) + 1

    def draw(self, joint: Joint, uniforms: Array) -> Sample:
        own, shared = np.split(ndtri(uniforms), [super().uniforms], axis=1)
        scores = (1 - self.correlation) ** 0.5 * own
        scores += self.correlation**0.5 * shared[:, self._effect_of_uniform]
        sample = Plan(self.series).draw(joint, ndtr(scores))
        return replace(sample, groups=np.arange(len(sample.counts)) // self.size)
