"""`--report DIR`: one page that works offline, and its tables as CSV."""

import warnings
from collections.abc import Iterator
from importlib.metadata import version
from math import isnan
from pathlib import Path
from tempfile import TemporaryDirectory

from jinja2 import Environment, PackageLoader, StrictUndefined

from stress_strength.api import SystemFit
from stress_strength.cli import text_output
from stress_strength.cli.results import Analysis, Result
from stress_strength.errors import InputError
from stress_strength.io.escaping import csv_text, terminal_text
from stress_strength.replication.pipeline.ledger import Ledger
from stress_strength.replication.pipeline.publication import copy_together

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
    files[PAGE] = _page(analysis, list(files))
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


def _page(analysis: Analysis, tables: list[str]) -> str:
    templates = Environment(
        loader=PackageLoader("stress_strength.cli", "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    sections = [
        {
            "name": result.name,
            "estimates": text_output.estimates(analysis, result),
            "tests": text_output.tests(result),
            "figures": _figures(analysis, result),
        }
        for result in analysis.detailed
    ]
    return templates.get_template("report.html").render(
        source=terminal_text(analysis.source),
        headline=text_output.headline(analysis),
        explanation=text_output.explanation(analysis),
        warnings=[*analysis.sample.warnings, *text_output.fit_warnings(analysis)],
        overview=text_output.overview(analysis) if len(analysis.results) > 1 else None,
        sections=sections,
        notes=text_output.method_notes(analysis),
        resampled=bool(analysis.uncertainty.bootstrap),
        tables=tables,
        version=version("stress-strength"),
    )


def _figures(analysis: Analysis, result: Result) -> list[tuple[str, str]]:
    """Each figure's caption and address."""
    from stress_strength.plots.style import data_uri

    names = {part: terminal_text(name) for part, name in analysis.sample.names.items()}
    if isinstance(result.fit, SystemFit) and result.fit.minima_only:
        names = {"z": names.get("z", "the weaker element"), "stress": names["stress"]}
    figures = result.fit.plots(list(names.values()))
    if result.bootstrap:
        kind, level = result.bounds["bootstrap"].kind, analysis.uncertainty.level
        for name in ["reliability"] if result.copula else result.estimates:
            if not isnan(result.estimates[name]):
                figure = result.bootstrap.plot(name, kind, level)
                figures.append((f"Bootstrap distribution of {name}", figure))
    with warnings.catch_warnings():
        # The browser sets the text, so it needs no letter from Matplotlib's font.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        return [(caption, data_uri(figure)) for caption, figure in figures]


def _estimate_rows(analysis: Analysis) -> Rows:
    yield ["method", "copula", "quantity", "estimate", "interval", "level", "lower", "upper"]
    for result in analysis.results:
        for name, estimate in result.quantities.items():
            start: list[object] = [result.fit.method, result.copula, name, estimate]
            found = {s: b.intervals[name] for s, b in result.bounds.items() if name in b.intervals}
            for source, ends in found.items():
                yield [*start, source, analysis.uncertainty.level, *ends]
            if not found:
                yield [*start, None, None, None, None]


def _fit_rows(analysis: Analysis) -> Rows:
    names = analysis.sample.names
    yield ["method", "copula", *names, "n", "loglik", "aic", "bic", "recommended_interval"]
    for result in analysis.results:
        fit = result.fit
        scores = fit.n, fit.loglik, fit.aic, fit.bic
        yield [fit.method, result.copula, *names.values(), *scores, result.recommended]


def _test_rows(analysis: Analysis) -> Rows:
    yield ["method", "copula", "test", "statistic", "p_value", "failures"]
    for result in analysis.results:
        for name, test in result.tests.items():
            yield [result.fit.method, result.copula, name, *test]


def _draw_rows(analysis: Analysis) -> Rows:
    names = list(dict.fromkeys(name for result in analysis.results for name in result.estimates))
    yield ["method", "copula", "resample", *names]
    for result in analysis.results:
        if result.bootstrap:
            draws, count = result.bootstrap.draws, result.bootstrap.resamples
            columns = [draws[name].tolist() if name in draws else [None] * count for name in names]
            for number, values in enumerate(zip(*columns, strict=True), 1):
                yield [result.fit.method, result.copula, number, *values]


_TABLES = {
    "estimates.csv": _estimate_rows,
    "fits.csv": _fit_rows,
    "tests.csv": _test_rows,
    "bootstrap.csv": _draw_rows,
}
