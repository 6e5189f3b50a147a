"""Table 6, and the diagnostics that the paper gives in its text."""

from pathlib import Path

from stress_strength.replication.cai import records
from stress_strength.replication.cai.records import Record
from stress_strength.replication.dependence import worded
from stress_strength.replication.digits import to_error
from stress_strength.report.tables import Table, header


def render(*, analysis: Path, table6: list[Path], diagnostics: list[Path]) -> None:
    """The step."""
    found = records.read(analysis)
    table = _table6(found["system"], **found["settings"])
    worded(table, found["copula"], simulated=False).write(table6)
    _diagnostics(found).write(diagnostics)


def about_empty_cells(undetermined: list[str]) -> str:
    """A sentence for the end of a note, if there are such quantities."""
    names = ["R̃" if name == "reliability_ignored" else header(name) for name in undetermined]
    text = " The cells are empty for the quantities that minima do not determine under this copula"
    return f"{text}: {', '.join(names)}." if names else ""


def _table6(fit: Record, level: float, resamples: int) -> Table:
    errors = fit["bootstrap_se"]
    return Table.of(
        (
            {"row": row}
            | {name: to_error(values[name], errors.get(row, {}).get(name)) for name in values}
            for row, values in fit["rows"].items()
        ),
        caption=(
            f"Shasta as a 2-out-of-5 system: estimates and {100 * level:g}% intervals, after "
            "Table 6 of Cai et al."
        ),
        note=(
            "The highest maximum of equation 15 for the minima and stresses, with "
            f"θ ≤ {fit['largest_theta']:g}: log L = {fit['loglik']:.4f} (C2). Minima do not tell "
            "the elements apart, so λ₁ ≤ λ₂ (C5). R̃ keeps the fitted rates and puts θ = 0 (C3). "
            "ACI is the Wald interval, not cut to the parameter's range, but the log-transformed "
            "one of equation 27 for α and R̃, as the printed bounds imply (C7). BCI is the "
            f"bias-corrected percentile interval from {resamples:,} parametric resamples, of which "
            f"{fit['failed_draws']:,} could not be fitted; the paper does not give its number. "
            "With six systems, any interval is a rough guide."
            + about_empty_cells(fit["undetermined"])
        ),
    )


def _diagnostics(found: Record) -> Table:
    margins, pearson = found["margins"], found["pearson"]
    rows = [
        {"row": name} | {key: value for key, value in fit.items() if key != "failed_draws"}
        for name, fit in margins.items()
    ]
    rows.append({"row": "X1,X2", "pearson": pearson["statistic"], "p_value": pearson["p_value"]})
    failed = sum(fit["failed_draws"] for fit in margins.values())
    return Table.of(
        rows,
        caption="Shasta: each variable's Weibull fit, and the correlation of the two elements",
        headers={"p_value": "p", "bootstrap_p_value": "bootstrap p", "pearson": "Pearson's r"},
        note=(
            "X1 is August, X2 September and T the December before. KS is the Kolmogorov–Smirnov "
            "distance, and p its exact p-value, which takes the fitted parameters as known, as "
            "the paper does. The bootstrap p is not in the paper: it fits each of "
            f"{found['settings']['resamples']:,} resamples anew (C6), and {failed:,} of these "
            "fits failed. In the last row p belongs to the t-test of no correlation."
        ),
    )
