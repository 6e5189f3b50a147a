"""What every result offers: an interval, a lower bound, a data frame, the JSON and a report."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from numbers import Real
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypedDict, Unpack

import numpy as np

from stress_strength.api.requirement import Prospects, decide
from stress_strength.data.arguments import choice
from stress_strength.errors import Caveat, InputError
from stress_strength.families import Range
from stress_strength.inference.constraints import fixed_values
from stress_strength.inference.intervals.identifiability import undetermined
from stress_strength.inference.intervals.kinds import KINDS, within_range
from stress_strength.models.derived import describing, reading_order
from stress_strength.models.model import Model
from stress_strength.models.sample import Sample
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.streams import whole_number
from stress_strength.report.findings import AnswerFindings, Asked, Bounds, Findings
from stress_strength.report.json import document
from stress_strength.report.requirement import Requirement, checked_requirement
from stress_strength.report.tables import Summary, Table
from stress_strength.report.text import answer_in_words
from stress_strength.text.numbers import DOWN, NEAREST, UP, number_text, probability_text
from stress_strength.text.options import named, option
from stress_strength.text.sentences import percent

if TYPE_CHECKING:
    import pandas as pd

_LEVEL = Range(0.5, 1, closed="lower")


def checked_level(level: Any) -> float:
    return float(_LEVEL.check("level", level))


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


class Extras(TypedDict, total=False):
    """The counterparts of the command line's options for intervals, tests and the verdict."""

    bootstrap: int
    bootstrap_interval: str | None
    test_fit: int
    seed: int | None
    cores: int | None
    bayes: bool
    prior: Mapping[str, Any] | None
    draws: int | None
    require: float | None
    title: str | None


class Result(ABC):
    """The one protocol of a fit, its bootstrap or posterior, a comparison and `analyse`."""

    warnings: tuple[Caveat, ...] = ()

    @abstractmethod
    def _bound_of(self, quantity: str, kind: str | None, tail: float) -> float:
        """The bound that has the probability `tail` below it."""

    @abstractmethod
    def _findings(self, asked: Asked) -> Findings: ...

    @abstractmethod
    def to_frame(self, level: float = 0.95) -> "pd.DataFrame": ...

    def interval(
        self,
        quantity: str | float = "reliability",
        kind: str | float | None = None,
        level: float = 0.95,
    ) -> Interval:
        """A two-sided interval for one quantity.

        The level may follow any of the others, as in `interval(0.9)` and `interval("B10", 0.9)`.

        Parameters
        ----------
        quantity : str, optional
            R or, for a fit, a key of `parameters` or of `derived`, such as "strength.B10".
        kind : str, optional
            The kind of a fit's interval; by default the recommended one.
        level : float, optional
            The confidence, in [0.5, 1).

        Returns
        -------
        Interval
            Its lower and upper ends.
        """
        name, how, level = level_anywhere(quantity, kind, level)
        return Interval(*(self._bound_of(name, how, (1 + side * level) / 2) for side in (-1, 1)))

    def lower_bound(
        self,
        quantity: str | float = "reliability",
        kind: str | float | None = None,
        level: float = 0.95,
    ) -> float:
        """A one-sided confidence bound.

        Parameters
        ----------
        quantity, kind, level
            As for `interval`.

        Returns
        -------
        float
            The value that the quantity exceeds with that confidence.
        """
        name, how, level = level_anywhere(quantity, kind, level)
        return self._bound_of(name, self._one_sided(how), min(1 - level, 0.5 - 1e-12))

    def _one_sided(self, kind: str | None) -> str | None:
        """The kind that gives this one's one-sided bounds."""
        return kind

    def _prospects(self) -> Prospects | None:
        """How the lower bound would change with the load and the size, if that can be told."""
        return None

    def require(self, reliability: float, level: float = 0.95) -> Requirement:
        """Whether the data show a required R, at what load they would, and from how many units.

        Parameters
        ----------
        reliability : float
            The R that is required, in (0, 1).
        level : float, optional
            The confidence of the one-sided lower bound, in [0.5, 1).

        Returns
        -------
        Requirement
            It is true if the requirement is met.
        """
        required, level = checked_requirement(reliability), checked_level(level)
        return decide(required, level, self.lower_bound(level), self._prospects())

    def _with_verdict(self, findings: Findings) -> Findings:
        """`findings`, whose headline is this result's, with the verdict on any requirement."""
        asked, bound = findings.asked, findings.lower_bound
        if asked.require is None:
            return findings
        if not findings.problem.has_reliability:
            raise InputError("a requirement is on R, and the fit of one variable has no R")
        if bound is None:
            raise InputError(
                f"{named('require')} needs a lower bound, and {findings.fits[0].method} gives none "
                f"by itself: add {option('bootstrap', 1000)}"
            )
        found = decide(float(asked.require), asked.level, bound, self._prospects())
        return replace(findings, requirement=found)

    def to_dict(self, level: float = 0.95, **extras: Unpack[Extras]) -> dict[str, Any]:
        """What the command line prints with its option for JSON.

        Parameters
        ----------
        level : float, optional
            The confidence, in [0.5, 1).
        **extras
            `bootstrap`, `bootstrap_interval`, `test_fit`, `bayes`, `prior`, `draws`, `seed`,
            `cores`, `require` and `title`, as on the command line.

        Returns
        -------
        dict
            A number that the data do not determine is None.
        """
        asked = Asked(checked_level(level), **extras).seeded()
        return document(self._with_verdict(self._findings(asked)))

    def report(
        self, folder: str | PathLike[str], level: float = 0.95, **extras: Unpack[Extras]
    ) -> Path:
        """Write the report: one page that works offline, with its tables and figures.

        It replaces an earlier report, but no other file, and none that was edited.

        Parameters
        ----------
        folder : str or path
            It is made if it does not exist.
        level, **extras
            As for `to_dict`.

        Returns
        -------
        pathlib.Path
            The page.
        """
        from stress_strength.report.folder import check_folder, write_report

        asked = Asked(checked_level(level), **extras).seeded()
        check_folder(Path(folder))  # Before the long work, not after it.
        return write_report(self._with_verdict(self._findings(asked)), Path(folder))


def level_anywhere(quantity: Any, kind: Any, level: Any) -> tuple[str, str | None, float]:
    """A number in the place of the quantity or the kind is the level."""
    if isinstance(quantity, Real):
        quantity, level = "reliability", _only_level(quantity, level)
    if isinstance(kind, Real):
        kind, level = None, _only_level(kind, level)
    return quantity, kind, checked_level(level)


def _only_level(given: Any, keyword: Any) -> Any:
    if keyword not in (0.95, given):
        raise InputError(f"the level is given twice, as {given} and as {keyword}")
    return given


class Answer(Result):
    """An estimate of R alone, whether from the data alone or from many models."""

    reliability: float | None
    failure_probability: float | None
    description: str

    @abstractmethod
    def _bound(self, tail: float) -> float: ...

    def _bound_of(self, quantity: str, kind: str | None, tail: float) -> float:
        if quantity != "reliability" or kind is not None:
            raise InputError(
                "this answer has one kind of interval, for R alone. For a parameter or another "
                "kind, ask a fit, such as result.fits[0]"
            )
        return self._bound(tail)

    def _answer(self, level: float) -> AnswerFindings:
        bounds = self.interval(level), self.lower_bound(level)
        return AnswerFindings(self.reliability, self.failure_probability, *bounds, self.description)

    def to_frame(self, level: float = 0.95) -> "pd.DataFrame":
        """R and its interval, as the one row of a data frame like a fit's.

        Parameters
        ----------
        level : float, optional
            The confidence, in [0.5, 1).

        Returns
        -------
        pandas.DataFrame
            With the columns estimate, lower and upper.
        """
        return estimates_frame({"reliability": (self.reliability, *self.interval(level))})

    def __repr__(self) -> str:
        return answer_in_words(self._answer(0.95), 0.95)


def estimates_frame(rows: dict[str, tuple[Any, ...]]) -> "pd.DataFrame":
    import pandas as pd

    columns = ["estimate", "lower", "upper"]
    frame = pd.DataFrame.from_dict(rows, orient="index", columns=columns, dtype=float)
    return frame.rename_axis("quantity")


class Estimates(Result):
    """The intervals and tables of all a model's quantities, from a fit, bootstrap or posterior."""

    _model: Model
    _sample: Sample
    _estimates: Array

    @abstractmethod
    def _kind(self, asked: str | None) -> str:
        """The name in `KINDS` of the kind that was asked for, or an error."""

    @abstractmethod
    def _source(self, derived: bool) -> Any:
        """What a kind's `bound` takes, for `_model` or for `_described`."""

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

    @cached_property
    def _undetermined(self) -> Array:
        return undetermined(self._model, self._sample)

    @cached_property
    def _undetermined_derived(self) -> Array:
        return undetermined(self._described, self._sample)

    def _is_undetermined(self, derived: bool) -> Any:
        return self._undetermined_derived if derived else self._undetermined

    def _only_derived(self, values: Array) -> dict[str, Array]:
        """The derived quantities among those of `_described`, which run along the last axis."""
        named = dict(zip(self._described.ranges, values.T, strict=True))
        return {
            name: np.where(np.isfinite(estimate), named[name], np.nan)
            for name, estimate in self.derived.items()
        }

    def _one_sided(self, kind: str | None) -> str | None:
        return KINDS[self._kind(kind)].one_sided or kind

    def _bounds_of_kind(self, asked: str | None, tail: float, derived: bool) -> Array:
        with np.errstate(all="ignore"):
            return KINDS[self._kind(asked)].bound(self._source(derived), tail)

    def _all_bounds(self, asked: str | None, tail: float, derived: bool) -> dict[str, float]:
        """Of each quantity that has this kind of bound."""
        kind, rules = KINDS[self._kind(asked)], self._model.rules
        only_reliability = kind.searches and bool(rules) and asked not in (None, "asymptotic")
        if derived and only_reliability:
            return {}
        model = self._described if derived else self._model
        [bounds] = within_range(model, self._bounds_of_kind(asked, tail, derived), tail)
        bounds = np.where(self._is_undetermined(derived), np.nan, bounds)
        if derived:
            return {name: float(bound) for name, bound in self._only_derived(bounds).items()}
        bounds = np.where(np.isnan(self._estimates), np.nan, bounds)
        found = dict(zip(model.ranges, map(float, bounds), strict=True))
        return {name: found[name] for name in rules} if only_reliability else found

    def _bound_of(self, quantity: str, kind: str | None, tail: float) -> float:
        derived = not (isinstance(quantity, str) and quantity in self._model.ranges)
        if derived:
            choice("quantity", quantity, [*self._model.ranges, *self.derived])
        found = self._all_bounds(kind, tail, derived)
        return found[choice("quantity", quantity, found or self._model.rules)]

    def intervals(
        self, kind: str | float | None = None, level: float = 0.95, *, derived: bool = False
    ) -> dict[str, Interval]:
        """Two-sided intervals for the parameters and for R.

        Parameters
        ----------
        kind : str, optional
            The kind of interval; by default the recommended one. In a model that has an R,
            "profile" and "r-star" are given for R alone; `interval` gives them for any quantity.
        level : float, optional
            The confidence, in [0.5, 1).
        derived : bool, optional
            Whether to add the intervals of the derived quantities.

        Returns
        -------
        dict
            An `Interval` for each quantity, by name. R's is "reliability".
        """
        _, how, level = level_anywhere("reliability", kind, level)
        found: dict[str, Interval] = {}
        for of_derived in (False, True) if derived else (False,):
            lower, upper = (self._all_bounds(how, (1 + s * level) / 2, of_derived) for s in (-1, 1))
            found |= {name: Interval(lower[name], upper[name]) for name in lower}
        return found

    def _bounds(self, kind: str | None, level: float) -> Bounds:
        """With R first."""
        found = self.intervals(kind, level, derived=True)
        ordered = {name: found[name] for name in [*self._model.rules, *found]}
        lower = self.lower_bound(kind=kind, level=level) if self._model.rules else None
        return Bounds(self._kind(kind), dict(ordered), lower)

    def _rows(self, level: float, derived: bool) -> dict[str, tuple[float, ...]]:
        level = checked_level(level)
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
        return estimates_frame(self._rows(level, derived))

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
        cells = []
        for name in self._reading_order():
            text = probability_text if name in self._model.rules else number_text
            estimate, *ends = map(text, rows[name], [digits] * 3, [NEAREST, DOWN, UP])
            cells.append([name, estimate, *(["fixed", "fixed"] if name in self.fixed else ends)])
        kind = self._default_kind()
        how = (
            f"Intervals: {percent(level)}, {kind}." if kind else "For intervals, call bootstrap()."
        )
        table = Table.of_text(["", "estimate", "lower", "upper"], cells)
        return Summary(self._description(digits), table, [how, *as_notes(self.warnings)])

    def __repr__(self) -> str:
        return repr(self.summary())

    def _repr_html_(self) -> str:
        return self.summary()._repr_html_()


def as_notes(warnings: tuple[Caveat, ...]) -> list[str]:
    return [f"Warning: {text}" for text in warnings]
