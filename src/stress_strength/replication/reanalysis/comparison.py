"""Rank the configured copulas on the dams and on Shasta's two elements."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from stress_strength.api import Comparison, Copula, compare
from stress_strength.api.compare import copula_parameters
from stress_strength.copulas import copula_families, find_copula
from stress_strength.replication.datasets import read_dams, read_shasta
from stress_strength.replication.reanalysis.fits import (
    DAMS_MODEL,
    SHASTA_MODEL,
    fit_warnings_held_back,
    log_warnings,
    percent,
)
from stress_strength.report.tables import Table

_FIGURES = ("copula", "loglik", "aic", "bic", "R", "lower", "upper", "cvm", "cvm_p", "on_bound")


def candidates(names: Sequence[str], files: Sequence[Path]) -> list[type[Copula]]:
    """The named families, then every copula of the user's files, which need no second mention."""
    built_in = copula_families()
    own = [
        family
        for name, family in copula_families(files).items()
        if family is not built_in.get(name)
    ]
    return [*(find_copula(name, files) for name in names), *own]


@fit_warnings_held_back()
def on_dams(
    *,
    dams: Path,
    copulas: list[str],
    dams_copulas: list[Path],
    families: Sequence[Path] = (),
    **settings: Any,
) -> None:
    record, chosen = read_dams(dams), candidates(copulas, families)
    ranked = compare(DAMS_MODEL, record.terkos, record.omerli, group=record.year, copulas=chosen)
    model = (
        "Two-step MLE with modified Weibull margins; the copula joins their distribution functions."
        " The interval takes each year as one cluster. AIC, BIC and the test take the months as "
        "independent, and so overstate the evidence (K6)."
    )
    _table(ranked, "Terkos and Omerli", model, **settings).write(dams_copulas)


@fit_warnings_held_back()
def on_shasta(
    *,
    shasta: Path,
    copulas: list[str],
    shasta_copulas: list[Path],
    families: Sequence[Path] = (),
    **settings: Any,
) -> None:
    data = read_shasta(shasta)
    ranked = compare(SHASTA_MODEL, **data._asdict(), copulas=candidates(copulas, families))
    best = ranked[0]
    model = (
        f"R is that {SHASTA_MODEL.s} of {data.x1.shape[1]} components hold. Maximum likelihood "
        "from both elements, with Weibull margins of one shape; the copula joins their survival "
        f"functions. With {best.n} systems, which is also BIC's n, the interval is a rough guide."
    )
    _table(ranked, "Shasta", model, **settings).write(shasta_copulas)


def _table(
    ranked: Comparison, subject: str, model: str, *, resamples: int, level: float, seed: int
) -> Table:
    rows: list[dict[str, Any]] = []
    remarks = [f"{name} has no fit: {why}." for name, why in ranked.failures.items()]
    further = {key: None for fit in ranked for key in copula_parameters(fit, taken=_FIGURES)}
    further.pop("theta", None)
    for fit in ranked:
        log_warnings(fit.copula, fit)
        test = fit.copula_test(resamples, seed)
        if test.failures:
            remarks.append(f"{test.failures} resamples of {fit.copula} had no fit.")
        rows.append(
            {"copula": fit.copula, "theta": fit.parameters.get("theta")}
            | {"tau": float(fit.distribution.copula.tau())}
            | {"loglik": fit.loglik, "aic": fit.aic, "bic": fit.bic, "R": fit.reliability}
            | fit.interval(level=level)._asdict()
            | {"cvm": test.statistic, "cvm_p": test.p_value}
            | further
            | copula_parameters(fit, taken=_FIGURES)
            | {"on_bound": " ".join(fit.on_bound)}
        )
    how = (
        f"The interval is the {percent(level)} {ranked[0].interval_kind} one. The Cramér–von Mises "
        f"test of the family is on ranks, from {resamples:,} resamples with seed {seed}."
    )
    return Table.of(
        [*rows, *({"copula": name} for name in ranked.failures)],
        caption=f"Copulas for {subject}, best first by AIC",
        note=" ".join([model, how, *remarks]),
        digits={"theta": 3, "df": 1, "delta": 3, "tau": 3, "loglik": 2, "aic": 2, "bic": 2}
        | {"cvm_p": 3},
        headers={"cvm": "CvM", "cvm_p": "p"},
    )
