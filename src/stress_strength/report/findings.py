"""What a result has to say, as plain values. The text, the JSON and the page are made from it."""

import secrets
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import isfinite, isnan
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from stress_strength.errors import Caveat, InputError
from stress_strength.inference.goodness import Significance
from stress_strength.inference.problem import Problem
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.streams import whole_number
from stress_strength.report.requirement import Requirement, checked_requirement
from stress_strength.text.options import named, option

if TYPE_CHECKING:
    from stress_strength.plots.fits import Drawing
    from stress_strength.plots.pictures import Pictures

Ends = tuple[float, float]


@dataclass(frozen=True)
class Asked:
    """The level, and any resampling, requirement or title, that a reader wants of a result."""

    level: float = 0.95
    bootstrap: int = 0
    bootstrap_interval: str | None = None
    test_fit: int = 0
    seed: int | None = None
    cores: int | None = 1
    require: float | None = None
    title: str | None = None
    bayes: bool = False
    prior: Mapping[str, Any] | None = None
    draws: int | None = None

    def __post_init__(self) -> None:
        if not 0.5 <= self.level < 1:
            raise InputError(
                f"{named('level')} must be in [0.5, 1), such as 0.95; got {self.level:g}"
            )
        if self.require is not None:
            checked_requirement(self.require)
        if self.bootstrap < 0 or self.bootstrap == 1:
            raise InputError(
                f"{named('bootstrap')} must be at least 2, such as 1000; got {self.bootstrap}"
            )
        if self.bootstrap_interval and not self.bootstrap:
            raise InputError(
                f"{named('bootstrap_interval')} needs {named('bootstrap')}, such as "
                f"{option('bootstrap', 1000)}"
            )
        for name in "prior", "draws":
            if getattr(self, name) and not self.bayes:
                raise InputError(f"{named(name)} needs {option('bayes', True)}")
        for name, least in ("test_fit", 0), ("seed", 0), ("cores", 1), ("draws", 2):
            if (value := getattr(self, name)) is not None:
                whole_number(named(name), value, least)

    @property
    def resamples(self) -> bool:
        return bool(self.bootstrap or self.test_fit or self.bayes)

    def refuse_resampling(self) -> None:
        if self.resamples:
            raise InputError(
                "a bootstrap, a posterior or a test of fit needs one model, so ask a fit for it"
            )

    def seeded(self) -> Self:
        """One seed serves every fit, and is printed, so that the run can be repeated."""
        if self.seed is None and self.resamples:
            return replace(self, seed=secrets.randbelow(10**6))
        return self


@dataclass(frozen=True)
class Bounds:
    """The intervals of one kind, by quantity, and the one-sided lower bound for R.

    `description` is for a kind that is not in the table of kinds.
    """

    kind: str
    intervals: dict[str, Ends]
    lower_bound: float | None
    description: str = ""


@dataclass(frozen=True)
class PosteriorFindings:
    """The `draws` of every quantity, the `bounds` by kind, and each `prior` in words."""

    draws: dict[str, Array]
    bounds: dict[str, Bounds]
    effective_size: float
    prior: dict[str, str]
    drawings: Callable[[], "list[Drawing]"]

    @cached_property
    def mean(self) -> dict[str, float]:
        with np.errstate(all="ignore"):
            return {name: float(draws.mean()) for name, draws in self.draws.items()}

    @cached_property
    def sd(self) -> dict[str, float]:
        with np.errstate(all="ignore"):
            return {name: float(draws.std(ddof=1)) for name, draws in self.draws.items()}


@dataclass
class FitFindings:
    """One fit, which `name` tells from its fellows.

    `estimates` are those of R and the parameters. `shown` names the quantities that a reader
    sees, with the most readable first. `bounds` goes by its key in the JSON, such as "asymptotic".
    `warnings` are the fit's own, less those about the data. `further` ones arose from what was
    asked of it. `basis_values` holds a margin's "a_basis" and "b_basis". `cautious` says that the
    default lower bound is known to hold more often than its level.
    """

    name: str
    method: str
    margins: dict[str, str]
    model_in_words: str
    estimates: dict[str, float]
    derived: dict[str, float]
    fixed: dict[str, float]
    shown: list[str]
    scores: dict[str, float]
    pictures: Callable[[Sequence[str]], "Pictures"] | None
    warnings: list[Caveat]
    copula: str | None = None
    of_the_copula: dict[str, float] = field(default_factory=dict)
    failure_probability: float | None = None
    further: list[Caveat] = field(default_factory=list)
    bounds: dict[str, Bounds] = field(default_factory=dict)
    draws: dict[str, Array] = field(default_factory=dict)
    failed_draws: int = 0
    tests: dict[str, Significance] = field(default_factory=dict)
    basis_values: dict[str, float] = field(default_factory=dict)
    posterior: PosteriorFindings | None = None
    cautious: bool = False

    @property
    def quantities(self) -> dict[str, float]:
        return self.estimates | self.derived

    @property
    def recommended(self) -> str | None:
        """The key of the bounds to report: the fit's own default, or else its bootstrap."""
        return next(iter(self.bounds), None)

    @property
    def printed_bounds(self) -> dict[str, Bounds]:
        """A reader sees one interval for a model, and a bootstrap's if that was asked for."""
        return {k: b for k, b in self.bounds.items() if k in (self.recommended, "bootstrap")}

    def about_what_was_asked(self) -> Iterator[Caveat]:
        """The `further` warnings, and those about intervals that are missing."""
        yield from self.further
        resample = option("bootstrap", 1000)
        if not self.bounds:
            yield Caveat(
                "no-interval", f"{self.method} gives no interval by itself: add {resample}."
            )
        # An estimate that cannot be printed has a warning of its own, and a mean may not exist.
        known = {name for name in self.shown if isfinite(self.quantities[name])}
        if any(each.code == "undetermined" for each in self.warnings):
            known &= {"reliability"}
        for key, bounds in self.printed_bounds.items():
            lacking = [name for name, ends in bounds.intervals.items() if any(map(isnan, ends))]
            if names := [name for name in lacking if name in known]:
                advice = f"; try {resample}" if "reliability" in names and not self.draws else ""
                yield Caveat(
                    "no-interval",
                    f"The data give no {key} interval for {', '.join(names)}{advice}.",
                )


@dataclass(frozen=True)
class AnswerFindings:
    """An answer for R that is not one model's. `description` says what it rests on."""

    reliability: float | None
    failure_probability: float | None
    interval: Ends
    lower_bound: float
    description: str


@dataclass(frozen=True)
class WeightedModel:
    """A plausible model, with the interval that enters the average."""

    name: str
    weight: float
    reliability: float
    failure_probability: float
    interval: Ends


@dataclass(frozen=True)
class Findings:
    """A whole result.

    `ranked_by` is set if the fits are of different models, best first. `answers` may hold the one
    from the "data" and the one from the "models". Where no model was named, `basis` says which is
    the headline, `reasons` say why, and `warnings` take the place of the fits' own. Otherwise they
    are about the ranking. `source` and `command` are set by the command line.
    """

    problem: Problem
    asked: Asked
    fits: list[FitFindings] = field(default_factory=list)
    failures: dict[str, str] = field(default_factory=dict)
    ranked_by: str | None = None
    answers: dict[str, AnswerFindings] = field(default_factory=dict)
    basis: str | None = None
    reasons: Sequence[str] = ()
    models: Sequence[WeightedModel] = ()
    warnings: Sequence[Caveat] = ()
    source: str | None = None
    command: str | None = None
    requirement: Requirement | None = None

    @property
    def lower_bound(self) -> float | None:
        """The headline's one-sided bound for R."""
        if self.basis:
            return self.answers[self.basis].lower_bound
        fit = self.fits[0]
        return fit.bounds[fit.recommended].lower_bound if fit.recommended else None

    @property
    def by_margins(self) -> bool:
        """Whether margins were ranked too. The fits are then named for all three families."""
        return bool(self.ranked_by) and self.fits[0].name != self.fits[0].copula

    @property
    def detailed(self) -> list[FitFindings]:
        """The fits to show in full: of many models, the best alone."""
        return self.fits[:1] if self.ranked_by else self.fits

    @property
    def conflict(self) -> Caveat | None:
        """The warning that the two answers disagree, which stands before all else."""
        return next((each for each in self.warnings if each.code == "conflict"), None)

    def all_warnings(self) -> list[Caveat]:
        """Those about the data, and then each of the fits' once, naming the fits unless all."""
        if self.basis:
            return list(self.warnings)
        about: dict[Caveat, list[str]] = {}
        for fit in self.fits:
            for caveat in (*self._worth_saying(fit), *fit.about_what_was_asked()):
                about.setdefault(caveat, []).append(fit.name)
        of_fits = [
            caveat
            if len(names) == len(self.fits)
            else caveat.reworded(f"({', '.join(names)}) {caveat}")
            for caveat, names in about.items()
        ]
        return [
            *self.problem.data.warnings,
            *of_fits,
            *self.warnings,
            *without_a_fit(self.failures),
        ]

    def _worth_saying(self, fit: FitFindings) -> list[Caveat]:
        """That a poor copula is poor needs no advice, so a ranking's other rows get one line."""
        if not self.ranked_by:
            return fit.warnings
        said = []
        for caveat in fit.warnings:
            if caveat in self.fits[0].warnings or caveat.code == "search-limit":
                said.append(caveat)
            elif caveat.code == "on-bound" and caveat.subject in fit.of_the_copula:
                said.append(caveat.reworded(f"{caveat.subject} is on a bound of its search range."))
        return said


def without_a_fit(failures: dict[str, str]) -> list[Caveat]:
    return [Caveat("no-fit", f"{name} has no fit: {why}.", name) for name, why in failures.items()]
