"""The folder of a report: one page that works offline, with its tables and figures as files."""

import re
import warnings
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from stress_strength.errors import InputError
from stress_strength.plots.style import data_uri, figure_bytes
from stress_strength.report.findings import Findings, FitFindings
from stress_strength.report.ledger import Ledger, copy_together
from stress_strength.report.page import page_of, render
from stress_strength.text.escaping import csv_text
from stress_strength.text.options import named

Rows = Iterator[list[object]]

PAGE = "index.html"
_NUMBERED = re.compile(r"tables/table-\d+\.tex|figures/figure-\d+\.pdf")
_LEDGER = ".stress-strength-report.json"


def check_folder(folder: Path) -> Ledger:
    """Refuse a folder in which the report would replace what it did not write."""
    try:
        nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        if not nearest.is_dir():
            raise InputError(f"{named('report')} needs a folder, and {nearest} is a file")
        ledger = Ledger(folder, _LEDGER)
        users = [name for name in _places(folder) if ledger.is_users(name)]
        users += [name for name in ("tables", "figures") if (folder / name).is_file()]
    except OSError as error:
        raise InputError(f"cannot use {folder} for the report: {error.strerror}") from None
    if users:
        raise InputError(
            f"{folder} has {', '.join(users)}, which a report did not write or which was edited "
            "since. Nothing was changed; name another folder"
        )
    return ledger


def _places(folder: Path) -> list[str]:
    """All that a report may replace or remove."""
    found = (path.relative_to(folder).as_posix() for path in folder.glob("*/*-*.*"))
    return [PAGE, *_TABLES, *sorted(filter(_NUMBERED.fullmatch, found))]


def write_report(findings: Findings, folder: Path) -> Path:
    """Write the page and its files, in place of an earlier report's, and give the page's path."""
    page, files = page_of(findings), dict[str, str | bytes]()
    for name, rows_of in _TABLES.items():
        if len(rows := list(rows_of(findings))) > 1:
            files[name] = csv_text(rows)
    for number, table in enumerate(page.tables, 1):
        files[f"tables/table-{number}.tex"] = replace(table, label=f"tab:report-{number}").latex()
    addresses = {}
    with warnings.catch_warnings():
        # A label may have letters that Matplotlib's font lacks. The browser sets them itself.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        for number, drawing in enumerate(page.figures, 1):
            addresses[drawing] = data_uri(figure := drawing.figure())
            files[f"figures/figure-{number}.pdf"] = figure_bytes(figure, "pdf")
    files[PAGE] = render("page.html", page=page, files=list(files), addresses=addresses)
    contents = {
        name: content.encode(errors="backslashreplace") if isinstance(content, str) else content
        for name, content in files.items()
    }
    ledger = check_folder(folder)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        ledger.announce(contents)
        copy_together(contents, folder)
        for stale in set(_places(folder)) - files.keys():
            (folder / stale).unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write the report in {folder}: {error.strerror}") from None
    return folder / PAGE


def _answer_rows(findings: Findings) -> Rows:
    numbers = ["reliability", "failure_probability", "level", "lower", "upper", "lower_bound"]
    yield ["answer", "headline", *numbers]
    if findings.basis:
        for basis, each in findings.answers.items():
            start = basis, basis == findings.basis, each.reliability, each.failure_probability
            yield [*start, findings.asked.level, *each.interval, each.lower_bound]


def _estimate_rows(findings: Findings) -> Rows:
    of_interval = ["interval", "level", "lower", "upper"]
    yield ["method", "copula", "quantity", "estimate", *of_interval, "margins"]
    for fit in findings.fits:
        for name, estimate in fit.quantities.items():
            start: list[object] = [fit.method, fit.copula, name, estimate]
            found = {key: b.intervals[name] for key, b in fit.bounds.items() if name in b.intervals}
            for key, ends in found.items():
                yield [*start, key, findings.asked.level, *ends, _margins(fit)]
            if not found:
                yield [*start, None, None, None, None, _margins(fit)]
    for fit in findings.fits[:1]:
        if not fit.posterior:
            continue
        for name, mean in fit.posterior.mean.items():
            for kind, bounds in fit.posterior.bounds.items():
                start = ["bayes", fit.copula, name, mean, kind]
                yield [*start, findings.asked.level, *bounds.intervals[name], _margins(fit)]


def _fit_rows(findings: Findings) -> Rows:
    names, n = findings.problem.read.names, findings.problem.data.n
    weights = [model.weight for model in findings.models]
    header = ["method", "copula", *names, "n", "loglik", "aic", "bic", "recommended_interval"]
    yield [*header, "margins", "weight"] if weights else [*header, "margins"]
    for number, fit in enumerate(findings.fits):
        rest = fit.recommended, _margins(fit), *weights[number : number + 1]
        yield [fit.method, fit.copula, *names.values(), n, *fit.scores.values(), *rest]


def _margins(fit: FitFindings) -> str:
    return "/".join(fit.margins.values())


def _test_rows(findings: Findings) -> Rows:
    yield ["method", "copula", "test", "statistic", "p_value", "failures", "margins"]
    for fit in findings.fits:
        for name, test in fit.tests.items():
            yield [fit.method, fit.copula, name, *test, _margins(fit)]


def _draw_rows(findings: Findings) -> Rows:
    names = list(dict.fromkeys(name for fit in findings.fits for name in fit.estimates))
    yield ["method", "copula", "resample", *names, "margins"]
    absent = [None] * findings.asked.bootstrap
    for fit in findings.fits:
        if fit.draws:
            columns = [fit.draws[name].tolist() if name in fit.draws else absent for name in names]
            for number, values in enumerate(zip(*columns, strict=True), 1):
                yield [fit.method, fit.copula, number, *values, _margins(fit)]


_TABLES = {
    "answers.csv": _answer_rows,
    "estimates.csv": _estimate_rows,
    "fits.csv": _fit_rows,
    "tests.csv": _test_rows,
    "bootstrap.csv": _draw_rows,
}
