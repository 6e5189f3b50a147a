"""Estimate R without naming a model: from the data alone, and from an average of models."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from math import inf
from typing import TYPE_CHECKING, Any, Unpack

from scipy.special import expit

from stress_strength.api.compare import Comparison
from stress_strength.api.defaults import table_first
from stress_strength.api.fit import DependentFit
from stress_strength.api.model_free import ModelFree
from stress_strength.api.pair import PairFit
from stress_strength.api.requirement import Prospects, from_the_data
from stress_strength.api.results import Answer, Interval, as_notes, checked_level
from stress_strength.api.system import SystemFit, SystemModel
from stress_strength.copulas import Copula
from stress_strength.data import arguments
from stress_strength.data.requirements import TooLittleToFit, check_data
from stress_strength.data.samples import known_margins
from stress_strength.errors import Caveat, FitError, InputError, issue
from stress_strength.inference.allowable_load import (
    factor_from_the_data,
    fixed_value,
    greatest_factor,
    under,
)
from stress_strength.inference.averaging.average import Average, Member, plausible_for_one
from stress_strength.inference.averaging.candidates import (
    Candidates,
    able_to_hold,
    copulas_to_try,
    margins_to_try,
    own_families,
)
from stress_strength.inference.averaging.headline import (
    about_conflict,
    disagreement,
    speak_for_themselves,
    why_this_headline,
)
from stress_strength.inference.caveats.checks import about_an_average
from stress_strength.inference.caveats.model import about_unused_copulas
from stress_strength.inference.problem import Problem
from stress_strength.inference.solution import Solution
from stress_strength.io.memory import DataOptions, pair_data, system_data
from stress_strength.margins import Margin
from stress_strength.models.sample import Sample
from stress_strength.numerics.streams import whole_number
from stress_strength.report import text
from stress_strength.report.findings import Asked, Findings, WeightedModel
from stress_strength.report.tables import Summary
from stress_strength.studies import planning
from stress_strength.studies.design import Design
from stress_strength.studies.procedures import DEFAULT, Analysing
from stress_strength.text.options import either, named, option

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

Families = Iterable[Any] | None

# In a plan of the test's size. Where each model has a copula too, a test costs far more to analyse.
_REPLICATIONS, _REPLICATIONS_WITH_COPULAS = 200, 60


@dataclass(frozen=True)
class Tried:
    """The families from which the candidate models are made."""

    strengths: Sequence[type[Margin]]
    stresses: Sequence[type[Margin]]
    copulas: Sequence[type[Copula]]
    by_sign: bool

    def candidates(self, problem: Problem, sample: Sample) -> Candidates:
        known = problem.known
        return Candidates.of(
            sample,
            [known["strength"]] if "strength" in known else self.strengths,
            [known["stress"]] if "stress" in known else self.stresses,
            self.copulas,
            problem.s_of_k,
            by_sign=self.by_sign,
        )

    def averaged(self, problem: Problem) -> tuple["Averaged", list[Caveat]]:
        """The answer from the models, and a warning about those whose fit failed."""
        lists = self.strengths, self.stresses
        simplest = (min(each, key=lambda family: len(family.parameters)) for each in lists)
        check_data(problem.data, next(simplest), next(simplest), "mle")
        members, failures = plausible_for_one(self.candidates(problem, problem.sample), problem)
        return Averaged(members, problem, self), failures

    def assessed(self, problem: Problem, warnings: Iterable[Caveat] = ()) -> "Assessment":
        """Where censoring leaves too little for any model, the data may still answer alone."""
        try:
            averaged, failures = self.averaged(problem)
        except (TooLittleToFit, FitError) as error:
            if not any(problem.data.censored.values()) or problem.outcomes is None:
                raise
            return Assessment(problem, self, None, [*warnings, _without_models(problem, error)])
        return Assessment(problem, self, averaged, [*warnings, *failures])


def _without_models(problem: Problem, error: Exception) -> Caveat:
    why = str(error) if isinstance(error, FitError) else "too few values were measured exactly"
    text = f"The answer is from the data alone, since no model could be fitted: {why}."
    if problem.data.layout == "known-stress" and problem.load_is_stated:
        how = either(command="pair with --fix shape=", python='PairModel with fix={"shape": ...}')
        text += f" If the strength's Weibull shape is known, {how} gives bounds at other loads too."
    return Caveat("no-model", text)


class Averaged(Answer):
    """The answer from the models, whose interval includes the doubt about which is right.

    Attributes
    ----------
    reliability, failure_probability : float
        R and 1 − R: the median over the weighted models and their sampling errors.
    fits : Comparison
        The plausible models, best first.
    weights : tuple of float
        Their Akaike weights, which add up to 1.
    failure_range : Interval
        The least and the greatest 1 − R among them.
    """

    reliability: float
    failure_probability: float

    def __init__(self, members: Sequence[Member], problem: Problem, tried: Tried) -> None:
        self._problem, self._tried = problem, tried
        self._average = average = Average.of(members, problem.sample)
        self.reliability, self.failure_probability = map(float, expit(average.estimate * [1, -1]))
        self.weights = tuple(average.weights[0].tolist())
        self._failures = expit(-average.log_odds[0]).tolist()
        self.failure_range = Interval(min(self._failures), max(self._failures))
        self.description = disagreement(self._failures)
        self.fits = Comparison([_as_fit(each, problem) for each in members], {}, by_margins=True)
        best = self.fits[0]._solution
        self.warnings = (*problem.data.warnings, *about_an_average(problem, best, self.reliability))

    def _bound(self, tail: float) -> float:
        return float(self._average.bound(tail)[0])

    def _prospects(self) -> Prospects:
        def load_factor(required: float, level: float) -> float | None:
            return _greatest_factor(self, lambda p: self._tried.averaged(p)[0], required, level)

        return Prospects(self._problem, load_factor, partial(self._units_needed, "models"))

    def _units_needed(self, kind: str, required: float, level: float) -> planning.Size:
        """From tests that are drawn from the best model, and analysed as this one was."""
        problem, tried, best = self._problem, self._tried, self.fits[0]
        if "strength" in problem.known:
            return planning.Size(None, "against a known strength, that needs a named model")
        replications, how = _REPLICATIONS, f"The tests were drawn from {model_name(best)}"
        if len(problem.fitted_parts) > 1:
            cautious = self.fits[self._failures.index(max(self._failures))]
            models = [fit.distribution for fit in (best, cautious)]
            margins = [list(map(type, each.joint.margins.values())) for each in models]
            parts = (
                [m[0] for m in margins],
                [m[-1] for m in margins],
                [type(m.copula) for m in models],
            )
            strengths, stresses, copulas = (list(dict.fromkeys(each)) for each in parts)
            tried = Tried(strengths, stresses, copulas, by_sign=False)
            how += ", and analysed with its families and those of the most cautious model"
        if problem.has_copula:
            replications = _REPLICATIONS_WITH_COPULAS

        def procedure(design: Design) -> Analysing:
            return Analysing(design, tried.candidates(problem, design.example), [kind], level)

        size = planning.by_simulation(
            best.distribution, problem.sample, procedure, required, replications
        )
        return size._replace(how=f"{size.how}. {how}") if size.units else size

    def _outline(self, asked: Asked) -> Findings:
        """Without the models' own fits, which cost more than all the rest."""
        asked.refuse_resampling()
        lower, upper = (self._average.own_bounds((1 + s * asked.level) / 2)[0] for s in (-1, 1))
        each = zip(self.fits, self.weights, self._failures, lower, upper, strict=True)
        return Findings(
            self._problem,
            asked,
            ranked_by="aic",
            answers={"models": self._answer(asked.level)},
            basis="models",
            reasons=[self.description],
            models=[
                WeightedModel(model_name(fit), weight, fit.reliability, failure, (low, high))
                for fit, weight, failure, low, high in each
            ],
            warnings=self.warnings,
        )

    def _findings(self, asked: Asked) -> Findings:
        outline = self._outline(asked)
        fits = [fit._examined(model_name(fit), asked, in_full=False) for fit in self.fits]
        return replace(outline, fits=fits)


def _greatest_factor(
    result: "Averaged | Assessment",
    again: Callable[[Problem], Answer],
    required: float,
    level: float,
    guesses: Iterable[float] = (),
) -> float | None:
    """`again` repeats the whole analysis, since the headline may change with the load."""

    def bound_under(factor: float) -> float:
        found = result if factor == 1 else again(under(result._problem, factor))
        return found.lower_bound(level)

    tolerance = 1e-4 if fixed_value(result._problem) is None else 1e-6
    return greatest_factor(bound_under, required, tolerance, guesses)


def _as_fit(member: Member, problem: Problem) -> DependentFit:
    known = member.intervals
    solution = Solution(known.estimator, known.sample, known.scores.point)
    fit: DependentFit
    if problem.s_of_k:
        fit = SystemFit(solution, problem)
    else:
        joint = known.sample.is_paired and known.estimator.steps is None
        fit = PairFit(solution, "joint" if joint else "mle", problem)
    fit._intervals = known
    return fit


def model_name(fit: DependentFit) -> str:
    """Such as "normal / gamma / frank", for the strength, the stress and the copula."""
    names = fit._families
    if fit._model.has_separate_shape:
        names["stress"] += " (own shape)"
    return " / ".join(names[part] for part in fit._problem.fitted_parts)


class Assessment(Answer):
    """R from the data alone and from the models. Made by `analyse`.

    Attributes
    ----------
    reliability, failure_probability : float
        The headline's R and 1 − R. `interval` and `lower_bound` are the headline's too.
    basis : {"data", "models"}
        Which answer is the headline. It is the data's if they show at least 3 failures, or more
        than the models can account for. Where most units fail, those that held are counted.
    model_free : ModelFree or None
        The answer from the data alone, or None if censoring hides every outcome. Where it hides
        some, its `reliability` is None and its `interval` spans all that the data allow.
    averaged : Averaged or None
        The answer from the models, or None if none can be fitted, as in a test with no failure.
    fits : Comparison
        The plausible models, best first. Without any it is empty.
    weights : tuple of float
        The weight of each.
    conflict : str or None
        A sentence, if the models' R lies outside the 95% interval from the data alone.
    n : int
        The number of units, counts included. Unpaired samples add up.
    layout : {"paired", "unpaired", "known-stress", "known-strength", "system"}
        What the data were.
    notes, unused_columns : tuple of str
        How they were read, and which columns of a table played no part.
    warnings : tuple of Caveat
        What the reader should know, with any conflict first. Each is issued as a `FitWarning`.
    """

    reliability: float
    failure_probability: float
    # It may be None, but a typed program that has complete data need not test for that.
    averaged: Averaged | Any

    def __init__(
        self, problem: Problem, tried: Tried, averaged: Averaged | None, warnings: Iterable[Caveat]
    ) -> None:
        self._problem, self._tried, self.averaged, data = problem, tried, averaged, problem.data
        self.model_free = free = ModelFree._of(problem)
        self.n, self.layout, self.notes = problem.sample.size, data.layout, tuple(data.notes)
        self.unused_columns = tuple(data.unused_columns)
        self.fits = averaged.fits if averaged else Comparison([], {})
        self.weights = averaged.weights if averaged else ()
        self.conflict = about_conflict(problem.outcomes, averaged.reliability) if averaged else None
        self._headline: Answer
        if averaged and not (free and speak_for_themselves(free._outcomes, averaged.reliability)):
            self._headline, self.basis = averaged, "models"
            self.reliability = averaged.reliability
            self.failure_probability = averaged.failure_probability
        else:
            assert free is not None
            self._headline, self.basis = free, "data"
            # Where some outcomes are open, this counts them as failures.
            self.reliability, self.failure_probability = free.bounds.lower, 1 - free.bounds.lower
        self.description = self._headline.description
        said = [self.conflict, *data.warnings, *warnings, *(averaged.warnings if averaged else ())]
        self.warnings = tuple(dict.fromkeys(filter(None, said)))

    def _bound(self, tail: float) -> float:
        return self._headline._bound(tail)

    def _prospects(self) -> Prospects:
        problem, averaged = self._problem, self.averaged
        if averaged is None:
            return from_the_data(problem)

        def load_factor(required: float, level: float) -> float | None:
            guess = factor_from_the_data(problem, required, level)
            guesses = [guess] if guess and guess < inf else []
            return _greatest_factor(self, self._tried.assessed, required, level, guesses)

        if self.basis == "data" and planning.is_binomial(problem):
            return from_the_data(problem)._replace(load_factor=load_factor)

        def units_needed(required: float, level: float) -> planning.Size:
            if self.reliability <= required:
                return planning.NOT_RELIABLE_ENOUGH
            return averaged._units_needed(DEFAULT, required, level)

        return Prospects(problem, load_factor, units_needed)

    def _with_the_headline(self, asked: Asked, in_full: bool) -> Findings:
        level, free, averaged = asked.level, self.model_free, self.averaged
        if averaged is None:
            return replace(self._headline._findings(asked), warnings=self.warnings)
        of_models = averaged._findings(asked) if in_full else averaged._outline(asked)
        return replace(
            of_models,
            answers=({"data": free._answer(level)} if free else {}) | of_models.answers,
            basis=self.basis,
            reasons=list(why_this_headline(self._problem, self.basis, averaged._failures, level)),
            warnings=self.warnings,
        )

    def _outline(self, asked: Asked) -> Findings:
        return self._with_the_headline(asked, in_full=False)

    def _findings(self, asked: Asked) -> Findings:
        return self._with_the_headline(asked, in_full=True)

    def to_frame(self, level: float = 0.95) -> "pd.DataFrame":
        """The answers as a data frame like a fit's.

        Parameters
        ----------
        level : float, optional
            The confidence, in [0.5, 1).

        Returns
        -------
        pandas.DataFrame
            The rows are "reliability", which is the headline, "model_free" and "averaged" where
            there are such answers. The columns are estimate, lower and upper.
        """
        frame = super().to_frame(level)
        for name, answer in ("model_free", self.model_free), ("averaged", self.averaged):
            if answer:
                frame.loc[name] = answer.to_frame(level).iloc[0]
        return frame

    def summary(self, level: float = 0.95, digits: int = 4) -> Summary:
        """Describe the two answers for a reader.

        Parameters
        ----------
        level : float
            The confidence of the intervals.
        digits : int
            The significant digits to show.

        Returns
        -------
        Summary
            The headline and the reason for it, both answers, and any warnings.
        """
        found = self._outline(Asked(checked_level(level)))
        digits = whole_number("digits", digits, 1, 17)
        lines = [f"{text.headline(found, digits)}.", *self._problem.data.account, *found.reasons]
        if self.conflict:
            lines.insert(0, self.conflict)
        others = tuple(each for each in self.warnings if each != self.conflict)
        return Summary(lines, text.answers_table(found, digits), as_notes(others))

    def plot(self, labels: Sequence[str] | None = None) -> "Figure":
        """Draw the interference, the data, the probability plots and R under the best models.

        Parameters
        ----------
        labels : list of str, optional
            A name for each variable.

        Returns
        -------
        matplotlib.figure.Figure
            The densities and the probability plots are those of the best model.
        """
        from stress_strength.plots.fits import grid_figure
        from stress_strength.report.page import models_drawing

        models = models_drawing(self._outline(Asked()), 4)
        if not self.fits:
            return models.figure()
        pictures = self.fits[0]._pictures(labels)
        return grid_figure([*pictures.of_reliability(), models, *pictures.of_probability()])

    def __repr__(self) -> str:
        return repr(self.summary())

    def _repr_html_(self) -> str:
        return self.summary()._repr_html_()


@table_first
def analyse(
    strength: Any = None,
    stress: Any = None,
    *,
    data: Any = None,
    unpaired: bool = False,
    known_stress: Any = None,
    known_strength: Any = None,
    column: str | None = None,
    s: int | None = None,
    k: int | None = None,
    x1: Any = None,
    x2: Any = None,
    z: Any = None,
    system: Any = None,
    minima_only: bool = False,
    elements: int | None = None,
    margins: Families = None,
    strength_margins: Families = None,
    stress_margins: Families = None,
    copulas: Families = None,
    families: Families = None,
    **options: Unpack[DataOptions],
) -> Assessment:
    """Estimate R from the data alone, and from an average over candidate models.

    Parameters
    ----------
    strength, stress, data, unpaired, known_stress, known_strength, column, **options
        The data, as `PairModel.fit` takes them. A table may also hold systems.
    s, k : int, optional
        For systems: how many components must hold, and of how many. By default `k` is the
        systems' common size.
    x1, x2, z, system, minima_only, elements
        Systems, as `SystemModel` and its `fit` take them. Plain components are the `strength`.
    margins : iterable of type, str or scipy.stats.rv_continuous, optional
        The margins that each variable may take. The default is the Weibull, lognormal, gamma,
        normal, log-logistic and largest extreme value. A system's two elements take one family.
    strength_margins, stress_margins : iterable, optional
        The candidates for one variable, in place of `margins`.
    copulas : iterable of type or str, optional
        The default is independence, Gaussian, t, Frank, and the rotations of Clayton and Gumbel
        that have the sample's sign.
    families : iterable of type or str, optional
        Further margins and copulas, such as your own, which join the default candidates.

    Returns
    -------
    Assessment
        Both answers, and the headline.

    Raises
    ------
    InputError
        If the data cannot be read, or show neither an outcome nor enough for any model.
    FitError
        If no candidate could be fitted.

    Examples
    --------
    >>> from stress_strength import Normal, analyse
    >>> strength, stress = Normal(500, 20).sample(40, seed=1), Normal(400, 20).sample(60, seed=2)
    >>> result = analyse(strength, stress, unpaired=True)
    >>> result.basis, round(result.model_free.lower_bound(), 2), result.lower_bound() > 0.97
    ('models', 0.93, True)
    """
    known = known_margins(strength=known_strength, stress=known_stress)
    of_systems = {"x1": x1, "x2": x2, "z": z, "system": system}
    must_hold = f"say how many components must hold, with {option('s')}"
    if s is None:
        if minima_only or any(v is not None for v in (k, elements, *of_systems.values())):
            raise InputError(f"for systems, {must_hold}")
        how: dict[str, Any] = {"unpaired": unpaired, **{f"known_{part}": True for part in known}}
        dataset = pair_data(
            strength, stress, data=data, column=column, any_layout=True, **how, **options
        )
        if dataset.layout == "system":
            raise InputError(f"the data are systems, so {must_hold}")
        problem = Problem.of(dataset, known)
    else:
        if data is None and arguments.is_table(strength):
            data, strength = strength, None
        if unpaired or known or column is not None:
            raise InputError(
                "s is for systems: give strength, x1 and x2, or z, with stress; or a table"
            )
        SystemModel(s, k, elements=elements)
        dataset = system_data(
            data, of_systems | {"strength": strength, "stress": stress}, **options
        )
        problem = Problem.of_systems(dataset, s, k, minima_only, elements)
    for part, listed in ("strength", strength_margins), ("stress", stress_margins):
        if part in known and listed is not None:
            its_margins = either(command=f"--{part}-margin", python=f"{part}_margins")
            raise InputError(
                f"a {named(f'known_{part}')} is not fitted, so leave out {its_margins}"
            )

    own_margins, own_copulas = own_families(families)
    listed_margins = partial(margins_to_try, own_margins, margins=margins)
    able = partial(able_to_hold, problem.data)
    strengths, said = able(listed_margins(strength_margins=strength_margins), of_stress=False)
    stresses, also_said = able(listed_margins(stress_margins=stress_margins), of_stress=True)
    joining = copulas_to_try(own_copulas, copulas)
    also_said += about_unused_copulas(problem, [] if copulas is None else joining)

    tried = Tried(strengths, stresses, joining, by_sign=copulas is None)
    result = tried.assessed(problem, [*said, *also_said])
    issue(result.warnings)
    return result
