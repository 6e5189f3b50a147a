"""The report's one page, in the order in which a reviewer needs it. This loads Matplotlib."""

import re
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from functools import partial
from importlib.metadata import version
from math import isnan, nan
from typing import NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined

from stress_strength.plots.fits import Drawing, bootstrap_drawing
from stress_strength.plots.pictures import Pictures
from stress_strength.plots.reliability import Estimate, draw_estimates
from stress_strength.report import text
from stress_strength.report.findings import Findings, FitFindings
from stress_strength.report.posterior import posterior_summary
from stress_strength.report.requirement import verdict
from stress_strength.report.tables import Table
from stress_strength.text.escaping import terminal_text
from stress_strength.text.sentences import percent

_PROBABILITY_PLOTS = (
    "On this paper the fitted distribution is a straight line. It fits if it stays within the "
    "band for most of its length; the band is a pointwise 95% interval that takes the values as "
    "independent. The limits of any censored values are marked along the foot."
)
_OWN_INTERVALS = "Each model's interval is the one that enters the average, and assumes that model."
_TAILS = "R depends most on the lower tail of the strength and the upper tail of the stress."
# A browser would break such a number at its minus sign.
_WITH_EXPONENT = re.compile(r"(\d[\d.]*e-\d+)")
_PARTS = {"column": "Values", "x1": "First element", "x2": "Second element", "z": "Weaker element"}
_MOST_DRAWN = 10


class Chapter(NamedTuple):
    title: str
    paragraphs: Sequence[str] = ()
    figures: Sequence[Drawing] = ()
    tables: Sequence[Table] = ()


class Page(NamedTuple):
    """All before `sections` is on the first printed page, which is the one to sign.

    `alert` stands before the verdict. `leading` are the verdict, if there is one, and the bounds.
    `record` says which data, program and command gave the result, and when.
    """

    title: str
    alert: str | None
    met: bool | None
    leading: Sequence[str]
    opening: Chapter
    warnings: Sequence[str]
    record: dict[str, str]
    sections: Sequence[Chapter]
    settings: dict[str, str]
    notes: Sequence[str]

    @property
    def figures(self) -> list[Drawing]:
        return [each for chapter in (self.opening, *self.sections) for each in chapter.figures]

    @property
    def tables(self) -> list[Table]:
        return [each for chapter in self.sections for each in chapter.tables]


def render(template: str, **values: object) -> str:
    """A page from one of this package's templates. Every value is escaped."""
    templates = Environment(
        loader=PackageLoader("stress_strength.report", "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters["split_at_numbers"] = _WITH_EXPONENT.split
    return templates.get_template(template).render(**values, version=version("stress-strength"))


def page_of(findings: Findings) -> Page:
    """What is to be signed comes first, then the evidence, and last the settings."""
    if findings.fits and findings.fits[0].pictures:
        pictures = _pictures(findings, findings.fits[0])
        figures = list(pictures.of_reliability()) or list(pictures.of_probability())
    else:
        figures = [_bounds_drawing(findings)] if findings.problem.has_reliability else []
    sections = [Chapter("Strength against stress", figures=figures[1:])] if figures[1:] else []
    sections += _of_answers(findings) if findings.basis else _of_fits(findings)
    alert, requirement = findings.conflict, findings.requirement
    leading, paragraphs = text.bound_in_words(findings), list(_what_it_rests_on(findings))
    if requirement is not None:
        leading.insert(0, verdict(requirement))
        paragraphs.append(" ".join(requirement.notes))
    source = findings.source or "the data"
    return Page(
        terminal_text(findings.asked.title or f"Stress-strength analysis of {source}"),
        alert,
        None if requirement is None else requirement.met,
        leading,
        Chapter("", paragraphs, figures[:1]),
        [terminal_text(each) for each in findings.all_warnings() if each != alert],
        _record(findings),
        sections,
        _settings(findings),
        [*findings.problem.read.account, *text.method_notes(findings)],
    )


def _what_it_rests_on(findings: Findings) -> Iterator[str]:
    headline, explanation = text.headline(findings), text.explanation(findings)
    if not findings.problem.has_reliability:
        yield " ".join(
            [f"{headline}.", *explanation, "Its bounds hold only if that is the true family."]
        )
        if findings.fits[0].pictures:
            yield _PROBABILITY_PLOTS
        return
    yield " ".join([f"The reliability is {headline}.", *explanation])
    if findings.basis:
        yield " ".join(findings.reasons)
    else:
        model = f"{findings.fits[0].model_in_words} The bound holds only if this model is right."
        yield " ".join([model, *text.from_the_data_alone(findings)])


def _record(findings: Findings) -> dict[str, str]:
    record = {
        "Date": f"{datetime.now(UTC):%Y-%m-%d %H:%M} UTC",
        "Program": f"stress-strength {version('stress-strength')}",
    }
    for name, checksum in findings.problem.read.checksums.items():
        record[f"SHA-256 of {'standard input' if name == '-' else name}"] = checksum
    if findings.command:
        record["Command"] = findings.command
    return {terminal_text(name): terminal_text(value) for name, value in record.items()}


def _bounds_drawing(findings: Findings) -> Drawing:
    """For a result with no fitted distribution: how high 1 − R may be, against the requirement."""
    level, required = findings.asked.level, findings.asked.require
    rows = [
        (f"From {text.ANSWERS[basis]}", each.failure_probability, each.lower_bound)
        for basis, each in findings.answers.items()
    ]
    if findings.fits:
        failure = findings.fits[0].failure_probability
        rows.insert(0, ("Under the known shape", failure, findings.lower_bound or 0.0))
    estimates = [
        Estimate(label, nan if value is None else value, 0.0, 1 - bound, overall=True)
        for label, value, bound in rows
    ]
    draw = partial(draw_estimates, estimates=estimates, allowed=required and 1 - required)
    caption = f"The probability of failure, up to its one-sided {percent(level)} bound"
    return Drawing(caption, draw, 1.2 + 0.3 * len(estimates))


def _of_answers(findings: Findings) -> Iterator[Chapter]:
    title = "The two answers" if len(findings.answers) == 2 else "The answer"
    answers = Chapter(title, tables=[text.answers_table(findings)])
    if not findings.fits:
        yield answers
        return
    best = findings.fits[0]
    yield Chapter(
        "Probability plots",
        [
            "These plots, like the interference plot, show the model with the most weight: "
            f"{best.name}. {_TAILS}",
            _PROBABILITY_PLOTS,
        ],
        list(_pictures(findings, best).of_probability()),
    )
    yield answers
    yield Chapter(
        "R under each plausible model",
        [findings.answers["models"].description, _OWN_INTERVALS],
        [models_drawing(findings)],
        [text.models_table(findings)],
    )
    yield _of_estimates(findings, best, "The model with the most weight")


def models_drawing(findings: Findings, most: int = _MOST_DRAWN) -> Drawing:
    """1 − R in each answer, and under the best models."""
    estimates = []
    for basis, answer in findings.answers.items():
        (lower, upper), label = answer.interval, f"From {text.ANSWERS[basis]}"
        value = nan if answer.failure_probability is None else answer.failure_probability
        estimates.append(Estimate(label, value, 1 - upper, 1 - lower, overall=True))
    for model in findings.models[:most]:
        (lower, upper), label = model.interval, f"{model.name}, {model.weight:.0%}"
        estimates.append(Estimate(label, model.failure_probability, 1 - upper, 1 - lower))
    which = "each plausible model" if len(findings.models) <= most else f"the {most} best models"
    caption = (
        f"The probability of failure and its {percent(findings.asked.level)} interval, in the two "
        f"answers and under {which}, with their weights"
    )
    draw = partial(draw_estimates, estimates=estimates)
    return Drawing(caption, draw, 0.8 + 0.3 * len(estimates))


def _of_fits(findings: Findings) -> Iterator[Chapter]:
    guide = [_PROBABILITY_PLOTS]
    if findings.problem.has_reliability:
        guide.append(_TAILS)
    for fit in findings.detailed:
        which = f": {fit.name}" if len(findings.fits) > 1 else ""
        # The plot of one variable's first fit has opened the page.
        if fit.pictures and (findings.problem.has_reliability or fit is not findings.fits[0]):
            figures = list(_pictures(findings, fit).of_probability())
            yield Chapter(f"Probability plots{which}", guide, figures)
        yield _of_estimates(findings, fit, f"The fitted model{which}")
        guide = []
    if posterior := findings.fits[0].posterior:
        summary = posterior_summary(findings.fits[0], findings.asked)
        paragraphs = [*summary.lines, " ".join(summary.notes)]
        yield Chapter("The posterior", paragraphs, posterior.drawings(), [summary.table])
    if len(findings.fits) > 1:
        yield Chapter("All the fits", tables=[text.overview(findings)])


def _of_estimates(findings: Findings, fit: FitFindings, title: str) -> Chapter:
    figures = list(_pictures(findings, fit).of_densities()) if fit.pictures else []
    if fit.draws:
        for name in ["reliability"] if fit.copula else fit.estimates:
            if not isnan(estimate := fit.estimates[name]):
                ends = fit.bounds["bootstrap"].intervals[name]
                figures.append(bootstrap_drawing(fit.draws[name], estimate, ends, name))
    estimates = text.estimates(findings, fit)
    tests = [text.tests_table(fit)] if fit.tests else []
    return Chapter(title, estimates.lines, figures, [estimates.table, *tests])


def _pictures(findings: Findings, fit: FitFindings) -> Pictures:
    names, parts = findings.problem.read.names, findings.problem.data.variables
    component = "the weaker element" if len(names) == 3 else next(iter(names.values()))
    assert fit.pictures
    return fit.pictures([terminal_text(names.get(part, component)) for part in parts])


def _settings(findings: Findings) -> dict[str, str]:
    """The file, its columns and the confidence."""
    data, settings = findings.problem.read, {"File": findings.source}
    for part, variable in data.variables.items():
        censored = f", {variable.censored:,} of them censored" if variable.censored else ""
        settings[_PARTS.get(part, part.capitalize())] = (
            f"{variable.name} ({data.sizes[part]:,} values{censored})"
        )
    for option, column in data.auxiliary.items():
        settings[option.strip("-").replace("_", " ").replace("-", " ").capitalize()] = column
    settings["Columns not used"] = ", ".join(data.unused_columns) or None
    settings["Confidence"] = percent(findings.asked.level)
    return {name: terminal_text(value) for name, value in settings.items() if value is not None}
