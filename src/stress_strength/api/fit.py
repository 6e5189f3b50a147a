"""What every fit offers."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from stress_strength.api.bootstrap import Bootstrap
from stress_strength.api.model_free import ModelFree
from stress_strength.api.posterior import Posterior
from stress_strength.api.results import Estimates, checked_level, level_anywhere
from stress_strength.data.arguments import choice
from stress_strength.data.requirements import (
    MOST_REDRAWN,
    TESTS_OF_FIT,
    exact_pairs,
    require_exact,
    shows_dependence,
)
from stress_strength.data.samples import named_variables, sample_of, unit_by_unit
from stress_strength.errors import Caveat, FitError, InputError, NoSoundForm, issue
from stress_strength.inference.caveats.checks import about_a_fit
from stress_strength.inference.constraints import held_at, shared_in_words
from stress_strength.inference.estimators.choose import estimator_for
from stress_strength.inference.goodness import (
    Significance,
    cramer_von_mises,
    ks_bootstrap,
    ks_exact,
    pearson,
)
from stress_strength.inference.intervals.bootstrap import bootstrap_one
from stress_strength.inference.intervals.kinds import (
    KINDS,
    Intervals,
    holds_too_often,
    kinds_from,
    quantile_bound,
    recommended,
    within_range,
)
from stress_strength.inference.posterior.draws import DRAWS
from stress_strength.inference.problem import Problem
from stress_strength.inference.solution import Solution, solve
from stress_strength.io.specs import read_priors
from stress_strength.models.derived import derived_values
from stress_strength.models.likelihood import Likelihood
from stress_strength.models.model import COPULA, Model
from stress_strength.models.pair import Pair
from stress_strength.models.system import System
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.parallel import usable_cores
from stress_strength.numerics.ranks import kendall_tau
from stress_strength.numerics.streams import Seed, Stream, whole_number
from stress_strength.report.findings import Asked, Findings, FitFindings
from stress_strength.studies.design import Design
from stress_strength.studies.procedures import DEFAULT, Fitting
from stress_strength.text.options import named
from stress_strength.text.progress import Progress, working

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    from stress_strength.plots.pictures import Pictures


class Fit(Estimates):
    """Estimates from one sample, and all that follows from them.

    Attributes
    ----------
    parameters : dict
        The estimates by name, with NaN for one that is too small or too large for a float.
    method : str
        How they were found.
    n : int
        The number of units, counts included: values, pairs or systems. Unpaired samples add up.
    layout : str
        What the data were: "single", "paired", "unpaired", "known-stress", "known-strength" or
        "system".
    sizes, censored : dict
        For each variable, the number of its values, and how many of them are not exact.
    notes : tuple of str
        How the data were read, such as which column gave the statuses.
    unused_columns : tuple of str
        The columns of a table that played no part.
    on_bound : tuple of str
        The parameters that ended on a bound of their search range.
    interval_kinds : tuple of str
        The kinds of interval that need no resampling.
    interval_kind : str or None
        The default among them.
    warnings : tuple of Caveat
        What the reader should know. Each is also issued as a `FitWarning`.
    """

    distribution: Any

    def __init__(self, solution: Solution, method: str, problem: Problem) -> None:
        estimator, sample, point = self._solution = solution
        self._model = model = estimator.model
        self._problem, self._sample, data = problem, sample, problem.data
        self.layout, self.notes = data.layout, tuple(data.notes)
        self.unused_columns = tuple(data.unused_columns)
        self.sizes, self.censored = data.sizes, data.censored
        self.method, self.n, self.distribution = method, sample.size, solution.fitted
        self._estimates = solution.estimates()
        self.parameters = dict(zip(model.names, map(float, self._estimates), strict=False))
        self.on_bound = tuple(np.compress(model.on_bound(point)[0], model.estimated).tolist())
        self.interval_kind = recommended(estimator, sample)
        self.interval_kinds = tuple(
            name for name in kinds_from("likelihood") if KINDS[name].applies(estimator, sample)
        )
        reliability = float(self._estimates[-1]) if model.rules else None
        if reliability is not None and np.isnan(reliability):
            raise FitError(
                f"R cannot be computed at the estimates, {self.distribution!r}. A family's "
                "formulas give no number for some values there: check them, and its support()"
            )
        found = about_a_fit(problem, solution, method, reliability)
        self.warnings = tuple(dict.fromkeys([*data.warnings, *found]))

    def _warn(self, more: Iterable[Caveat] = ()) -> Self:
        """Issue the warnings, once any that are due only to a model's own `fit` have been added."""
        self.warnings = (*self.warnings, *more)
        issue(self.warnings)
        return self

    @cached_property
    def loglik(self) -> float:
        """The log likelihood at the estimates, whatever the method."""
        _, sample, point = self._solution
        with np.errstate(all="ignore"):
            [found] = Likelihood(self._model, sample).of_the_values(point)
        return float(found + self._problem.log_widths)

    def loglik_at(self, parameters: Mapping[str, float]) -> float:
        """The log likelihood of the same data at other values of the parameters.

        Parameters
        ----------
        parameters : mapping
            Values by name, as for `fix`. Those that are left out stay at their estimates.

        Returns
        -------
        float
            On the scale of `loglik`. It is −inf where the data are impossible.
        """
        _, sample, point = self._solution
        with np.errstate(all="ignore"):
            model = held_at(self._model, point, parameters)
            [found] = Likelihood(model, sample).of_the_values(np.empty((1, 0)))
        return float(found + self._problem.log_widths)

    @property
    def aic(self) -> float:
        """Akaike's criterion. A fixed parameter is not counted."""
        return 2 * len(self._model.estimated) - 2 * self.loglik

    @property
    def bic(self) -> float:
        """Schwarz's criterion, for `n` units. A fixed parameter is not counted."""
        return float(len(self._model.estimated) * np.log(self.n) - 2 * self.loglik)

    @cached_property
    def _intervals(self) -> Intervals:
        if not self.interval_kind:
            raise self._no_interval()
        return Intervals(*self._solution)

    @cached_property
    def _derived_intervals(self) -> Intervals:
        return self._intervals.of(self._described)

    @cached_property
    def derived(self) -> dict[str, float]:
        """Each margin's mean, sd, median and B10, a Weibull's shape and scale, and Kendall's tau.

        A pair's are named like "strength.B10". `interval` takes these names too.
        """
        with np.errstate(all="ignore"):
            return derived_values(self._model, self._solution.point)

    def _default_kind(self) -> str | None:
        return self.interval_kind

    def _source(self, derived: bool) -> Intervals:
        return self._derived_intervals if derived else self._intervals

    def _kind(self, asked: str | None) -> str:
        if self.interval_kind is None:
            raise self._no_interval()
        if asked is None or asked == "asymptotic":
            return self.interval_kind
        if asked in kinds_from("likelihood") and asked not in self.interval_kinds:
            raise InputError(f"a {asked} interval needs {KINDS[asked].needs}")
        return choice("kind", asked, ("asymptotic", *self.interval_kinds))

    def _bounds_of_kind(self, asked: str | None, tail: float, derived: bool) -> Array:
        if asked in (None, "asymptotic"):
            return self._source(derived).default_bound(self._kind(asked), tail)
        return super()._bounds_of_kind(asked, tail, derived)

    def _bound_of(self, quantity: str, kind: str | None, tail: float) -> float:
        """A kind that searches does so for any one quantity that is named."""
        if kind not in self.interval_kinds or not KINDS[kind].searches:
            return super()._bound_of(quantity, kind, tail)
        derived = quantity not in self._model.ranges
        choice("quantity", quantity, [*self._model.ranges, *self.derived])
        fits = self._source(derived).only(quantity)
        model = fits.estimator.model
        [bounds] = within_range(model, fits.bound(kind, tail), tail)
        return float(bounds[list(model.ranges).index(quantity)])

    def lower_bound(
        self,
        quantity: str | float = "reliability",
        kind: str | float | None = None,
        level: float = 0.95,
    ) -> float:
        """A one-sided confidence bound. By default, that of a B10 is its tolerance bound.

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
        for part in self._model.margins:
            if name == self._model.label(part, "B10") and how in (None, "asymptotic"):
                return self._tolerance_bound(part, 0.9, level)
        return super().lower_bound(name, how, level)

    def _tolerance_bound(self, part: str, content: float, level: float) -> float:
        return float(quantile_bound(self._intervals, part, 1 - content, 1 - level)[0])

    def _no_interval(self) -> InputError:
        return InputError(f"a fit by {self.method} has no asymptotic interval; use bootstrap()")

    def standard_errors(self, *, derived: bool = False) -> dict[str, float]:
        """From the observed information, or the sandwich for a two-step or grouped fit.

        Parameters
        ----------
        derived : bool, optional
            Whether to add those of the derived quantities.

        Returns
        -------
        dict
            By quantity, with NaN for one that the data do not determine.
        """
        errors = dict(zip(self._model.ranges, self._intervals.standard_errors()[0], strict=True))
        if derived:
            errors |= self._only_derived(self._derived_intervals.standard_errors()[0])
        return {name: float(error) for name, error in errors.items()}

    def covariance(self) -> "pd.DataFrame":
        """The estimates' covariance matrix, whose diagonal is the square of `standard_errors`.

        Returns
        -------
        pandas.DataFrame
            A row and a column for each parameter, with NaN for one that the data do not determine.
        """
        import pandas as pd

        with np.errstate(all="ignore"):
            [matrix] = self._intervals.delta.covariance()
        return pd.DataFrame(matrix, index=list(self.parameters), columns=list(self.parameters))

    @property
    def information_is_singular(self) -> bool:
        """Whether the data leave some parameters undetermined. Their intervals are then NaN."""
        return bool(self._intervals.singular()[0])

    def bootstrap(
        self,
        resamples: int = 1000,
        seed: Seed = None,
        *,
        cores: int | None = 1,
        progress: Progress | None = None,
    ) -> Bootstrap:
        """Refit on samples of the fitted model or, for grouped rows, of whole groups.

        Parameters
        ----------
        resamples : int, optional
            How many samples to draw and fit.
        seed : int or numpy.random.Generator, optional
            The same seed gives the same draws.
        cores : int or None, optional
            How many cores to use, or None for all. The result is the same.
        progress : callable, optional
            It is called with the number of resamples just finished.

        Returns
        -------
        Bootstrap
            The draws and their intervals.
        """
        cores = whole_number("cores", usable_cores() if cores is None else cores, 1)
        resamples = whole_number("resamples", resamples, 2, 10**8)
        stream, estimate = Stream.seeded(seed), self._estimates[None]
        draws = bootstrap_one(
            *self._solution, estimate, resamples, stream.child("bootstrap"), cores, progress
        )
        result = Bootstrap(self, draws, stream.seed)
        issue(result.warnings)
        return result

    def posterior(
        self, prior: Mapping[str, Any] | None = None, draws: int = DRAWS, seed: Seed = None
    ) -> Posterior:
        """Draw from the posterior of this model's parameters, whatever method made the fit.

        Parameters
        ----------
        prior : mapping, optional
            A distribution for some parameters, by their names as for `fix`: a `Margin`, a frozen
            distribution of SciPy's, or text such as "gamma:shape=4,scale=1". The others get weak
            defaults, which the result's `prior` states.
        draws : int, optional
            How many equally weighted draws to return.
        seed : int or numpy.random.Generator, optional
            The same seed gives the same draws.

        Returns
        -------
        Posterior
            The draws, with their estimates and intervals.

        Examples
        --------
        >>> from stress_strength import PairModel
        >>> strengths = [512, 498, 530, 475, 521, 489, 505, 540, 493, 517]
        >>> fit = PairModel("normal").fit(strengths, known_stress=450)
        >>> print(f"{fit.posterior(seed=1).estimate():.2f}")
        0.99
        """
        given, count = read_priors(prior), whole_number("draws", draws, 2, 10**7)
        solution = self._solution
        if not solution.estimator.by_likelihood:
            solution = solve(estimator_for(self._model, self._sample, "mle"), self._sample)
        result = Posterior(self, solution, given, count, Stream.seeded(seed))
        issue(result.warnings)
        return result

    def ks_test(
        self,
        resamples: int | None = 999,
        seed: Seed = None,
        *,
        progress: Progress | None = None,
    ) -> dict[str, Significance]:
        """The Kolmogorov–Smirnov test of each variable's fitted distribution.

        It assumes independent rows.

        Parameters
        ----------
        resamples : int or None, optional
            The size of the parametric bootstrap that allows for the parameters having been fitted.
            None gives the exact p-value for known parameters, which is too large here.
        seed : int or numpy.random.Generator, optional
            The same seed gives the same p-values.
        progress : callable, optional
            It is called with the number of resamples just finished.

        Returns
        -------
        dict
            A `Significance` for each variable.
        """
        require_exact(self._problem.data, "the Kolmogorov–Smirnov test", TESTS_OF_FIT, MOST_REDRAWN)
        solution = self._solution._replace(sample=sample_of(unit_by_unit(self._problem.data)))
        if resamples is None:
            found = ks_exact(*solution)
        else:
            count, stream = whole_number("resamples", resamples, 1), Stream.seeded(seed).child("ks")
            found = ks_bootstrap(*solution, count, stream, progress)
        return dict(zip(named_variables(self._problem.data), found, strict=True))

    def _pictures(self, labels: Sequence[str] | None) -> "Pictures":
        from stress_strength.plots.pictures import Pictures

        names = list(named_variables(self._problem.data))
        if labels is not None and (isinstance(labels, str) or len(labels) != len(names)):
            raise InputError(f"labels must be a list with a name for each of {', '.join(names)}")
        labelled = dict(zip(names, map(str, names if labels is None else labels), strict=True))
        return Pictures(self.distribution, self._solution.sample, labelled, self._problem.read.unit)

    def plot(self, labels: Sequence[str] | None = None) -> "Figure":
        """Draw the fit with its data, allowing for any censoring and counts.

        Parameters
        ----------
        labels : list of str, optional
            A name for each variable.

        Returns
        -------
        matplotlib.figure.Figure
            Each variable's density, distribution function and probability plot. Then, where they
            apply, come the dependence, the interference, and the strength against the stress.
        """
        from stress_strength.plots.fits import grid_figure

        return grid_figure(list(self._pictures(labels).of_fit()))

    def plots(self, labels: Sequence[str] | None = None) -> "list[tuple[str, Figure]]":
        """Draw the panels of `plot` one by one.

        Parameters
        ----------
        labels : list of str, optional
            A name for each variable.

        Returns
        -------
        list of (str, matplotlib.figure.Figure)
            Each panel with its caption.
        """
        return [(each.caption, each.figure()) for each in self._pictures(labels).of_fit()]

    def _findings(self, asked: Asked) -> Findings:
        return findings_of({self.method: self}, asked)

    def _basics(self, name: str) -> FitFindings:
        return FitFindings(
            name=name,
            method=self.method,
            margins={"column": self._model.parts[self._model.margins[0]].family.name},
            model_in_words=f"Fit by {self.method}.",
            estimates=dict(self.parameters),
            derived=self.derived,
            fixed=self.fixed,
            shown=self._reading_order(),
            scores={"loglik": self.loglik, "aic": self.aic, "bic": self.bic},
            pictures=self._pictures,
            warnings=[each for each in self.warnings if each not in self._problem.data.warnings],
        )

    def _examined(self, name: str, asked: Asked, in_full: bool = True) -> FitFindings:
        """This fit with its default interval and, `in_full`, all else that it has to show."""
        found = self._basics(name)
        with working(f"Intervals, {name}"):
            if self.interval_kind:
                found.bounds["asymptotic"] = self._bounds(None, asked.level)
                model = self._solution.estimator.model
                found.cautious = holds_too_often(self.interval_kind, model, self._sample)
            for kind in self.interval_kinds:
                if in_full and KINDS[kind].also_shown:
                    found.bounds[kind] = self._bounds(kind, asked.level)
        if asked.bootstrap:
            with working(f"Bootstrap, {name}", asked.bootstrap) as advance:
                draws = self.bootstrap(
                    asked.bootstrap, asked.seed, cores=asked.cores, progress=advance
                )
            draws._add_to(found, asked)
        if asked.bayes:
            with working(f"Posterior, {name}"):
                self.posterior(asked.prior, asked.draws or DRAWS, asked.seed)._add_to(found, asked)
        if asked.test_fit:
            self._add_tests(found, asked)
        return found

    def _tests(self, asked: Asked, name: str) -> Iterator[tuple[str, Significance]]:
        with working(f"Testing the margins, {name}", asked.test_fit) as advance:
            for variable, test in self.ks_test(
                asked.test_fit, asked.seed, progress=advance
            ).items():
                yield f"ks.{variable}" if self._model.rules else "ks", test

    def _add_tests(self, found: FitFindings, asked: Asked) -> None:
        try:
            for name, test in self._tests(asked, found.name):
                found.tests[name] = test
        except NoSoundForm as error:
            what = "The copula" if found.tests else "The fit"
            found.further.append(Caveat("not-tested", f"{what} was not tested: {error}."))
        if found.tests and self._problem.data.grouped:
            text = f"The tests of fit take the rows as independent, despite {named('group')}."
            found.further.append(Caveat("tests-ignore-groups", text))
        if failures := max((test.failures for test in found.tests.values()), default=0):
            text = f"{failures} of a test's {asked.test_fit} resamples could not be fitted."
            found.further.append(Caveat("failed-resamples", text))

    def _scores(self, digits: int) -> str:
        return (
            f"Method {self.method}, n = {self.n}: log L = {self.loglik:.{digits + 2}g}, "
            f"AIC = {self.aic:.{digits + 2}g}, BIC = {self.bic:.{digits + 2}g}."
        )


class DependentFit(Fit):
    """A fit with a copula. `distribution` is the fitted model, with its parameters."""

    distribution: Pair | System

    @property
    def reliability(self) -> float:
        """The estimate of R."""
        return float(self._estimates[-1])

    @property
    def failure_probability(self) -> float:
        """1 − R, integrated in its own right, so that a rare failure keeps its digits."""
        return self.distribution.reliability().failure_probability

    @property
    def copula(self) -> str:
        """The copula's name."""
        return self.distribution.copula.name

    @cached_property
    def model_free(self) -> ModelFree | None:
        """R from the data alone, as `analyse` gives it, or None if the data show no outcome."""
        return ModelFree._of(self._problem)

    @property
    def _families(self) -> dict[str, str]:
        """Their names, by part. A system's strength is that of its elements."""
        margins = self.distribution.joint.margins
        strength = next(iter(margins.values()))
        return {"strength": strength.name, "stress": margins["stress"].name, "copula": self.copula}

    @property
    def _of_the_copula(self) -> dict[str, float]:
        labels = (self._model.label(COPULA, name) for name in self.distribution.copula.parameters)
        return {label: self.parameters[label] for label in labels}

    def _basics(self, name: str) -> FitFindings:
        found = super()._basics(name)
        found.margins = {part: self._families[part] for part in ("strength", "stress")}
        found.copula, found.of_the_copula = self.copula, self._of_the_copula
        found.estimates = {"reliability": self.reliability} | found.estimates
        found.failure_probability = self.failure_probability
        found.model_in_words = f"Fit by {self.method}: {self._model_in_words()}."
        return found

    def _model_in_words(self) -> str:
        names, model = self._families, self._model
        for part in model.known:
            other = model.margins[0]
            return f"{names[other]} {other}, independent of the known {part}"
        shared = f" with the same {shared_in_words(model)}" if model.tied else ""
        if not model.joined:
            return f"plain {names['strength']} components, {names['stress']} stress{shared}"
        tied = " on the elements' survival functions" if model.on_survival else ""
        return (
            f"{names['strength']} strength, {names['stress']} stress{shared}, "
            f"{self.copula} copula{tied}"
        )

    def _tests(self, asked: Asked, name: str) -> Iterator[tuple[str, Significance]]:
        yield from super()._tests(asked, name)
        if shows_dependence(self._problem.data):
            with working(f"Testing the copula, {name}", asked.test_fit) as advance:
                yield "copula", self.copula_test(asked.test_fit, asked.seed, progress=advance)

    def kendall_tau(self) -> float:
        """The sample's τ-b between the two variables that the copula ties.

        Returns
        -------
        float
            It needs exact values. Under censoring, take `distribution.copula.tau()`.
        """
        return float(kendall_tau(*exact_pairs(self._problem.data, "the sample's Kendall's tau"))[0])

    def pearson_test(self) -> Significance:
        """Test that the two variables which the copula ties are uncorrelated.

        Returns
        -------
        Significance
            Their correlation, and the p-value of its being zero. It needs exact values.
        """
        return pearson(*(values[0] for values in exact_pairs(self._problem.data, "Pearson's test")))

    def copula_test(
        self, resamples: int = 999, seed: Seed = None, *, progress: Progress | None = None
    ) -> Significance:
        """The Cramér–von Mises test of the copula's family, by a parametric bootstrap on ranks.

        It needs exact values, and assumes independent rows.

        Parameters
        ----------
        resamples : int, default 999
            The number of samples to draw under the fitted copula.
        seed : int or numpy.random.Generator, optional
            The source of the random numbers.
        progress : callable, optional
            It is called with the number of resamples that have just been finished.

        Returns
        -------
        Significance
            A small p-value counts against the family.
        """
        x, y = exact_pairs(self._problem.data, "the Cramér–von Mises test")
        if self._model.on_survival:
            x, y = -x, -y
        count, stream = whole_number("resamples", resamples, 1), Stream.seeded(seed).child("cvm")
        family = type(self.distribution.copula)
        return cramer_von_mises(family, x, y, count, stream, progress)


def findings_of(
    fits: Mapping[str, Fit],
    asked: Asked,
    failures: Mapping[str, str] | None = None,
    ranked_by: str | None = None,
) -> Findings:
    """Of one or more fits to one sample, by name. One that fails leaves the others standing."""
    examined, failures = [], dict(failures or {})
    wanted = asked
    for name, fit in fits.items():
        try:
            examined.append(fit._examined(name, wanted))
            # Of a ranking only the best model gets a posterior, since a prior cannot suit them all.
            if ranked_by:
                wanted = replace(asked, bayes=False, prior=None, draws=None)
        except FitError as error:
            failures[name] = str(error)
    if not examined:
        raise FitError(next(iter(failures.values())))
    problem = next(iter(fits.values()))._problem
    answers = {"data": free._answer(asked.level)} if (free := ModelFree._of(problem)) else {}
    return Findings(problem, asked, examined, failures, ranked_by, answers)


def simulation_frame(
    design: Design, model: Model, method: str, replications: int, level: float
) -> "pd.DataFrame":
    """A row for each replication: its estimates, R's default interval, and whether it failed."""
    import pandas as pd

    fitting = Fitting(design, model, method, [DEFAULT], checked_level(level))
    found = fitting.run(range(whole_number("replications", replications, 1)))
    columns = {name: found["estimate"][name] for name in model.ranges}
    if kind := fitting.kinds.get(DEFAULT):
        columns |= {end: found[kind]["reliability"][end] for end in ("lower", "upper")}
    columns |= {flag: found[flag] for flag in ("on_bound", "failed")}
    return pd.DataFrame(columns).rename_axis("replication")
