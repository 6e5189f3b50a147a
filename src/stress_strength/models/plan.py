"""The plan of a test: how many units it has and what it records, and so how to repeat it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from stress_strength.models.joint import Joint
from stress_strength.models.sample import MINIMUM, Block, Sample, Values
from stress_strength.numerics.arrays import Array


class Gauge(NamedTuple):
    """It shows a value only between `lowest` and `highest`, or else only its bin of `edges`."""

    lowest: Any = -np.inf
    highest: Any = np.inf
    edges: Array | None = None

    def read(self, values: Values) -> Values:
        x = values.on_scale(logarithmic=False).lower
        if self.edges is not None:
            edges, bins = np.r_[-np.inf, self.edges, np.inf], np.searchsorted(self.edges, x)
            return Values(edges[bins], edges[bins + 1])
        lower = np.where(x < self.lowest, -np.inf, np.minimum(x, self.highest))
        return Values(lower, np.where(x > self.highest, np.inf, np.maximum(x, self.lowest)))


class LifeTest(NamedTuple):
    """A progressive Type II test, which withdraws `removed` survivors at each failure in turn."""

    removed: Array

    def limits(self, lives: Array) -> Array:
        """When each unit stops being watched. Successive units of a row form one test.

        The first survivors in their given order are withdrawn. The units are exchangeable, so that
        is as good as a random choice, and it takes no further random numbers.
        """
        tests = lives.reshape(-1, len(self.removed) + self.removed.sum())
        limits = np.full(tests.shape, np.inf)
        for failure in np.union1d(np.flatnonzero(self.removed), [len(self.removed) - 1]):
            watched = np.where(np.isinf(limits), tests, np.inf)
            time = np.partition(watched, failure, axis=1)[:, [failure]]
            surviving = np.isinf(limits) & (tests > time)
            withdrawn = surviving & (surviving.cumsum(axis=1) <= self.removed[failure])
            limits = np.where(withdrawn, time, limits)
        return np.minimum(limits, time).reshape(lives.shape)


@dataclass(frozen=True)
class Series:
    """Independent draws of variables that are seen together, one for each entry of `unit`.

    With `removed`, the draws are the successive failures of a progressive Type II test, which
    withdraws that many survivors at each; `unit` then goes on to number each withdrawal. That
    serves one variable on its own. Otherwise every unit is drawn, and each of the `tests` censors
    its variables by the order in which the smallest of them fails. A gauge's limit also stops
    either kind of test, which makes it hybrid.
    """

    variables: tuple[str, ...]
    unit: Array
    gauges: Mapping[str, Gauge] = field(default_factory=dict)
    removed: Array | None = None
    tests: Mapping[tuple[str, ...], LifeTest] = field(default_factory=dict)

    @property
    def uniforms(self) -> int:
        if self.removed is not None:
            return len(self.removed)
        return len(self.unit) * (len(self.variables) + (MINIMUM in self.variables))

    def draw(self, joint: Joint, uniforms: Array) -> Block:
        if self.removed is None:
            drawn, gauges = joint.draw(self.variables, uniforms), dict(self.gauges)
            for names, test in self.tests.items():
                limits = test.limits(
                    np.min([drawn[n].on_scale(False).lower for n in names], axis=0)
                )
                for name in names:
                    gauge = gauges.get(name, Gauge())
                    gauges[name] = gauge._replace(highest=np.minimum(gauge.highest, limits))
            read = {name: gauge.read(drawn[name]) for name, gauge in gauges.items()}
            return Block(drawn | read, self.unit)
        # Between failures the cumulative hazard grows by an exponential over the number at risk.
        at_risk = np.cumsum((self.removed + 1)[::-1])[::-1]
        margin = joint.margins[self.variables[0]]
        t = margin.coordinate_at(np.log(np.cumsum(-np.log(uniforms) / at_risk, axis=1)))
        failures = Values(t, logarithmic=margin.positive)
        if self.gauges:
            failures = self.gauges[self.variables[0]].read(failures)
        values, weight = with_withdrawn(failures, np.ones_like(t), self.removed)
        return Block({self.variables[0]: values}, self.unit, weight)


def with_withdrawn(failures: Values, weight: Array, removed: Array) -> tuple[Values, Array]:
    """The failures, and after them a right-censored observation for each withdrawal."""
    (lower, upper), at = failures.ends, np.flatnonzero(removed)
    ends = np.hstack([lower, lower[:, at]]), np.hstack([upper, np.full_like(upper[:, at], np.inf)])
    weight = np.hstack([weight, np.tile(removed[at], (len(weight), 1))])
    return Values(*ends, failures.logarithmic), weight


@dataclass(frozen=True)
class Plan:
    """A series for each block of the sample."""

    series: tuple[Series, ...]

    @property
    def uniforms(self) -> int:
        """How many uniforms one sample takes."""
        return sum(series.uniforms for series in self.series)

    def draw(self, joint: Joint, uniforms: Array) -> Sample:
        """A sample for each row of `uniforms`."""
        parts = np.split(uniforms, np.cumsum([series.uniforms for series in self.series]), axis=1)
        blocks = (series.draw(joint, u) for series, u in zip(self.series, parts, strict=False))
        return Sample(tuple(blocks), plan=self)
