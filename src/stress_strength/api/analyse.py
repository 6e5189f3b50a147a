"""Estimate R without naming a model: from the data alone, and from an average of models."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, Unpack

from scipy.special import expit

from stress_strength.api.compare import Comparison
from stress_strength.api.defaults import table_first
from stress_strength.api.fit import DependentFit
from stress_strength.api.model_free import ModelFree
from stress_strength.api.pair import PairFit
from stress_strength.api.results import Answer, Interval, as_notes, checked_level
from stress_strength.api.system import SystemFit, SystemModel
from stress_strength.data import arguments
from stress_strength.data.requirements import check_data
from stress_strength.data.samples import known_margins
from stress_strength.errors import Caveat, FitError, InputError, issue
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
from stress_strength.numerics.streams import whole_number
from stress_strength.report import text
from stress_strength.report.findings import Asked, Findings, WeightedModel
from stress_strength.report.tables import Summary
from stress_strength.text.numbers import probability_text
from stress_strength.text.options import either, named, option

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

Families = Iterable[Any] | None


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

    def __init__(self, members: Sequence[Member], problem: Problem) -> None:
        self._problem = problem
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
    averaged : Averaged
        The answer from the models.
    fits : Comparison
        The plausible models, best first.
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

    def __init__(self, averaged: Averaged, warnings: Iterable[Caveat]) -> None:
        self.averaged, self.fits, self.weights = averaged, averaged.fits, averaged.weights
        self._problem = problem = averaged._problem
        self.model_free = free = ModelFree._of(problem)
        self.n, self.layout, self.notes = self.fits[0].n, problem.data.layout, self.fits[0].notes
        self.unused_columns = tuple(problem.data.unused_columns)
        self.conflict = about_conflict(problem.outcomes, averaged.reliability)
        self._headline: Answer = averaged
        if free and speak_for_themselves(free._outcomes, averaged.reliability):
            self._headline = free
        self.basis = "models" if self._headline is averaged else "data"
        reliability, failure = self._headline.reliability, self._headline.failure_probability
        assert reliability is not None
        assert failure is not None
        self.reliability, self.failure_probability = reliability, failure
        self.description = self._headline.description
        said = [self.conflict, *problem.data.warnings, *warnings, *averaged.warnings]
        self.warnings = tuple(dict.fromkeys(filter(None, said)))

    def _bound(self, tail: float) -> float:
        return self._headline._bound(tail)

    def _with_the_headline(self, of_models: Findings) -> Findings:
        level, free = of_models.asked.level, self.model_free
        return replace(
            of_models,
            answers=({"data": free._answer(level)} if free else {}) | of_models.answers,
            basis=self.basis,
            reasons=list(
                why_this_headline(self._problem, self.basis, self.averaged._failures, level)
            ),
            warnings=self.warnings,
        )

    def _outline(self, asked: Asked) -> Findings:
        return self._with_the_headline(self.averaged._outline(asked))

    def _findings(self, asked: Asked) -> Findings:
        return self._with_the_headline(self.averaged._findings(asked))

    def to_frame(self, level: float = 0.95) -> "pd.DataFrame":
        """The answers as a data frame like a fit's.

        Parameters
        ----------
        level : float, optional
            The confidence, in [0.5, 1).

        Returns
        -------
        pandas.DataFrame
            The rows are "reliability", which is the headline, "model_free" if there is such an
            answer, and "averaged". The columns are estimate, lower and upper.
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

        pictures, models = self.fits[0]._pictures(labels), models_drawing(self._outline(Asked()), 4)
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
        If the data cannot be read, or say too little for any model.
    FitError
        If no candidate could be fitted.

    Examples
    --------
    >>> from stress_strength import Normal, analyse
    >>> strength, stress = Normal(500, 20).sample(40, seed=1), Normal(400, 20).sample(60, seed=2)
    >>> result = analyse(strength, stress, unpaired=True)
    >>> result.basis, round(result.model_free.lower_bound(), 2), result.lower_bound() > 0.99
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
    tried = partial(margins_to_try, own_margins, margins=margins)
    able = partial(able_to_hold, problem.data)
    strengths, said = able(tried(strength_margins=strength_margins), of_stress=False)
    stresses, also_said = able(tried(stress_margins=stress_margins), of_stress=True)
    joining = copulas_to_try(own_copulas, copulas)
    also_said += about_unused_copulas(problem, [] if copulas is None else joining)

    sample = problem.sample
    try:
        simplest = (min(each, key=lambda f: len(f.parameters)) for each in (strengths, stresses))
        check_data(problem.data, next(simplest), next(simplest), "mle")
        candidates = Candidates.of(
            sample,
            [known["strength"]] if "strength" in known else strengths,
            [known["stress"]] if "stress" in known else stresses,
            joining,
            problem.s_of_k,
            by_sign=copulas is None,
        )
        members, failures = plausible_for_one(candidates, problem)
    except (InputError, FitError) as error:
        raise type(error)(f"{error}{_still_known(problem)}") from None
    result = Assessment(Averaged(members, problem), [*said, *also_said, *failures])
    issue(result.warnings)
    return result


def _still_known(problem: Problem) -> str:
    """A proof test in which every unit held can fit no model, and yet bounds R."""
    free = ModelFree._of(problem) if any(problem.data.censored.values()) else None
    if free is None or not free.lower_bound():
        return ""
    bound = probability_text(free.lower_bound(), 4)
    return f". {free.description} With no model at all, R is at least {bound}, with 95% confidence"
