"""A posterior in sentences and tables, for the terminal and the page alike."""

from stress_strength.inference.posterior.draws import checked_loss
from stress_strength.report.findings import Asked, FitFindings
from stress_strength.report.tables import Summary, Table
from stress_strength.text.escaping import terminal_text
from stress_strength.text.numbers import DOWN, number_text, probability_text, range_text
from stress_strength.text.sentences import percent

_DIGITS = 4
_TITLES = {"hpd": "HPD", "equal-tailed": "equal-tailed"}


def posterior_summary(fit: FitFindings, asked: Asked) -> Summary:
    """The priors, a row for each quantity, and what else the posterior says of R."""
    found, level = fit.posterior, percent(asked.level)
    assert found
    count = len(next(iter(found.draws.values())))
    lines = [
        f"The posterior rests on {count:,} draws, with an effective size of "
        f"{found.effective_size:,.0f}.",
        *(f"Prior of {name}: {terminal_text(text)}." for name, text in found.prior.items()),
    ]
    rows = []
    for name in (name for name in fit.shown if name not in fit.fixed):
        text = probability_text if name == "reliability" else number_text
        rows.append(
            [
                "R" if name == "reliability" else name,
                text(found.mean[name], _DIGITS),
                number_text(found.sd[name], 3),
                *(range_text(b.intervals[name], _DIGITS, text) for b in found.bounds.values()),
            ]
        )
    headers = ["", "mean", "sd", *(f"{level} {_TITLES[kind]}" for kind in found.bounds)]
    return Summary(
        lines, Table.of_text(headers, rows, "The posterior"), _of_reliability(fit, asked)
    )


def _of_reliability(fit: FitFindings, asked: Asked) -> list[str]:
    found = fit.posterior
    assert found
    if (bound := found.bounds["hpd"].lower_bound) is None:
        return []
    draws = found.draws["reliability"]
    median, linex, entropy = (
        probability_text(float(checked_loss(loss, 1)(draws)), _DIGITS)
        for loss in ("absolute", "linex", "entropy")
    )
    notes = [
        f"The posterior probability is {percent(asked.level)} that R exceeds "
        f"{probability_text(bound, _DIGITS, DOWN)}.",
        f"The posterior median of R, which is its estimate under absolute loss, is {median}.",
        f"With a = 1, the estimate is {linex} under LINEX loss and {entropy} under entropy loss.",
    ]
    if asked.require is not None:
        count = f"{(draws > asked.require).sum():,} of the {len(draws):,} draws"
        notes.insert(1, f"R exceeds the required {asked.require:.15g} in {count}.")
    return notes
