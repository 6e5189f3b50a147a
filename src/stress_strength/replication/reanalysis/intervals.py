"""R for both real data sets, by every interval that applies to them."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from stress_strength.api import Bootstrap, PairFit, SystemFit
from stress_strength.inference.intervals.kinds import kinds_from
from stress_strength.replication.datasets import read_dams, read_shasta
from stress_strength.replication.reanalysis.fits import (
    SHASTA_MODEL,
    fit_dams,
    fit_warnings_held_back,
    log_warnings,
    percent,
)
from stress_strength.report.tables import Table

_VARIABLES = {"x1": "X1", "x2": "X2", "z": "the minima", "stress": "T"}


@fit_warnings_held_back()
def of_dams(*, dams: Path, dams_reanalysis: list[Path], **settings: Any) -> None:
    record = read_dams(dams)
    fits = {
        "two-step, by year": fit_dams(record, by_year=True),
        "joint, by year": fit_dams(record, "joint", by_year=True),
        "two-step, months independent": fit_dams(record),
        "joint, months independent": fit_dams(record, "joint"),
    }
    note = (
        "Maximum likelihood with modified Weibull margins and Clayton's copula. By year, the "
        f"covariance takes each of the {len(set(record.year))} autumns as one cluster, and the "
        "bootstrap resamples whole years. The other rows are for contrast: the months are not "
        "independent (K6), and a profile likelihood needs them to be."
    )
    caption = "The probability that Terkos is fuller than Omerli"
    _intervals(fits, caption, note, **settings).write(dams_reanalysis)


@fit_warnings_held_back()
def of_shasta(
    *,
    shasta: Path,
    test_resamples: int,
    shasta_reanalysis: list[Path],
    shasta_estimates: list[Path],
    shasta_tests: list[Path],
    **settings: Any,
) -> None:
    data = read_shasta(shasta)._asdict()
    models = {"": SHASTA_MODEL, ", separate shape": replace(SHASTA_MODEL, separate_shape=True)}
    fits = {
        used + shape: model.fit(**data, minima_only=used == "minima")
        for used in ("minima", "both elements")
        for shape, model in models.items()
    }
    common = {name: fits[name] for name in ("minima", "both elements")}
    first, both = common.values()
    note = (
        "Maximum likelihood with Weibull margins and Clayton's copula. The paper uses the minima, "
        "and one shape for the strengths and the stress; a separate shape gives the stress its own."
        " The recommended row has the paper's data and model, so it is the one to compare with the"
        " printed estimate. The test of the common shape gives "
        f"p = {first.common_shape_test().p_value:.3f} on the minima, and "
        f"p = {both.common_shape_test().p_value:.3f} on both elements. With {first.n} systems, "
        "these tests and every interval are rough guides."
    )
    caption = f"The probability that {first.s} of Shasta's {first.k} components hold"
    _intervals(fits, caption, note, **settings).write(shasta_reanalysis)
    _estimates(fits).write(shasta_estimates)
    _tests(common, test_resamples, settings["seed"]).write(shasta_tests)


def _intervals(
    fits: Mapping[str, PairFit | SystemFit],
    caption: str,
    note: str,
    *,
    resamples: int,
    level: float,
    seed: int,
) -> Table:
    """The default interval of the first of `fits` is the recommended one."""
    rows: list[dict[str, Any]] = []
    for position, (analysis, fit) in enumerate(fits.items()):
        resampled = fit.bootstrap(resamples, seed)
        log_warnings(analysis, fit, resampled)
        sources: dict[Any, PairFit | SystemFit | Bootstrap] = {fit.interval_kind: fit}
        sources |= {kind: fit for kind in ("logit", "profile") if kind in fit.interval_kinds}
        sources |= dict.fromkeys(kinds_from("bootstrap"), resampled)
        for kind, source in sources.items():
            interval, default = source.interval(kind=kind, level=level), kind == fit.interval_kind
            rows.append(
                {"analysis": analysis, "interval": kind, "estimate": fit.reliability}
                | interval._asdict()
                | {"length": interval.length}
                | {"lower_bound": source.lower_bound(kind=kind, level=level)}
                | {"failures": resampled.failures if source is resampled else None}
                | {"default": default, "recommended": default and position == 0}
            )
    how = (
        f"Intervals are at {percent(level)}, and so is the one-sided lower bound. The percentile, "
        f"bias-corrected and BCa intervals share {resamples:,} resamples with seed {seed}, of which"
        " the failures had no fit."
    )
    return Table.of(rows, caption=caption, note=f"{note} {how}", digits=3)


def _estimates(fits: Mapping[str, SystemFit]) -> Table:
    names = max((fit.parameters for fit in fits.values()), key=len)
    return Table.of(
        (
            {"analysis": analysis}
            | {name: fit.parameters.get(name) for name in names}
            | {"loglik": fit.loglik, "aic": fit.aic, f"R{fit.s}{fit.k}": fit.reliability}
            for analysis, fit in fits.items()
        ),
        caption="Maximum likelihood estimates for Shasta",
        note="Minima cannot tell the elements apart, so λ₁ ≤ λ₂ there (C5). The likelihoods of the "
        "minima and of both elements are of different data, and cannot be compared.",
        digits=dict.fromkeys(names, 3),
        headers={"alpha_stress": "α of the stress"},
    )


def _tests(fits: Mapping[str, SystemFit], resamples: int, seed: int) -> Table:
    rows: list[dict[str, Any]] = []
    for analysis, fit in fits.items():
        exact = fit.ks_test(None)
        for name, test in fit.ks_test(resamples, seed).items():
            rows.append(
                {"analysis": analysis, "test": f"KS of {_VARIABLES[name]}"}
                | {"statistic": test.statistic, "p": test.p_value}
                | {"p_exact": exact[name].p_value, "failures": test.failures}
            )
        shape = fit.common_shape_test()
        rows.append(
            {"analysis": analysis, "test": "common shape"}
            | {"statistic": shape.statistic, "p": shape.p_value}
        )
    return Table.of(
        rows,
        caption="Tests of the paper's model on Shasta",
        note="The Kolmogorov–Smirnov distances are from the whole model's margins, which share "
        f"one shape. Their p-values fit each of {resamples:,} resamples anew, with seed {seed}; "
        "the exact ones treat the parameters as known (C6). The test of the common shape refers "
        "the likelihood ratio to χ² with one degree of freedom.",
        headers={"p_exact": "p, exact"},
    )
