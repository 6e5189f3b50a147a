"""Estimate R without naming a model: from the data alone, and from an average of models."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np
from scipy.special import expit

from stress_strength.api.compare import Comparison, families_of
from stress_strength.api.fit import DependentFit
from stress_strength.api.model_free import model_free_answer
from stress_strength.api.pair import PairFit
from stress_strength.api.results import LEVEL, Answer, Interval
from stress_strength.api.system import SystemFit, SystemModel
from stress_strength.copulas import Independence
from stress_strength.data import arguments
from stress_strength.data.dataset import Dataset
from stress_strength.data.requirements import check_data, check_failures
from stress_strength.data.samples import known_margin, minima_of, owners, sample_of
from stress_strength.errors import FitError, FitWarning, InputError
from stress_strength.inference.averaging.average import Average, Member, fit_plausible
from stress_strength.inference.averaging.candidates import (
    Candidates,
    able_to_hold,
    copulas_to_try,
    margins_to_try,
    own_families,
)
from stress_strength.inference.averaging.headline import (
    ENOUGH_FAILURES,
    in_conflict,
    speak_for_themselves,
)
from stress_strength.inference.averaging.screening import in_words, screen
from stress_strength.inference.caveats.data import about_misfit, about_order, about_size, about_ties
from stress_strength.inference.caveats.margins import about_margins, lost_formulas
from stress_strength.inference.caveats.reliability import (
    about_pair_reach,
    about_resolution,
    about_system_reach,
)
from stress_strength.inference.solution import Solution
from stress_strength.io.memory import DataOptions, pair_data, system_data
from stress_strength.margins import Margin
from stress_strength.models.sample import Sample
from stress_strength.models.system import System
from stress_strength.numerics.quadrature import RESOLUTION
from stress_strength.numerics.streams import whole_number
from stress_strength.report.tables import Summary
from stress_strength.text.numbers import failure_text, probability_text, range_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from stress_strength.plots.fits import Drawing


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

    def __init__(
        self, members: Sequence[Member], as_fit: Callable[[Solution], DependentFit]
    ) -> None:
        # Rounding keeps models that all ended at independence in their given order.
        members = sorted(members, key=lambda member: np.round(member.aic[0], 6))
        self._average = average = Average.of(members, members[0].intervals.sample)
        self.reliability, self.failure_probability = map(float, expit(average.estimate * [1, -1]))
        self.weights = tuple(average.weights[0].tolist())
        failures = expit(-average.log_odds[0])
        self.failure_range = Interval(float(failures.min()), float(failures.max()))
        fits = []
        with warnings.catch_warnings(action="ignore", category=FitWarning):
            for known in (member.intervals for member in members):
                fits.append(as_fit(Solution(known.estimator, known.sample, known.scores.point)))
                fits[-1]._intervals = known
        self.fits = Comparison(fits, {}, by_margins=True)

    def _own_intervals(self, level: float) -> list[Interval]:
        """Each model's interval as it enters the average."""
        lower, upper = (self._average.own_bounds((1 + side * level) / 2)[0] for side in (-1, 1))
        ends = lower.clip(max=1 - RESOLUTION).tolist(), upper.clip(min=RESOLUTION).tolist()
        return list(map(Interval, *ends))

    def _bound(self, tail: float) -> float:
        # No bound claims more than the quadrature resolves.
        bound = float(self._average.bound(tail)[0])
        return min(bound, 1 - RESOLUTION) if tail < 0.5 else max(bound, RESOLUTION)


def model_name(fit: DependentFit) -> str:
    """Such as "normal / gamma / frank", for the strength, the stress and the copula."""
    names = families_of(fit)
    if "alpha_stress" in fit.parameters:
        names["stress"] += " (own shape)"
    shown = {"known-stress": 1, "unpaired": 2}.get(fit.layout, 3)
    return " / ".join(list(names.values())[:shown])


_MOST_DRAWN = 10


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
    layout : {"paired", "unpaired", "known-stress", "system"}
        What the data were.
    notes : tuple of str
        How they were read.
    warnings : tuple of str
        What the reader should know, with any conflict first. Each is issued as a `FitWarning`.
    """

    reliability: float
    failure_probability: float

    def __init__(self, averaged: Averaged, warnings: Iterable[str]) -> None:
        self.averaged, self.fits, self.weights = averaged, averaged.fits, averaged.weights
        best = self.fits[0]
        self.model_free = free = best.model_free
        self.n, self.layout, self.notes = best.n, best.layout, best.notes
        self._headline: Answer = averaged
        self.conflict = None
        if free and speak_for_themselves(free._outcomes, averaged.reliability):
            self._headline = free
        if free and in_conflict(free._outcomes, averaged.reliability):
            self.conflict = (
                f"The two answers conflict: the models' R of "
                f"{probability_text(averaged.reliability, 4)} lies outside the 95% interval from "
                f"the data alone, {range_text(free.interval(), 4)}. Probably no candidate model "
                "describes the tails; look for outliers or a mixed population."
            )
        self.basis = "models" if self._headline is averaged else "data"
        reliability, failure = self._headline.reliability, self._headline.failure_probability
        assert reliability is not None
        assert failure is not None
        self.reliability, self.failure_probability = reliability, failure
        self.warnings = tuple(dict.fromkeys(filter(None, [self.conflict, *warnings])))

    def _bound(self, tail: float) -> float:
        return self._headline._bound(tail)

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
        level, digits = float(LEVEL.check("level", level)), whole_number("digits", digits, 1, 17)
        first, table = [self.conflict] if self.conflict else [], self._answers(level, digits)
        lines = [*first, f"{self._in_words(level, digits)}.", *self.fits[0]._data.account]
        warned = [f"Warning: {text}" for text in self.warnings if text != self.conflict]
        return Summary([*lines, *self._reasons(level, digits)], table.header, table.rows, warned)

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

        pictures = self.fits[0]._pictures(labels)
        drawings = [*pictures.of_reliability(), self._drawing(0.95, 4), *pictures.of_probability()]
        return grid_figure(drawings)

    def _in_words(self, level: float = 0.95, digits: int = 4) -> str:
        source = "the data alone" if self.basis == "data" else "the models"
        return f"{super()._in_words(level, digits)}, from {source}"

    def _labelled(self) -> dict[str, Answer]:
        free = {"From the data alone": self.model_free} if self.model_free else {}
        return {**free, "From the models": self.averaged}

    def _answers(self, level: float, digits: int = 4) -> Summary:
        rows = [
            [
                label,
                "-" if each.reliability is None else probability_text(each.reliability, digits),
                range_text(each.interval(level), digits),
                probability_text(each.lower_bound(level), digits),
            ]
            for label, each in self._labelled().items()
        ]
        percent = f"{100 * level:.10g}%"
        return Summary([], ["", "R", f"{percent} interval", f"{percent} lower bound"], rows)

    def _ranked(self, level: float) -> list[tuple[DependentFit, float, Interval]]:
        return list(zip(self.fits, self.weights, self.averaged._own_intervals(level), strict=True))

    def _models(self, level: float, most: int | None = None) -> Summary:
        rows = [
            [
                model_name(fit),
                f"{weight:.1%}",
                probability_text(fit.reliability, 4),
                range_text(ends, 4),
            ]
            for fit, weight, ends in self._ranked(level)[:most]
        ]
        parts = {"known-stress": "strength", "unpaired": "strength / stress"}
        model = parts.get(self.layout, "strength / stress / copula")
        return Summary([], [model, "weight", "R", f"{100 * level:.10g}% interval"], rows)

    def _reasons(self, level: float, digits: int = 4) -> Iterator[str]:
        """What each answer rests on, and why the headline is the one that it is."""
        free, rare = self.model_free, "failures" if self.reliability >= 0.5 else "successes"
        if free is None:
            yield "Censoring hides every outcome, so there is no answer from the data alone."
        else:
            yield free.description
        if self.basis == "data":
            assert free is not None
            enough = f"enough {rare} to speak for themselves (at least {ENOUGH_FAILURES})"
            shown = enough if free._outcomes.rarer > ENOUGH_FAILURES - 1e-9 else None
            shown = shown or f"more {rare} than the models can account for"
            yield f"The headline is from the data alone, because they show {shown}."
            return
        why = "the data alone give no estimate"
        if free and free.reliability is not None:
            why = f"the data show too few {rare} to speak for themselves"
            counting = ", counted on the smaller sample" * (self.layout == "unpaired")
            why += f" (fewer than {ENOUGH_FAILURES}{counting})"
        yield (
            f"The headline is from the models, because {why}. So R rests on tails that the sample "
            "has not seen, and can be wrong beyond its interval if no candidate has the true ones."
        )
        yield self._disagreement()
        if free:
            bound = probability_text(free.lower_bound(level), digits)
            confidence = f"{100 * level:.10g}% confidence"
            yield f"With no model at all, R is at least {bound}, with {confidence}."

    def _disagreement(self) -> str:
        least, most = (failure_text(end, 2) for end in self.averaged.failure_range)
        if len(self.fits) == 1:
            return f"Only one candidate model is plausible, and its 1 - R is {least}."
        return f"Under the {len(self.fits)} plausible models, 1 - R runs from {least} to {most}."

    def _drawing(self, level: float, most: int = _MOST_DRAWN) -> "Drawing":
        from stress_strength.plots.fits import Drawing
        from stress_strength.plots.reliability import Estimate, draw_estimates

        estimates = []
        for label, answer in self._labelled().items():
            (lower, upper), value = answer.interval(level), answer.failure_probability
            value = float("nan") if value is None else value
            estimates.append(Estimate(label, value, 1 - upper, 1 - lower, overall=True))
        for fit, weight, (lower, upper) in self._ranked(level)[:most]:
            label = f"{model_name(fit)}, {weight:.0%}"
            estimates.append(Estimate(label, fit.failure_probability, 1 - upper, 1 - lower))
        which = "each plausible model" if len(self.fits) <= most else f"the {most} best models"
        caption = (
            f"The probability of failure and its {100 * level:.10g}% interval, in the two answers "
            f"and under {which}, with their weights"
        )
        draw = partial(draw_estimates, estimates=estimates)
        return Drawing(caption, draw, 0.8 + 0.3 * len(estimates))

    def __repr__(self) -> str:
        return repr(self.summary())

    def _repr_html_(self) -> str:
        return self.summary()._repr_html_()


Families = Iterable[Any] | None


def analyse(
    strength: Any = None,
    stress: Any = None,
    *,
    data: Any = None,
    unpaired: bool = False,
    known_stress: Any = None,
    column: str | None = None,
    s: int | None = None,
    k: int | None = None,
    x1: Any = None,
    x2: Any = None,
    z: Any = None,
    system: Any = None,
    minima_only: bool = False,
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
    strength, stress, data, unpaired, known_stress, column, **options
        The data, as `PairModel.fit` takes them. A table may also hold systems.
    s, k : int, optional
        For systems: how many components must hold, and of how many. By default `k` is the
        systems' common size.
    x1, x2, z, system, minima_only
        Systems, as `SystemModel.fit` takes them.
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
    known = None if known_stress is None else known_margin(known_stress)
    elements = {"x1": x1, "x2": x2, "z": z, "system": system}
    if s is None:
        if k is not None or minima_only or any(v is not None for v in elements.values()):
            raise InputError("for systems, say how many components must hold, with s=")
        how: dict[str, Any] = {"unpaired": unpaired, "known_stress": known is not None}
        dataset = pair_data(
            strength, stress, data=data, column=column, any_layout=True, **how, **options
        )
        if dataset.layout == "system":
            raise InputError(
                "the data are systems, so say how many components must hold (--s, or s=)"
            )
        s_of_k = None
    else:
        if data is None and arguments.is_table(strength):
            data, strength = strength, None
        if unpaired or any(given is not None for given in (strength, known, column)):
            raise InputError("s is for systems: give x1 and x2, or z, with stress; or a table")
        dataset = system_data(data, elements | {"stress": stress}, **options)
        dataset = minima_of(dataset) if minima_only else dataset
        s_of_k = s, SystemModel(s, k)._k(np.bincount(owners(dataset)))
    if known is not None and stress_margins is not None:
        raise InputError("a known_stress is not fitted, so leave out stress_margins")

    own_margins, own_copulas = own_families(families)
    tried = partial(margins_to_try, own_margins, margins=margins)
    able = partial(able_to_hold, dataset)
    strengths, said = able(tried(strength_margins=strength_margins), of_stress=False)
    stresses, also_said = able(tried(stress_margins=stress_margins), of_stress=True)
    joining = copulas_to_try(own_copulas, copulas)
    if dataset.layout in ("unpaired", "known-stress") and copulas and joining != [Independence]:
        said.append("Only pairs can show dependence, so the copulas were not used.")

    sample = sample_of(dataset)
    try:
        simplest = (min(each, key=lambda f: len(f.parameters)) for each in (strengths, stresses))
        check_data(dataset, next(simplest), next(simplest), "mle")
        loads = stresses if known is None else [known]
        candidates = Candidates.of(sample, strengths, loads, joining, s_of_k, copulas is None)
        members, failures = _members(candidates, dataset, sample)
    except (InputError, FitError) as error:
        raise type(error)(f"{error}{_still_known(dataset, sample, known, s_of_k)}") from None

    def as_fit(solution: Solution) -> DependentFit:
        if s_of_k:
            return SystemFit(solution, dataset, *s_of_k)
        joint = sample.is_paired and solution.estimator.steps is None
        return PairFit(solution, "joint" if joint else "mle", dataset)

    averaged = Averaged(members, as_fit)
    said = [*dataset.warnings, *said, *also_said, *failures, *_about_the_best(averaged)]
    result = Assessment(averaged, said)
    for text in result.warnings:
        warnings.warn(text, FitWarning, stacklevel=2)
    return result


def _members(
    candidates: Candidates, data: Dataset, sample: Sample
) -> tuple[list[Member], list[str]]:
    """The plausible models, and a warning about those whose fit failed."""
    if any(data.censored.values()):
        models = (choice(Independence) for choice in candidates.choices)
        check_failures(data, min(models, key=lambda model: len(model.estimated)))
    screened, failed = screen(candidates, sample)
    members = []
    for member in fit_plausible(screened, sample):
        estimator, point = member.intervals.estimator, member.intervals.scores.point
        if np.isinf(member.aic[0]) or lost_formulas(estimator, sample, point):
            failed.append(in_words(estimator.model))
        else:
            members.append(member)
    if not members:
        raise FitError("no candidate model could be fitted. Look for outliers and mixed units")
    named = "; ".join(failed[:4]) + f"; and {len(failed) - 4} more" * (len(failed) > 4)
    return members, [f"These have no fit, and are left out of the average: {named}."] * bool(failed)


def _still_known(
    data: Dataset, sample: Sample, known: Margin | None, s_of_k: tuple[int, int] | None
) -> str:
    """A proof test in which every unit held can fit no model, and yet bounds R."""
    free = model_free_answer(data, sample, known, s_of_k) if any(data.censored.values()) else None
    if free is None or not free.lower_bound():
        return ""
    bound = probability_text(free.lower_bound(), 4)
    return f". {free.description} With no model at all, R is at least {bound}, with 95% confidence"


def _about_the_best(averaged: Averaged) -> Iterator[str]:
    """Of a fit's warnings, those that another choice of model would not mend."""
    best = averaged.fits[0]
    data, fitted = best._data, best.distribution
    yield from about_size(data)
    yield from about_order(data)
    yield from about_ties(data, "mle")
    yield from about_misfit(data, best._solution)
    yield from about_margins(*best._solution)
    yield from about_resolution(averaged.reliability)
    if isinstance(fitted, System):
        yield from about_system_reach(data, fitted, best.reliability)
    elif any(data.censored.values()):
        yield from about_pair_reach(data, fitted)
