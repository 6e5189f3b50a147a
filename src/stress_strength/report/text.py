"""A result in sentences and tables, for the terminal and the page alike."""

import textwrap
from collections.abc import Iterable
from math import isnan, nan

from stress_strength.inference.intervals.bootstrap import resampled
from stress_strength.inference.intervals.kinds import as_default
from stress_strength.report.findings import AnswerFindings, Ends, Findings, FitFindings
from stress_strength.report.posterior import posterior_summary
from stress_strength.report.requirement import at_least, verdict
from stress_strength.report.tables import Summary, Table
from stress_strength.text.escaping import quoted, terminal_text
from stress_strength.text.numbers import (
    DOWN,
    failure_text,
    number_text,
    probability_text,
    range_text,
)
from stress_strength.text.options import option
from stress_strength.text.sentences import percent, with_article

_DIGITS, _LOAD_DIGITS = 4, 6
BASES = {"a_basis": ("A-basis", 0.99), "b_basis": ("B-basis", 0.9)}
_LINE_WIDTH = 100
_SCORES = {"loglik": "log L", "aic": "AIC", "bic": "BIC"}
ANSWERS = {"data": "the data alone", "models": "the models"}


def plain_text(findings: Findings) -> str:
    """All that a command prints on standard output, with what is to be signed first."""
    title, requirement = findings.asked.title, findings.requirement
    opening = [*bound_in_words(findings), *explanation(findings)]
    parts = [terminal_text(title or ""), _wrapped([findings.conflict or ""])]
    if requirement is not None:
        parts.append(_wrapped([verdict(requirement), opening.pop(0), *requirement.notes]))
    parts.append(headline(findings) + "\n" + _wrapped(opening))
    if findings.basis:
        parts.append(_wrapped(findings.reasons))
        if len(findings.answers) > 1:
            parts.append(answers_table(findings).text())
    else:
        if len(findings.fits) > 1:
            parts.append(overview(findings).text())
        for fit in findings.detailed:
            parts.append(repr(estimates(findings, fit)))
            if fit.tests:
                parts.append(tests_table(fit).text())
        # Every method of one model has the same posterior.
        if findings.fits[0].posterior:
            parts.append(repr(posterior_summary(findings.fits[0], findings.asked)))
        parts.append(_wrapped([*from_the_data_alone(findings), *method_notes(findings)]))
    return "\n\n".join(filter(None, [*parts, _wrapped(findings.problem.read.account)]))


def answer_in_words(answer: AnswerFindings, level: float, digits: int = _DIGITS) -> str:
    interval = f"{percent(level)} interval {range_text(answer.interval, digits)}"
    if answer.reliability is None:
        return f"only bounds on R, {interval}"
    return f"R = {probability_text(answer.reliability, digits)}, {interval}"


def headline(findings: Findings, digits: int = _DIGITS) -> str:
    level = findings.asked.level
    if findings.basis:
        answer = answer_in_words(findings.answers[findings.basis], level, digits)
        return f"{answer}, from {ANSWERS[findings.basis]}"
    fit = findings.fits[0]
    if not findings.problem.has_reliability:
        family = with_article(fit.margins["column"], "A")
        return f"{family} distribution for {_column(findings, 'column')}"
    line = f"R = {_text('reliability', fit.estimates['reliability'])}"
    if fit.recommended is None:
        return f"{line}, with no interval: add {option('bootstrap', 1000)}"
    ends = fit.bounds[fit.recommended].intervals["reliability"]
    if any(map(isnan, ends)):
        return f"{line}, with no interval: see the warnings"
    return f"{line}, {percent(level)} interval {_range('reliability', ends)}"


def bound_in_words(findings: Findings) -> list[str]:
    """The lower bound for R or, for one variable, its basis values."""
    level = findings.asked.level
    if findings.problem.has_reliability:
        bound = findings.lower_bound
        return [] if bound is None else [at_least(bound, level, findings.requirement)]
    found = findings.fits[0].basis_values
    return [
        f"With {percent(level)} confidence, {percent(content)} of the population exceeds "
        f"{number_text(found[key], _LOAD_DIGITS, DOWN)} (the {name})."
        for key, (name, content) in BASES.items()
        if not isnan(found.get(key, nan))
    ]


def explanation(findings: Findings) -> list[str]:
    """What R means here, and which fit the headline is from."""
    problem, source = findings.problem, terminal_text(findings.source or "the data")
    if not problem.has_reliability:
        return [f"It was fitted to {problem.data.n:,} values from {source}."]
    meaning = f"R is the probability that {_event(findings)}."
    units = _units(findings, source)
    estimated = f"It is for one application of the stress, and is estimated from {units}."
    sentences = [meaning, estimated]
    of_headline = findings.answers[findings.basis] if findings.basis else findings.fits[0]
    # Where no unit failed and nothing is extrapolated, 0 is a count and no estimate to quote.
    is_counted = findings.basis == "data" or not (findings.basis or findings.fits[0].pictures)
    if (failure := of_headline.failure_probability) is not None and (failure or not is_counted):
        sentences.append(f"The probability of failure, 1 - R, is {failure_text(failure, 3)}.")
    if findings.basis:
        return sentences
    sentences += _which_fit(findings)
    if findings.fits[0].cautious:
        sentences.append(
            "With data of this kind, the lower bound held more often in simulations than its "
            "level says, so it may be lower than it need be."
        )
    return sentences


def from_the_data_alone(findings: Findings) -> list[str]:
    """The answer that uses no model, beside that of a named one."""
    if free := findings.answers.get("data"):
        found = answer_in_words(free, findings.asked.level)
        return [f"From the data alone: {found}. {free.description}"]
    return []


def _which_fit(findings: Findings) -> list[str]:
    name = findings.fits[0].name
    if findings.ranked_by:
        what = "model" if findings.by_margins else "copula"
        return [f"This is under {name}, the {what} with the lowest {findings.ranked_by.upper()}."]
    return [f"This is the fit by {name}."] if len(findings.fits) > 1 else []


def _event(findings: Findings) -> str:
    problem = findings.problem
    if problem.s_of_k:
        s, k = problem.s_of_k
        return f"at least {s} of a system's {k} components withstand its stress"

    def called(part: str) -> str:
        if part in problem.known:
            return problem.known_in_words(part)
        if problem.read.names[part].casefold() == part or problem.data.test_load is not None:
            return f"the {part}"
        return f"the {part} ({_column(findings, part)})"

    return f"{called('strength')} exceeds {called('stress')}"


def _units(findings: Findings, source: str) -> str:
    problem, data = findings.problem, findings.problem.data
    if problem.s_of_k:
        if not problem.has_copula:
            return f"{data.n:,} systems of plain components in {source}"
        used = "each component's weaker element" if problem.minima_only else "both elements"
        return f"{data.n:,} systems in {source}, using {used}"
    if data.test_load is not None:
        return f"{data.n:,} passes and fails in {source}"
    if data.layout == "unpaired":
        strengths, stresses = data.sizes.values()
        return f"{strengths:,} strengths and {stresses:,} unpaired stresses in {source}"
    units = {"paired": "pairs", "known-stress": "strengths", "known-strength": "stresses"}
    return f"{data.n:,} {units[data.layout]} in {source}"


def answers_table(findings: Findings, digits: int = _DIGITS) -> Table:
    """A row for the answer from the data alone, and one for that from the models."""
    level = percent(findings.asked.level)
    rows = [
        [
            f"From {ANSWERS[basis]}",
            "-" if each.reliability is None else probability_text(each.reliability, digits),
            range_text(each.interval, digits),
            probability_text(each.lower_bound, digits, DOWN),
        ]
        for basis, each in findings.answers.items()
    ]
    headers = ["", "R", f"{level} interval", f"{level} lower bound"]
    return Table.of_text(headers, rows, "The answers for R")


def models_table(findings: Findings) -> Table:
    """A row for each plausible model."""
    rows = [
        [
            model.name,
            f"{model.weight:.1%}",
            probability_text(model.reliability, _DIGITS),
            range_text(model.interval, _DIGITS),
        ]
        for model in findings.models
    ]
    parts = " / ".join(findings.problem.fitted_parts)
    headers = [parts, "weight", "R", f"{percent(findings.asked.level)} interval"]
    return Table.of_text(headers, rows, "R under each plausible model")


def overview(findings: Findings) -> Table:
    """A row for each fit."""
    of_copulas = dict.fromkeys(["theta", *(n for fit in findings.fits for n in fit.of_the_copula)])
    rows = []
    for fit in findings.fits:
        row = {"copula" if findings.ranked_by else "method": fit.name}
        if findings.by_margins:
            row = fit.margins | {"copula": str(fit.copula)}
        if findings.problem.has_reliability:
            row["R"] = _text("reliability", fit.estimates["reliability"])
            ends = fit.bounds[fit.recommended].intervals["reliability"] if fit.recommended else None
            row[f"{percent(findings.asked.level)} interval"] = _range("reliability", ends)
            for name in of_copulas if findings.problem.has_copula else ():
                heading = f"copula.{name}" if name in (*row, "strength", "stress") else name
                row[heading] = _text(name, fit.of_the_copula.get(name, float("nan")))
        row |= {_SCORES[name]: f"{score:.2f}" for name, score in fit.scores.items()}
        if any("copula" in each.tests for each in findings.fits):
            test = fit.tests.get("copula")
            row["copula's p-value"] = f"{test.p_value:.3g}" if test else "-"
        rows.append(row)
    return Table.of_text(list(rows[0]), [list(row.values()) for row in rows], "All the fits")


def estimates(findings: Findings, fit: FitFindings) -> Summary:
    """The model in words, and a row for each quantity."""
    level, quantities = percent(findings.asked.level), fit.quantities
    rows = [
        [
            "R" if name == "reliability" else name,
            _text(name, quantities[name]),
            *(
                "fixed" if name in fit.fixed else _range(name, bounds.intervals.get(name))
                for bounds in fit.printed_bounds.values()
            ),
        ]
        for name in fit.shown
        # Under an average, the table of the models has each one's R and interval.
        if not (findings.basis and name == "reliability")
    ]
    lines = [fit.model_in_words]
    if fit.fixed and not fit.bounds:
        held = ", ".join(f"{name} = {value:g}" for name, value in fit.fixed.items())
        lines.append(f"These are fixed: {held}.")
    if scores := [f"{_SCORES[n]} = {s:.2f}" for n, s in fit.scores.items() if not isnan(s)]:
        lines.append(", ".join(scores) + ".")
    titles = [key.replace("asymptotic", "interval") for key in fit.printed_bounds]
    headers = ["", "estimate", *(f"{level} {title}" for title in titles)]
    return Summary(lines, Table.of_text(headers, rows, fit.model_in_words))


def tests_table(fit: FitFindings) -> Table:
    titles = {
        "ks": "margin (Kolmogorov-Smirnov)",
        "copula": "copula (Cramer-von Mises)",
        "common_shape": "one shape for all (likelihood ratio)",
    }
    rows = [
        [
            titles.get(name) or f"{titles['ks']} of {name.removeprefix('ks.')}",
            number_text(test.statistic, _DIGITS),
            number_text(test.p_value, 3),
        ]
        for name, test in fit.tests.items()
    ]
    return Table.of_text(["test", "statistic", "p-value"], rows, "Tests of the model")


def method_notes(findings: Findings) -> list[str]:
    """How the intervals and p-values were made."""
    asked, problem = findings.asked, findings.problem
    if findings.basis:
        how = {
            "data": "is Clopper and Pearson's, at an effective sample size",
            "models": "runs from the lowest of their own lower bounds to a bound for their average",
        }
        return [f"The interval from {ANSWERS[basis]} {how[basis]}." for basis in findings.answers]
    kinds = {
        key: bounds.description or as_default(bounds.kind).description
        for fit in findings.fits
        for key, bounds in fit.printed_bounds.items()
    }
    notes = []
    if "asymptotic" in kinds:
        notes.append(f"The intervals {kinds['asymptotic']}.")
        if problem.data.grouped:
            notes[-1] += " They allow for the groups."
    if "bootstrap" in kinds:
        notes.append(
            f"Bootstrap intervals {kinds['bootstrap']}, "
            f"from {asked.bootstrap:,} resamples of {resampled(problem.sample)}."
        )
    if len(kinds) > 1:
        notes.append("Where a fit has both, report the interval that is not the bootstrap's.")
    if asked.test_fit:
        notes.append(f"Tests of fit use {asked.test_fit:,} resamples.")
    if any(fit.tests for fit in findings.fits):
        notes.append("A small p-value is evidence against what is tested.")
    if asked.resamples or findings.fits[0].posterior:
        notes.append(f"The seed is {asked.seed}.")
    return notes


def _column(findings: Findings, part: str) -> str:
    return quoted(findings.problem.read.names[part], most=60)


def _text(quantity: str, value: float) -> str:
    return (probability_text if quantity == "reliability" else number_text)(value, _DIGITS)


def _range(quantity: str, ends: Ends | None) -> str:
    text = probability_text if quantity == "reliability" else number_text
    return "-" if ends is None else range_text(ends, _DIGITS, text)


def _wrapped(sentences: Iterable[str]) -> str:
    wrapper = textwrap.TextWrapper(_LINE_WIDTH, break_long_words=False, break_on_hyphens=False)
    return "\n".join(map(wrapper.fill, sentences))
