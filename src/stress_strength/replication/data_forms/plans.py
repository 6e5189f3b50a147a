"""Plans of tests, for the designs of this study."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtr, ndtri

from stress_strength.margins import Margin
from stress_strength.models.joint import Joint
from stress_strength.models.pair import PAIR
from stress_strength.models.plan import Gauge, Plan, Series
from stress_strength.models.sample import Sample
from stress_strength.numerics.arrays import Array


def stopped(margin: Margin, share: float | Array) -> Gauge:
    """A limit, or one for each unit, above which this share of the values is censored."""
    return Gauge(highest=margin.quantile(1 - share))


def undetected(margin: Margin, share: float) -> Gauge:
    """A limit below which this share of the values is censored."""
    return Gauge(lowest=margin.quantile(share))


def binned(margin: Margin, bins: int) -> Gauge:
    """Bins of equal width between the 10% and 90% points, and an open one on each side."""
    return Gauge(edges=np.linspace(margin.quantile(0.1), margin.quantile(0.9), bins - 1))


def paired(n: int, **gauges: Gauge) -> Plan:
    return Plan((Series(PAIR, np.arange(n), gauges),))


def apart(*sizes: int | Sequence[int], **gauges: Gauge) -> Plan:
    """The strengths, and then any stresses. A list holds the withdrawals at each failure."""
    series, units = [], 0
    for name, size in zip(PAIR, sizes, strict=False):
        if isinstance(size, int):
            own = {name: gauges[name]} if name in gauges else {}
            series.append(Series((name,), units + np.arange(size), own))
        else:
            rows = len(size) + np.count_nonzero(size)
            series.append(Series((name,), units + np.arange(rows), removed=np.array(size)))
        units += len(series[-1].unit)
    return Plan(tuple(series))


def with_gauges(plan: Plan, **gauges: Gauge) -> Plan:
    """A plan for systems whose components are read by these gauges."""
    return Plan((replace(plan.series[0], gauges=gauges), *plan.series[1:]))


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


def in_groups(plan: Plan, size: int, correlation: float = 0.3) -> Plan:
    return InGroups(plan.series, size, correlation)
