"""The vignette's six tables for one example, by the library's methods in place of K1 to K5."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from stress_strength.api import Interval, PairFit, PairModel
from stress_strength.replication.dependence import Dependence, worded
from stress_strength.replication.digits import significant
from stress_strength.replication.kizilaslan.examples import (
    COLUMNS,
    DIGITS,
    METHODS,
    interval_rows,
    labelled,
    load_example,
    truth_under,
)
from stress_strength.replication.reanalysis.fits import (
    fit_warnings_held_back,
    log_warnings,
    percent,
)
from stress_strength.report.tables import Table, header

_BY_YEAR = " The months are taken as independent, which they are not (K6): see dams_reanalysis."
# Significant digits. The dams' a, b and λ lie on a flat ridge, which magnifies rounding in their
# asymptotic bounds. The Monte Carlo error of a bootstrap bound reaches its third digit.
_SIGNIFICANT = {"estimates": 5, "aci": 4, "bootstrap": 3}


@fit_warnings_held_back()
def render(
    *,
    resamples: int,
    level: float,
    seed: int,
    dams: Path | None = None,
    copula: str = "clayton",
    families: Sequence[Path] = (),
    **tables: list[Path],
) -> None:
    under = Dependence.of(copula, families)
    example = load_example(dams, under)
    x, y = example.values
    fits = {method: PairModel(copula=under.family).fit(x, y, method) for method in METHODS}
    closing = _BY_YEAR if dams else _about_the_truth(under)

    def write(name: str, rows: list[dict[str, Any]], subject: str, note: str) -> None:
        caption = f"{subject} for {example.title}, by the library's methods"
        digits = _SIGNIFICANT[name.partition("_")[0]]
        rounded = (row | {c: significant(row[c], digits) for c in COLUMNS} for row in rows)
        table = Table.of(rounded, caption=caption, note=note + closing)
        table = worded(table, under.wording(), simulated=not dams)
        table.write(tables[f"{example.name}_{name}"])

    write(
        "estimates",
        [labelled(name, [*fit.parameters.values(), fit.reliability]) for name, fit in fits.items()],
        "Parameter estimates",
        "θ minimises the least-squares criterion under LSE and WLSE, with capped weights (K1, K2), "
        "and maximises the likelihood on the MPS margins (K3)."
        + "".join(_about_bounds(fit) for fit in fits.values()),
    )
    default = fits["mle"].interval_kind
    write(
        "aci",
        [
            {"interval": kind} | row
            for kind in (default, "wald")
            for row in _rows(fits["mle"].intervals(kind, level))
        ],
        f"{percent(level)} asymptotic confidence intervals (MLE)",
        f"Both rest on the full sandwich covariance (K4). The {default} interval is the library's "
        "default; the Wald interval is the vignette's kind, cut to each quantity's range.",
    )
    for method, fit in fits.items():
        bootstrap = fit.bootstrap(resamples, seed)
        log_warnings(method, fit, bootstrap)
        write(
            f"bootstrap_{method}",
            _rows(bootstrap.intervals("percentile", level)),
            f"{percent(level)} bootstrap confidence intervals ({method.upper()})",
            f"Percentiles of {resamples:,} resamples of the fitted model, with seed {seed}. None "
            "is replaced (K5)"
            + ("." if bootstrap.failures else ", and all could be fitted.")
            + "".join(f" {text}" for text in bootstrap.warnings),
        )


def _about_the_truth(under: Dependence) -> str:
    truth = truth_under(under)
    theta = "" if under.is_claytons else f", at θ = {truth.copula.theta:.5g}"
    return f" The true R is {truth.reliability().value:.{DIGITS}f}{theta}."


def _rows(intervals: dict[str, Interval]) -> list[dict[str, Any]]:
    return interval_rows(*np.transpose(list(intervals.values())))


def _about_bounds(fit: PairFit) -> str:
    columns = dict(zip(fit.parameters, COLUMNS, strict=False))
    names = ", ".join(header(columns[name]) for name in fit.on_bound)
    return f" On a bound under {fit.method.upper()}: {names}." if names else ""
