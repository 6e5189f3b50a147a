"""An analysis in sentences and tables, for the terminal and the page alike."""

import textwrap
from math import isnan

from stress_strength.api import Assessment, Interval, MarginFit, PairFit, SystemFit
from stress_strength.cli.remarks import method_notes
from stress_strength.cli.results import Analysis, Result
from stress_strength.data.dataset import Dataset
from stress_strength.report.tables import Summary
from stress_strength.text.escaping import quoted, terminal_text
from stress_strength.text.numbers import failure_text, number_text, probability_text
from stress_strength.text.sentences import with_article

_DIGITS = 4
_LINE_WIDTH = 100
_MOST_LISTED = 5


def plain_text(analysis: Analysis) -> str:
    parts = [headline(analysis) + "\n" + _wrapped(explanation(analysis))]
    if analysis.assessment:
        return _with_both_answers(parts[0], analysis.assessment, analysis.uncertainty.level)
    if len(analysis.results) > 1:
        parts.append(repr(overview(analysis)))
    for result in analysis.detailed:
        parts.append(repr(estimates(analysis, result)))
        if tested := tests(result):
            parts.append(repr(tested))
    if notes := method_notes(analysis):
        parts.append(_wrapped(notes))
    return "\n\n".join(parts)


def _with_both_answers(opening: str, assessment: Assessment, level: float) -> str:
    count = len(assessment.fits)
    listed = f"The {_MOST_LISTED} best of the {count}" if count > _MOST_LISTED else "The"
    parts = [
        _wrapped([assessment.conflict or ""]),
        opening,
        repr(assessment._answers(level)),
        _wrapped(list(assessment._reasons(level))),
        f"{listed} plausible model{'s' * (count > 1)}:",
        repr(assessment._models(level, _MOST_LISTED)),
    ]
    return "\n\n".join(filter(None, parts))


def headline(analysis: Analysis) -> str:
    if analysis.assessment:
        return analysis.assessment._in_words(analysis.uncertainty.level, _DIGITS)
    result = analysis.results[0]
    if isinstance(result.fit, MarginFit):
        column = _column(analysis, "column")
        return f"{with_article(result.margins['column'], 'A')} distribution for {column}"
    line = f"R = {_text('reliability', result.estimates['reliability'])}"
    if result.recommended is None:
        return f"{line}, with no interval: add --bootstrap 1000"
    ends = result.bounds[result.recommended].intervals["reliability"]
    if any(map(isnan, ends)):
        return f"{line}, with no interval: see the warnings"
    return f"{line}, {_percent(analysis)} interval {_range('reliability', ends)}"


def explanation(analysis: Analysis) -> list[str]:
    """What R means here, and which fit the headline is from."""
    result = analysis.results[0]
    fit, source = result.fit, terminal_text(analysis.source)
    if isinstance(fit, MarginFit):
        return [f"It was fitted to {fit.n:,} values from {source}.", *analysis.sample.account]
    sample = analysis.sample
    if isinstance(fit, SystemFit):
        event = f"at least {fit.s} of a system's {fit.k} components withstand its stress"
        used = "each component's weaker element" if fit.minima_only else "both elements"
        data = f"{fit.n:,} systems in {source}, using {used}"
    else:
        assert isinstance(fit, PairFit)
        named = {
            part: part if name.casefold() == part else f"{part} ({_column(analysis, part)})"
            for part, name in sample.names.items()
        }
        stress = f"the {named['stress']}" if "stress" in named else fit._known_stress()
        event, data = f"the {named['strength']} exceeds {stress}", f"{_units(sample)} in {source}"
    sentences = [f"R is the probability that {event}, estimated from {data}."]
    lower = result.bounds[result.recommended].lower_bound if result.recommended else None
    assessment, failure_probability = analysis.assessment, result.failure_probability
    if assessment:
        lower = assessment.lower_bound(analysis.uncertainty.level)
        failure_probability = assessment.failure_probability
    if lower is not None and not isnan(lower):
        bound = _text("reliability", lower)
        sentences.append(f"With {_percent(analysis)} confidence, R is at least {bound}.")
    assert failure_probability is not None
    failure = failure_text(failure_probability, 3)
    sentences.append(f"The probability of failure, 1 - R, is {failure}.")
    if assessment:
        return sentences + sample.account
    if analysis.ranked_by:
        what, criterion = "model" if analysis.by_margins else "copula", analysis.ranked_by.upper()
        sentences.append(f"This is under {result.name}, the {what} with the lowest {criterion}.")
    elif len(analysis.results) > 1:
        sentences.append(f"This is the fit by {result.name}.")
    if free := fit.model_free:
        found = free._in_words(analysis.uncertainty.level, _DIGITS)
        sentences.append(f"From the data alone: {found}. {free.description}")
    return sentences + sample.account


def _units(sample: Dataset) -> str:
    sizes = sample.sizes
    if sample.layout == "unpaired":
        return f"{sizes['strength']:,} strengths and {sizes['stress']:,} unpaired stresses"
    return f"{sample.n:,} {'pairs' if sample.layout == 'paired' else 'strengths'}"


def overview(analysis: Analysis) -> Summary:
    """A row for each fit."""
    rows, of_copulas = [], [result.of_the_copula for result in analysis.results]
    for result, parameters in zip(analysis.results, of_copulas, strict=True):
        row = {"copula" if analysis.ranked_by else "method": result.name}
        if analysis.by_margins:
            row = result.margins | {"copula": str(result.copula)}
        if "reliability" in result.estimates:
            row["R"] = _text("reliability", result.estimates["reliability"])
            bounds = result.bounds.get(result.recommended or "")
            ends = bounds.intervals["reliability"] if bounds else None
            row[f"{_percent(analysis)} interval"] = _range("reliability", ends)
            for name in dict.fromkeys(["theta", *(key for own in of_copulas for key in own)]):
                row[name] = _text(name, parameters[name]) if name in parameters else "-"
        row |= {name: f"{score:.2f}" for name, score in _scores(result).items()}
        if "copula" in result.tests:
            row["copula's p-value"] = f"{result.tests['copula'].p_value:.3g}"
        rows.append(row)
    return Summary([], list(rows[0]), [list(row.values()) for row in rows])


def estimates(analysis: Analysis, result: Result) -> Summary:
    """The model in words, and a row for each quantity."""
    header = ["", "estimate", *(f"{_percent(analysis)} {source}" for source in result.bounds)]
    fixed = result.fit.fixed
    rows = [
        [
            "R" if name == "reliability" else name,
            _text(name, estimate),
            *(
                "fixed" if name in fixed else _range(name, bounds.intervals.get(name))
                for bounds in result.bounds.values()
            ),
        ]
        for name, estimate in result.shown.items()
    ]
    scores = ", ".join(f"{name} = {score:.2f}" for name, score in _scores(result).items())
    held = ", ".join(f"{name} = {value:g}" for name, value in fixed.items())
    unmarked = [f"These are fixed: {held}."] if fixed and not result.bounds else []
    return Summary([_model(result), *unmarked, f"{scores}."], header, rows)


def tests(result: Result) -> Summary | None:
    rows = [
        [_test_title(name), number_text(test.statistic, _DIGITS), number_text(test.p_value, 3)]
        for name, test in result.tests.items()
    ]
    return Summary([], ["test", "statistic", "p-value"], rows) if rows else None


def _model(result: Result) -> str:
    margins, method = result.margins, f"Fit by {result.fit.method}"
    if result.copula is None:
        return f"{method}."
    if result.fit.layout == "known-stress":
        return f"{method}: {margins['strength']} strength, independent of the known stress."
    tied = " on the elements' survival functions" * isinstance(result.fit, SystemFit)
    shared = " with the same shape" * bool(result.fit._model.tied)
    return (
        f"{method}: {margins['strength']} strength, {margins['stress']} stress{shared}, "
        f"{result.copula} copula{tied}."
    )


def _scores(result: Result) -> dict[str, float]:
    return {"log L": result.fit.loglik, "AIC": result.fit.aic, "BIC": result.fit.bic}


def _test_title(name: str) -> str:
    titles = {
        "ks": "margin (Kolmogorov-Smirnov)",
        "copula": "copula (Cramer-von Mises)",
        "common_shape": "one shape for all (likelihood ratio)",
    }
    return titles.get(name) or f"{titles['ks']} of {name.removeprefix('ks.')}"


def _column(analysis: Analysis, part: str) -> str:
    return quoted(analysis.sample.names[part], most=60)


def _percent(analysis: Analysis) -> str:
    return f"{100 * analysis.uncertainty.level:.10g}%"


def _text(quantity: str, value: float) -> str:
    return (probability_text if quantity == "reliability" else number_text)(value, _DIGITS)


def _range(quantity: str, ends: Interval | None) -> str:
    if ends is None or any(map(isnan, ends)):
        return "-"
    return f"{_text(quantity, ends.lower)} to {_text(quantity, ends.upper)}"


def _wrapped(sentences: list[str]) -> str:
    wrapper = textwrap.TextWrapper(_LINE_WIDTH, break_long_words=False, break_on_hyphens=False)
    return "\n".join(map(wrapper.fill, sentences))
