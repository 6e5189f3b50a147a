"""What every result offers: intervals, a data frame, the JSON and a report."""

from abc import ABC, abstractmethod
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stress_strength.data.arguments import choice
from stress_strength.families import Range
from stress_strength.inference.constraints import fixed_values
from stress_strength.models.derived import describing, reading_order
from stress_strength.models.model import Model
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.quadrature import RESOLUTION
from stress_strength.numerics.streams import whole_number
from stress_strength.report.tables import Summary
from stress_strength.text.numbers import number_text, probability_text, range_text

if TYPE_CHECKING:
    import pandas as pd


LEVEL = Range(0.5, 1, closed="lower")


class Interval(NamedTuple):
    """A two-sided confidence interval.

    Attributes
    ----------
    lower, upper : float
        The ends. Both are NaN where the data do not determine the quantity.
    """

    lower: float
    upper: float

    @property
    def length(self) -> float:
        """The upper end less the lower one."""
        return self.upper - self.lower


class HasIntervals(ABC):
    """The intervals and tables of a fit or its bootstrap. Bounds are cut to their valid ranges."""

    _model: Model
    _estimates: Array
    _bootstrap_kind = "percentile"
    warnings: tuple[str, ...]

    @abstractmethod
    def _bound(self, kind: str | None, tail: float, derived: bool) -> Array:
        """The bounds that have the probability `tail` below them, for `_model` or `_described`."""

    @abstractmethod
    def _default_kind(self) -> str | None: ...

    @abstractmethod
    def _description(self, digits: int) -> list[str]: ...

    @property
    @abstractmethod
    def derived(self) -> dict[str, float]:
        """The estimates of the derived quantities, by name."""

    @property
    def fixed(self) -> dict[str, float]:
        """The parameters that were held, with their values. A Weibull's b is also its shape."""
        return fixed_values(self._model)

    @cached_property
    def _described(self) -> Model:
        """Derived quantities can cost more than the fit, so they wait until they are asked for."""
        return describing(self._model)

    def _only_derived(self, values: Array) -> dict[str, Array]:
        """The derived quantities among those of `_described`, which run along the last axis."""
        named = dict(zip(self._described.ranges, values.T, strict=True))
        return {
            name: np.where(np.isfinite(estimate), named[name], np.nan)
            for name, estimate in self.derived.items()
        }

    def _bounds_in_range(self, kind: str | None, tail: float, derived: bool) -> dict[str, float]:
        if derived:
            if kind == "profile" and self._model.rules:
                return {}
            found, ranges = (
                self._only_derived(self._bound(kind, tail, True)),
                self._described.ranges,
            )
            return {
                n: float(np.clip(b, ranges[n].lower, ranges[n].upper)) for n, b in found.items()
            }
        ranges = self._model.ranges
        bounds = np.where(np.isnan(self._estimates), np.nan, self._bound(kind, tail, False))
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

    def _is_derived(self, quantity: str) -> bool:
        """Whether `quantity` is a derived one. An unknown name is refused."""
        if isinstance(quantity, str) and quantity in self._model.ranges:
            return False
        choice("quantity", quantity, [*self._model.ranges, *self.derived])
        return True

    def _two_sided(self, kind: str | None, level: float, derived: bool) -> dict[str, Interval]:
        level = float(LEVEL.check("level", level))
        lower, upper = (self._bounds_in_range(kind, (1 + s * level) / 2, derived) for s in (-1, 1))
        return {name: Interval(lower[name], upper[name]) for name in lower}

    def intervals(
        self, kind: str | None = None, level: float = 0.95, *, derived: bool = False
    ) -> dict[str, Interval]:
        """Two-sided intervals for the parameters and for R.

        Parameters
        ----------
        kind : str, optional
            The kind of interval; by default the recommended one. In a model that has an R, only R
            has a "profile" interval.
        level : float, optional
            The confidence, in [0.5, 1).
        derived : bool, optional
            Whether to add the intervals of the derived quantities.

        Returns
        -------
        dict
            An `Interval` for each quantity, by name. R's is "reliability".
        """
        found = self._two_sided(kind, level, False)
        return found | self._two_sided(kind, level, True) if derived else found

    def interval(
        self, quantity: str = "reliability", kind: str | None = None, level: float = 0.95
    ) -> Interval:
        """A two-sided interval for one quantity.

        Parameters
        ----------
        quantity : str, optional
            R, or a key of `parameters` or of `derived`, such as "strength.B10".
        kind : str, optional
            The kind of interval; by default the recommended one.
        level : float, optional
            The confidence, in [0.5, 1).

        Returns
        -------
        Interval
            Its lower and upper ends.
        """
        found = self._two_sided(kind, level, self._is_derived(quantity))
        return found[choice("quantity", quantity, found or self._model.rules)]

    def lower_bound(
        self, quantity: str = "reliability", kind: str | None = None, level: float = 0.95
    ) -> float:
        """A one-sided confidence bound.

        Parameters
        ----------
        quantity : str, optional
            R, or a key of `parameters` or of `derived`, such as "strength.B10".
        kind : str, optional
            The kind of interval; by default the recommended one.
        level : float, optional
            The confidence, in [0.5, 1).

        Returns
        -------
        float
            The value that the quantity exceeds with that confidence.
        """
        tail = 1 - float(LEVEL.check("level", level))
        found = self._bounds_in_range(kind, tail, self._is_derived(quantity))
        return found[choice("quantity", quantity, found or self._model.rules)]

    def _rows(self, level: float, derived: bool) -> dict[str, tuple[float, ...]]:
        level = float(LEVEL.check("level", level))
        found = self.intervals(level=level, derived=derived) if self._default_kind() else {}
        estimates = dict(zip(self._model.ranges, self._estimates, strict=True))
        return {
            name: (float(estimate), *found.get(name, (np.nan, np.nan)))
            for name, estimate in (estimates | self.derived if derived else estimates).items()
        }

    def to_frame(self, level: float = 0.95, *, derived: bool = False) -> "pd.DataFrame":
        """The estimates and their default intervals as a data frame.

        Parameters
        ----------
        level : float, optional
            The confidence, in [0.5, 1).
        derived : bool, optional
            Whether to add rows for the derived quantities.

        Returns
        -------
        pandas.DataFrame
            A row for each quantity, with the columns estimate, lower and upper.
        """
        import pandas as pd

        columns = ["estimate", "lower", "upper"]
        frame = pd.DataFrame.from_dict(self._rows(level, derived), orient="index", columns=columns)
        return frame.rename_axis("quantity")

    def _reading_order(self) -> list[str]:
        estimates = dict(zip(self._model.ranges, self._estimates, strict=True))
        return reading_order(self._model, estimates | self.derived)

    def summary(self, level: float = 0.95, digits: int = 4) -> Summary:
        """The model, the estimates with their default intervals, and any warnings.

        Parameters
        ----------
        level : float, optional
            The confidence, in [0.5, 1).
        digits : int, optional
            How many significant digits to show.

        Returns
        -------
        Summary
            It prints as text, and shows as a table in a notebook.
        """
        digits, rows = whole_number("digits", digits, 1, 17), self._rows(level, True)
        table = []
        for name in self._reading_order():
            text = probability_text if name in self._model.rules else number_text
            estimate, *ends = (text(value, digits) for value in rows[name])
            table.append([name, estimate, *(["fixed"] * 2 if name in self.fixed else ends)])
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


class Answer(ABC):
    """An estimate of R with its confidence bounds."""

    reliability: float | None
    failure_probability: float | None

    @abstractmethod
    def _bound(self, tail: float) -> float:
        """The bound for R that has the probability `tail` below it."""

    def interval(self, level: float = 0.95) -> Interval:
        """A two-sided interval for R.

        Parameters
        ----------
        level : float
            The confidence, from 0.5 up to 1.

        Returns
        -------
        Interval
            Its `lower` and `upper` ends.
        """
        level = float(LEVEL.check("level", level))
        return Interval(self._bound((1 - level) / 2), self._bound((1 + level) / 2))

    def lower_bound(self, level: float = 0.95) -> float:
        """The value that R exceeds with the given confidence.

        Parameters
        ----------
        level : float
            The confidence, from 0.5 up to 1.

        Returns
        -------
        float
            The one-sided bound.
        """
        return self._bound(min(1 - float(LEVEL.check("level", level)), 0.5 - 1e-12))

    def _in_words(self, level: float = 0.95, digits: int = 4) -> str:
        interval = f"{100 * level:.10g}% interval {range_text(self.interval(level), digits)}"
        if self.reliability is None:
            return f"only bounds on R, {interval}"
        return f"R = {probability_text(self.reliability, digits)}, {interval}"

    def __repr__(self) -> str:
        return self._in_words()
