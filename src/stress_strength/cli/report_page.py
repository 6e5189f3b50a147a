"""What the report's page says of an analysis, in the order in which a reviewer needs it."""

from collections.abc import Iterator
from math import isnan
from typing import TYPE_CHECKING

from stress_strength.api import Assessment
from stress_strength.api.analyse import model_name
from stress_strength.cli import remarks, text_output
from stress_strength.cli.page import Chapter, Page, address, data_settings, drawn
from stress_strength.cli.results import Analysis, Result
from stress_strength.text.escaping import terminal_text

if TYPE_CHECKING:
    from stress_strength.plots.pictures import Pictures

_PROBABILITY_PLOTS = (
    "On this paper the fitted distribution is a straight line. It fits if it stays within the "
    "band for most of its length; the band is a pointwise 95% interval that takes the values as "
    "independent. The limits of any censored values are marked along the foot."
)
_OWN_INTERVALS = "Each model's interval is the one that enters the average, and assumes that model."
_TAILS = "R depends most on the lower tail of the strength and the upper tail of the stress."


def page_of(analysis: Analysis) -> Page:
    """The answer and the interference come first, then the evidence, and last the settings."""
    first, assessment = analysis.results[0], analysis.assessment
    figures = drawn(_pictures(analysis, first).of_reliability())
    headline, explanation = text_output.headline(analysis), text_output.explanation(analysis)
    sections = [Chapter("Strength against stress", figures=figures[1:])] if figures[1:] else []
    if assessment:
        sections += _of_assessment(analysis, assessment)
        explanation += assessment._reasons(analysis.uncertainty.level)
    else:
        sections += _of_fits(analysis)
    source, alert = terminal_text(analysis.source), assessment.conflict if assessment else None
    return Page(
        source,
        f"The reliability is {headline}." if first.copula else headline,
        Chapter("", explanation, figures[:1]),
        [terminal_text(text) for text in remarks.all_warnings(analysis) if text != alert],
        sections,
        data_settings(source, analysis.sample, analysis.uncertainty.level),
        remarks.method_notes(analysis),
        alert,
    )


def _of_assessment(analysis: Analysis, assessment: Assessment) -> Iterator[Chapter]:
    best, level = analysis.results[0], analysis.uncertainty.level
    pictures = _pictures(analysis, best)
    yield Chapter(
        "Probability plots",
        [
            "These plots, like the interference plot, show the model with the most weight: "
            f"{model_name(assessment.fits[0])}. {_TAILS}",
            _PROBABILITY_PLOTS,
        ],
        drawn(pictures.of_probability()),
    )
    yield Chapter("The two answers", tables=[assessment._answers(level)])
    yield Chapter(
        "R under each plausible model",
        [assessment._disagreement(), _OWN_INTERVALS],
        drawn([assessment._drawing(level)]),
        [assessment._models(level)],
    )
    yield _of_estimates(analysis, best, "The model with the most weight")


def _of_fits(analysis: Analysis) -> Iterator[Chapter]:
    for result in analysis.detailed:
        which = f": {result.name}" * (len(analysis.results) > 1)
        figures = drawn(_pictures(analysis, result).of_probability())
        guide = [_PROBABILITY_PLOTS, *[_TAILS] * bool(result.copula)]
        yield Chapter(f"Probability plots{which}", guide * (result is analysis.results[0]), figures)
        yield _of_estimates(analysis, result, f"The fitted model{which}")
    if len(analysis.results) > 1:
        yield Chapter("All the fits", tables=[text_output.overview(analysis)])


def _of_estimates(analysis: Analysis, result: Result, title: str) -> Chapter:
    figures = drawn(_pictures(analysis, result).of_densities())
    if result.bootstrap:
        kind, level = result.bounds["bootstrap"].kind, analysis.uncertainty.level
        for name in ["reliability"] if result.copula else result.estimates:
            if not isnan(result.estimates[name]):
                figure = result.bootstrap.plot(name, kind, level)
                figures.append((f"Bootstrap distribution of {name}", address(figure)))
    estimates, tests = text_output.estimates(analysis, result), text_output.tests(result)
    return Chapter(title, estimates.lines, figures, [estimates, *filter(None, [tests])])


def _pictures(analysis: Analysis, result: Result) -> "Pictures":
    names = {part: terminal_text(name) for part, name in analysis.sample.names.items()}
    return result.fit._pictures(
        [names.get(part, "the weaker element") for part in result.fit._data.variables]
    )
