"""What the plots need to know of one variable."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from stress_strength.data.dataset import Variable
from stress_strength.margins import Margin
from stress_strength.numerics.arrays import Array
from stress_strength.plots.style import literal

Curve = Callable[[Array], Array]

_LONGEST_LABEL = 32


@dataclass(frozen=True)
class Distribution:
    """A margin, or a distribution that a model implies, such as that of the weaker element."""

    family: str
    pdf: Curve
    cdf: Curve
    positive: bool

    @classmethod
    def of(cls, margin: Margin) -> Self:
        """The distribution of a margin with its parameters."""
        return cls(margin.name, margin.pdf, margin.cdf, margin.positive)

    def quantile(self, probability: Any) -> Array:
        """The inverse of `cdf`, by bisection over the whole range of a float."""
        value = (lambda t: np.exp(np.sinh(t))) if self.positive else np.sinh
        middle, half = np.zeros(np.shape(probability)), 7.2 if self.positive else 230.0
        for _ in range(60):
            half /= 2
            middle += np.where(evaluate(self.cdf, value(middle)) >= probability, -half, half)
        return value(middle)


@dataclass(frozen=True)
class MarginPanel:
    """A sample and the distribution that was fitted to it."""

    label: str
    values: Variable
    fitted: Distribution


def short(label: str) -> str:
    """A user's label, cut to a length that leaves room for the plot, and safe to draw."""
    return literal(label if len(label) <= _LONGEST_LABEL else label[: _LONGEST_LABEL - 1] + "…")


def evaluate(function: Curve, points: Array) -> Array:
    """A curve's heights, with NaN, which is not drawn, where they are not finite."""
    with np.errstate(all="ignore"):
        values = np.reshape(function(points), np.shape(points))
    return np.where(np.isfinite(values), values, np.nan)


def finite_ends(values: Variable) -> Array:
    """The exact values, and the limits of the censored ones."""
    ends = np.concatenate([values.lower, values.upper[~values.exact]])
    return ends[np.isfinite(ends)]
