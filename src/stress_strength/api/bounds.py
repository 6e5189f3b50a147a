"""The questions that a fit and its bootstrap both answer."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stress_strength.api.inputs import choice
from stress_strength.api.summary import Summary, number_text, probability_text
from stress_strength.families import Range
from stress_strength.models.model import Model
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.quadrature import RESOLUTION
from stress_strength.numerics.streams import whole_number

if TYPE_CHECKING:
    import pandas as pd

LEVEL = Range(0.5, 1, closed="lower")


class Interval(NamedTuple):
    """Both ends are NaN where the data do not determine the quantity."""

    lower: float
    upper: float

    @property
    def length(self) -> float:
        return self.upper - self.lower


class HasIntervals(ABC):
    """Every bound is cut to its quantity's range. `kind=None` asks for the default kind."""

    _model: Model
    _estimates: Array
    _bootstrap_kind = "percentile"
    warnings: tuple[str, ...]

    @abstractmethod
    def _bound(self, kind: str | None, tail: float) -> Array:
        """For each quantity, the bound that has the probability `tail` below it."""

    @abstractmethod
    def _default_kind(self) -> str | None: ...

    @abstractmethod
    def _description(self, digits: int) -> list[str]: ...

    def _bounds_in_range(self, kind: str | None, tail: float) -> dict[str, float]:
        ranges = self._model.ranges
        bounds = np.where(np.isnan(self._estimates), np.nan, self._bound(kind, tail))
        # No bound claims more than the quadrature resolves.
        chances = bounds[len(ranges) - len(self._model.rules) :]
        if tail < 0.5:
            chances[:] = np.where(chances < RESOLUTION, 0.0, np.minimum(chances, 1 - RESOLUTION))
        else:
            chances[:] = np.maximum(chances, RESOLUTION)
        return {
            name: float(np.clip(bound, valid.lower, valid.upper))
            for (name, valid), bound in zip(ranges.items(), bounds, strict=True)
            if kind != "profile" or name in self._model.rules or not self._model.rules
        }

    def intervals(self, kind: str | None = None, level: float = 0.95) -> dict[str, Interval]:
        """Two-sided intervals for the parameters and "reliability"; a profile has only the last."""
        level = float(LEVEL.check("level", level))
        lower, upper = (self._bounds_in_range(kind, (1 + side * level) / 2) for side in (-1, 1))
        return {name: Interval(lower[name], upper[name]) for name in lower}

    def interval(
        self, quantity: str = "reliability", kind: str | None = None, level: float = 0.95
    ) -> Interval:
        """A two-sided interval for R, or for the parameter that `quantity` names."""
        found = self.intervals(kind, level)
        return found[choice("quantity", quantity, found)]

    def lower_bound(
        self, quantity: str = "reliability", kind: str | None = None, level: float = 0.95
    ) -> float:
        """The value that R, or `quantity`, exceeds with the confidence `level`."""
        found = self._bounds_in_range(kind, 1 - float(LEVEL.check("level", level)))
        return found[choice("quantity", quantity, found)]

    def _rows(self, level: float) -> dict[str, tuple[float, ...]]:
        level = float(LEVEL.check("level", level))
        found = self.intervals(level=level) if self._default_kind() else {}
        return {
            name: (float(estimate), *found.get(name, (np.nan, np.nan)))
            for name, estimate in zip(self._model.ranges, self._estimates, strict=True)
        }

    def to_frame(self, level: float = 0.95) -> "pd.DataFrame":
        """A row for each quantity, with its estimate and default interval."""
        import pandas as pd

        columns = ["estimate", "lower", "upper"]
        frame = pd.DataFrame.from_dict(self._rows(level), orient="index", columns=columns)
        return frame.rename_axis("quantity")

    def summary(self, level: float = 0.95, digits: int = 4) -> Summary:
        """The model, the estimates with their default intervals, and any warnings."""
        digits, rows = whole_number("digits", digits, 1, 17), self._rows(level)
        leading = self._model.rules
        table = [
            [
                name,
                *(
                    (probability_text if name in leading else number_text)(v, digits)
                    for v in rows[name]
                ),
            ]
            for name in dict.fromkeys([*leading, *rows])
        ]
        kind = self._default_kind()
        note = (
            f"Intervals: {100 * level:g}%, {kind}." if kind else "For intervals, call bootstrap()."
        )
        notes = [note, *(f"Warning: {text}" for text in self.warnings)]
        return Summary(self._description(digits), ["", "estimate", "lower", "upper"], table, notes)

    def __repr__(self) -> str:
        return repr(self.summary())

    def _repr_html_(self) -> str:
        return self.summary()._repr_html_()
