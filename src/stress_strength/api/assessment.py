"""What `analyse` returns: two answers, and the one of them that is the headline."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

from stress_strength.api.answer import Answer
from stress_strength.api.averaged import Averaged, model_name
from stress_strength.api.bounds import LEVEL, Interval
from stress_strength.api.dependent import DependentFit
from stress_strength.api.summary import Summary, failure_text, probability_text, range_text
from stress_strength.model_free.headline import ENOUGH_FAILURES, in_conflict, speak_for_themselves
from stress_strength.numerics.streams import whole_number

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from stress_strength.plots.fits import Drawing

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
