"""A model's unknown parameters as one vector of search coordinates."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from stress_strength.families import PROBABILITY, Range
from stress_strength.families.family import as_columns
from stress_strength.margins import Margin
from stress_strength.models.chart import Chart
from stress_strength.models.sample import Sample
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.quadrature import QUICK, Probability


class Space(ABC):
    """Margins, then perhaps a copula. All that inference needs to know of a model.

    `labels` names each chart's parameters; two charts share a parameter by naming it alike. A
    batch of points, called `free` throughout, has the shape (rows, len(names)).
    """

    probability_names: tuple[str, ...] = ("reliability",)

    def __init__(
        self, charts: Sequence[Chart], labels: Sequence[Sequence[str]], order: Sequence[str] = ()
    ) -> None:
        self.charts = tuple(charts)
        self.names = tuple(order or (name for part in labels for name in part))
        self.columns = tuple([self.names.index(name) for name in part] for part in labels)

    @abstractmethod
    def observed(self, sample: Sample) -> tuple[Array, ...]:
        """For each margin, the coordinates in `sample` that say most about it."""

    @abstractmethod
    def terms(self, free: Array, sample: Sample) -> tuple[Array, ...]:
        """Pieces of shape (rows, units) that add up to the log likelihood of the coordinates."""

    @abstractmethod
    def uniforms_needed(self, like: Sample) -> int:
        """How many uniforms a sample of the same shape takes."""

    @abstractmethod
    def draw(self, free: Array, uniforms: Array, like: Sample) -> Sample:
        """For each row, a sample of the same shape as `like`."""

    @abstractmethod
    def probabilities(self, free: Array, tolerance: float = QUICK) -> tuple[Probability, ...]:
        """The quantities of `probability_names`."""

    def members(self, free: Array) -> tuple[Any, ...]:
        return tuple(
            chart.member(free[:, columns])
            for chart, columns in zip(self.charts, self.columns, strict=True)
        )

    def free(self, members: Sequence[Any]) -> Array:
        return self.join([c.free(m) for c, m in zip(self.charts, members, strict=True)])

    def join(self, parts: Sequence[Array]) -> Array:
        """One array from a block of columns for each chart. The first to name a column fills it."""
        joined = np.empty((max(map(len, parts)), len(self.names)))
        for part, columns in reversed(list(zip(parts, self.columns, strict=True))):
            joined[:, columns] = part
        return joined

    @cached_property
    def bounds(self) -> Array:
        return self.join(
            [chart.bounds if chart.size else np.empty((2, 0)) for chart in self.charts]
        )

    def on_bound(self, free: Array) -> Array:
        return (free <= self.bounds[0]) | (free >= self.bounds[1])

    def scales(self, free: Array, sample: Sample) -> Array:
        """Natural step lengths. Strong dependence narrows the margins' (by Blomqvist's β)."""
        parts = [
            chart.scales(free[:, columns], t)
            for chart, columns, t in zip(
                self.charts, self.columns, self.observed(sample), strict=False
            )
        ]
        if len(parts) < len(self.charts):
            half = np.full((len(free), 1), np.log(0.5))
            beta = 4 * np.exp(self.members(free)[-1].log_cdf_at(half, half)) - 1
            parts = [part * np.sqrt(np.maximum(1 - np.abs(beta), 1e-3)) for part in parts]
            parts.append(np.ones((1, self.charts[-1].size)))
        scales = np.full(free.shape, np.inf)
        for part, columns in zip(parts, self.columns, strict=True):
            scales[:, columns] = np.minimum(scales[:, columns], part)
        return scales

    def log_likelihood(self, free: Array, sample: Sample) -> Array:
        """Of the coordinates. Adding `log_jacobian` makes it that of the values."""
        return np.sum([term.sum(axis=1) for term in self.terms(free, sample)], axis=0)

    def log_jacobian(self, sample: Sample) -> Array:
        margins: list[type[Margin]] = [chart.family for chart in self.charts]
        pairs = zip(margins, self.observed(sample), strict=False)
        return -np.sum([margin.positive * t.sum(axis=1) for margin, t in pairs], axis=0)

    def parameters(self, free: Array) -> Array:
        return self.join([as_columns(*member.values) for member in self.members(free)])

    def quantities(self, free: Array, tolerance: float = QUICK) -> Array:
        """The parameters, then the probabilities: all that gets an estimate and an interval."""
        values = [p.value for p in self.probabilities(free, tolerance)]
        return np.column_stack([self.parameters(free), *values])

    @cached_property
    def ranges(self) -> dict[str, Range]:
        """The name and range of each of the `quantities`."""
        found = {
            self.names[column]: valid
            for chart, columns in zip(self.charts, self.columns, strict=True)
            for column, valid in zip(columns, chart.family.parameters.values(), strict=True)
        }
        return {n: found[n] for n in self.names} | dict.fromkeys(
            self.probability_names, PROBABILITY
        )


def prefixed(prefix: str, chart: Chart) -> list[str]:
    return [f"{prefix}.{name}" for name in chart.family.parameters]
