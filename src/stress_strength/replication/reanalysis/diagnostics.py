"""Tests of the vignette's model on the dams."""

from pathlib import Path

from stress_strength.replication.datasets import read_dams
from stress_strength.replication.kizilaslan.examples import METHODS
from stress_strength.replication.kizilaslan.findings.intervals import serial_correlation
from stress_strength.replication.reanalysis.fits import DAM_NAMES, fit_dams, fit_warnings_held_back
from stress_strength.report.tables import Table

_NOT_INDEPENDENT = "Every p-value takes the months as independent, which they are not (K6)."


@fit_warnings_held_back()
def render(
    *,
    dams: Path,
    resamples: int,
    seed: int,
    dams_ks: list[Path],
    dams_dependence: list[Path],
    dams_serial_correlation: list[Path],
) -> None:
    record = read_dams(dams)
    fits = {method: fit_dams(record, method) for method in METHODS}
    rows = []
    for method, fit in fits.items():
        tests = fit.ks_test(None).values(), fit.ks_test(resamples, seed).values()
        for name, exact, resampled in zip(DAM_NAMES, *tests, strict=True):
            rows.append(
                {"method": method, "series": name, "ks": exact.statistic, "p_exact": exact.p_value}
                | {"p": resampled.p_value, "failures": resampled.failures}
            )
    Table.of(
        rows,
        caption="Kolmogorov–Smirnov tests of the modified Weibull margins of the dams",
        note="The exact p-value treats the fitted parameters as known (C6). The other fits each of "
        f"{resamples:,} resamples anew, with seed {seed}. {_NOT_INDEPENDENT}",
        headers={"p_exact": "p, exact", "p": "p, bootstrap"},
    ).write(dams_ks)

    fit = fits["mle"]
    pearson = fit.pearson_test()
    Table.of(
        [
            {"measure": "Pearson's r", "value": pearson.statistic, "p": f"{pearson.p_value:.1e}"},
            {"measure": "Kendall's τ", "value": fit.kendall_tau()},
            {"measure": "τ of the fitted Clayton", "value": float(fit.distribution.copula.tau())},
        ],
        caption="The dependence between Terkos and Omerli",
        note=f"The copula is that of the two-step MLE. {_NOT_INDEPENDENT}",
    ).write(dams_dependence)
    serial_correlation(record).write(dams_serial_correlation)
