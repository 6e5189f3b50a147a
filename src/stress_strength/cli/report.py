"""`--report DIR`: one page that works offline, and its tables as CSV."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from stress_strength.cli.report_page import page_of
from stress_strength.cli.results import Analysis, Result
from stress_strength.errors import InputError
from stress_strength.report.ledger import Ledger, copy_together
from stress_strength.text.escaping import csv_text

Rows = Iterator[list[object]]

PAGE = "index.html"
_LEDGER = ".stress-strength-report.json"


def check_folder(folder: Path) -> Ledger:
    """Refuse a folder in which the report would replace what it did not write."""
    try:
        nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        if not nearest.is_dir():
            raise InputError(f"--report needs a folder, and {nearest} is a file")
        ledger = Ledger(folder, _LEDGER)
        users = [name for name in (PAGE, *_TABLES) if ledger.is_users(name)]
    except OSError as error:
        raise InputError(f"cannot use {folder} for the report: {error.strerror}") from None
    if users:
        raise InputError(
            f"{folder} has {', '.join(users)}, which a report did not write or which was edited "
            "since. Nothing was changed; name another folder"
        )
    return ledger


def write_report(analysis: Analysis, folder: Path) -> Path:
    """Write the page and its tables, in place of an earlier report's, and give the page's path."""
    tables = {name: list(rows(analysis)) for name, rows in _TABLES.items()}
    files = {name: csv_text(rows) for name, rows in tables.items() if len(rows) > 1}
    files[PAGE] = page_of(analysis).html(list(files))
    ledger = check_folder(folder)
    try:
        with TemporaryDirectory() as scratch:
            drafts = {name: Path(scratch, name) for name in files}
            for name, text in files.items():
                drafts[name].write_bytes(text.encode(errors="backslashreplace"))
            folder.mkdir(parents=True, exist_ok=True)
            ledger.announce(drafts)
            copy_together(drafts, folder)
        for stale in _TABLES.keys() - files.keys():
            (folder / stale).unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write the report in {folder}: {error.strerror}") from None
    return folder / PAGE


def _answer_rows(analysis: Analysis) -> Rows:
    numbers = ["reliability", "failure_probability", "level", "lower", "upper", "lower_bound"]
    yield ["answer", "headline", *numbers]
    if assessment := analysis.assessment:
        level = analysis.uncertainty.level
        for basis, each in ("data", assessment.model_free), ("models", assessment.averaged):
            if each:
                start = basis, basis == assessment.basis, each.reliability, each.failure_probability
                yield [*start, level, *each.interval(level), each.lower_bound(level)]


def _estimate_rows(analysis: Analysis) -> Rows:
    yield [
        "method",
        "copula",
        "quantity",
        "estimate",
        "interval",
        "level",
        "lower",
        "upper",
        "margins",
    ]
    for result in analysis.results:
        for name, estimate in result.quantities.items():
            start: list[object] = [result.fit.method, result.copula, name, estimate]
            found = {s: b.intervals[name] for s, b in result.bounds.items() if name in b.intervals}
            for source, ends in found.items():
                yield [*start, source, analysis.uncertainty.level, *ends, _margins(result)]
            if not found:
                yield [*start, None, None, None, None, _margins(result)]


def _fit_rows(analysis: Analysis) -> Rows:
    names = analysis.sample.names
    weights = analysis.assessment.weights if analysis.assessment else ()
    last = ["recommended_interval", "margins", *["weight"] * bool(weights)]
    yield ["method", "copula", *names, "n", "loglik", "aic", "bic", *last]
    for number, result in enumerate(analysis.results):
        fit = result.fit
        scores = fit.n, fit.loglik, fit.aic, fit.bic
        rest = result.recommended, _margins(result), *weights[number : number + 1]
        yield [fit.method, result.copula, *names.values(), *scores, *rest]


def _margins(result: Result) -> str:
    return "/".join(result.margins.values())


def _test_rows(analysis: Analysis) -> Rows:
    yield ["method", "copula", "test", "statistic", "p_value", "failures", "margins"]
    for result in analysis.results:
        for name, test in result.tests.items():
            yield [result.fit.method, result.copula, name, *test, _margins(result)]


def _draw_rows(analysis: Analysis) -> Rows:
    names = list(dict.fromkeys(name for result in analysis.results for name in result.estimates))
    yield ["method", "copula", "resample", *names, "margins"]
    for result in analysis.results:
        if result.bootstrap:
            draws, count = result.bootstrap.draws, result.bootstrap.resamples
            columns = [draws[name].tolist() if name in draws else [None] * count for name in names]
            for number, values in enumerate(zip(*columns, strict=True), 1):
                yield [result.fit.method, result.copula, number, *values, _margins(result)]


_TABLES = {
    "answers.csv": _answer_rows,
    "estimates.csv": _estimate_rows,
    "fits.csv": _fit_rows,
    "tests.csv": _test_rows,
    "bootstrap.csv": _draw_rows,
}
