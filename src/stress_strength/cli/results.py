"""All that a command asks of a fit, gathered once for the text, the JSON and the page."""

from dataclasses import dataclass, field
from math import isfinite, isnan

from stress_strength.api import Assessment, Bootstrap, Interval, MarginFit, Significance, SystemFit
from stress_strength.api.compare import copula_parameters, families_of
from stress_strength.api.fit import DependentFit, Fit
from stress_strength.api.results import HasIntervals
from stress_strength.cli.options import Uncertainty
from stress_strength.cli.progress import working
from stress_strength.data.dataset import Dataset
from stress_strength.errors import FitError, InputError, NoSoundForm


@dataclass(frozen=True)
class Bounds:
    """The intervals from one source, by quantity, and its one-sided lower bound for R."""

    kind: str
    intervals: dict[str, Interval]
    lower_bound: float | None


@dataclass
class Result:
    """One fit. `bounds` goes by source: "asymptotic", "profile" or "bootstrap"."""

    fit: Fit
    name: str
    estimates: dict[str, float]
    warnings: list[str]
    failure_probability: float | None = None
    bounds: dict[str, Bounds] = field(default_factory=dict)
    bootstrap: Bootstrap | None = None
    tests: dict[str, Significance] = field(default_factory=dict)

    @property
    def quantities(self) -> dict[str, float]:
        """The `estimates` of R and the parameters, and then the derived quantities."""
        return self.estimates | self.fit.derived

    @property
    def shown(self) -> dict[str, float]:
        """The quantities that a reader sees, with the most readable first."""
        quantities = self.quantities
        return {name: quantities[name] for name in self.fit._reading_order()}

    @property
    def copula(self) -> str | None:
        return self.fit.copula if isinstance(self.fit, DependentFit) else None

    @property
    def of_the_copula(self) -> dict[str, float]:
        """The copula's parameters, under names that no column of the overview has."""
        fit = self.fit
        taken = ["strength", "stress", "copula", "R"]
        return copula_parameters(fit, taken) if isinstance(fit, DependentFit) else {}

    @property
    def margins(self) -> dict[str, str]:
        fit = self.fit
        if isinstance(fit, MarginFit):
            return {"column": fit.distribution.name}
        assert isinstance(fit, DependentFit)
        return {part: name for part, name in families_of(fit).items() if part != "copula"}

    @property
    def recommended(self) -> str | None:
        """The source of the interval to report: the fit's own default, or else its bootstrap."""
        if self.fit.interval_kind:
            return "profile" if self.fit.interval_kind == "profile" else "asymptotic"
        return "bootstrap" if self.bootstrap else None


@dataclass(frozen=True)
class Analysis:
    """What a command found. `ranked_by` is set if the results are models, best first.

    Beside an `assessment`, the results are its plausible models, or as many as will be shown.
    """

    source: str
    sample: Dataset
    uncertainty: Uncertainty
    results: list[Result]
    failures: dict[str, str]
    ranked_by: str | None = None
    assessment: Assessment | None = None

    @property
    def by_margins(self) -> bool:
        """Whether margins were ranked too. The results are then named for all three families."""
        return bool(self.ranked_by) and self.results[0].name != self.results[0].copula

    @property
    def detailed(self) -> list[Result]:
        """The results to show in full: of many models, the best alone."""
        return self.results[:1] if self.ranked_by else self.results


def examine(
    fit: Fit, name: str, asked: Uncertainty, *, grouped: bool, profile: bool = True
) -> Result:
    """A fit with the intervals and tests that were asked for. `name` tells it from its fellows."""
    about_the_fit = [text for text in fit.warnings if text not in fit._data.warnings]
    result = Result(fit, name, dict(fit.parameters), about_the_fit)
    if isinstance(fit, DependentFit):
        result.estimates = {"reliability": fit.reliability} | result.estimates
        result.failure_probability = fit.failure_probability
    with working(f"Intervals, {name}"):
        if fit.interval_kind:
            result.bounds["asymptotic"] = _bounds(fit, fit.interval_kind, asked.level, result)
        if profile and "profile" in fit.interval_kinds:
            result.bounds["profile"] = _bounds(fit, "profile", asked.level, result)
    if asked.bootstrap:
        with working(f"Bootstrap, {name}", asked.bootstrap) as advance:
            draws = fit.bootstrap(asked.bootstrap, asked.seed, cores=asked.cores, progress=advance)
        kind = asked.bootstrap_interval or draws.kind
        result.bootstrap = draws
        result.bounds["bootstrap"] = _bounds(draws, kind, asked.level, result)
        result.warnings += draws.warnings
    if asked.test_fit:
        _test_fit(result, asked, grouped)
    result.warnings += _about_intervals(result)
    return result


def add_shape_test(result: Result) -> None:
    assert isinstance(result.fit, SystemFit)
    try:
        result.tests["common_shape"] = result.fit.common_shape_test()
    except (InputError, FitError) as error:
        result.warnings.append(f"The shapes were not compared: {error}.")


def _bounds(source: HasIntervals, kind: str, level: float, result: Result) -> Bounds:
    found = source.intervals(kind, level, derived=True)
    ordered = {name: found[name] for name in result.quantities if name in found}
    lower = source.lower_bound(kind=kind, level=level) if "reliability" in found else None
    return Bounds(kind, ordered, lower)


def _test_fit(result: Result, asked: Uncertainty, grouped: bool) -> None:
    fit, resamples = result.fit, asked.test_fit
    try:
        with working(f"Testing the margins, {result.name}", resamples) as advance:
            for variable, test in fit.ks_test(resamples, asked.seed, progress=advance).items():
                result.tests["ks" if isinstance(fit, MarginFit) else f"ks.{variable}"] = test
        if isinstance(fit, DependentFit) and fit._shows_dependence:
            with working(f"Testing the copula, {result.name}", resamples) as advance:
                result.tests["copula"] = fit.copula_test(resamples, asked.seed, progress=advance)
    except NoSoundForm as error:
        result.warnings.append(
            f"{'The copula was' if result.tests else 'The fit was'} not tested: {error}."
        )
    if not result.tests:
        return
    if grouped:
        result.warnings.append("The tests of fit take the rows as independent, despite --group.")
    if failures := max(test.failures for test in result.tests.values()):
        result.warnings.append(f"{failures} of a test's {resamples} resamples could not be fitted.")


def _about_intervals(result: Result) -> list[str]:
    if not result.bounds:
        return [f"{result.fit.method} gives no interval by itself: add --bootstrap 1000."]
    notes = []
    # An estimate too small or large to print has a warning of its own, and a mean may not exist.
    known = {name for name, estimate in result.shown.items() if isfinite(estimate)}
    for source, bounds in result.bounds.items():
        lacking = [name for name, ends in bounds.intervals.items() if any(map(isnan, ends))]
        if names := [name for name in lacking if name in known]:
            advice = "; try --bootstrap 1000" * ("reliability" in names and not result.bootstrap)
            notes.append(f"The data give no {source} interval for {', '.join(names)}{advice}.")
    return notes
