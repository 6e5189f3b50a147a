"""Tables 1–5 and the true reliabilities as the paper lays them out, and the detail behind them."""

from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from stress_strength.replication.cai import designs, detail_tables, records
from stress_strength.replication.cai.records import Record, select
from stress_strength.replication.cai.shasta_tables import about_empty_cells
from stress_strength.replication.dependence import worded
from stress_strength.replication.digits import to_error
from stress_strength.report.tables import Table

_COLUMNS = (*designs.PARAMETERS, "R13", "R24", "R13_ignored", "R24_ignored")


def render(*, summary: Path, **files: list[Path]) -> None:
    """The step. Each output is named after its table."""
    found = records.read(summary)
    tables = {name: _estimates(name, found) for name in designs.TABLES} | {
        "table5": _table5(found),
        "true_reliability": _true_reliability(found),
        "cai_simulation": detail_tables.every_figure(found),
        "cai_fits": detail_tables.fit_counts(found),
        "cai_ignoring_dependence": detail_tables.ignoring_dependence(found),
    }
    for name, table in tables.items():
        said = replace(table, note=table.note + _about_the_copula(name, found["copula"]))
        worded(said, found["copula"], simulated=True).write(files[name])


def _about_the_copula(table: str, copula: Record) -> str:
    """What a reader needs to know if the copula is not the paper's."""
    if not copula["under"]:
        return ""
    own = ", ".join(
        f"{theta} becomes θ = {value:.4g} (τ = {copula['taus'][theta]:.3f})"
        for theta, value in copula["thetas"].items()
    )
    text = (
        f" The designs keep the paper's labels, which give Clayton's θ: {own}. Where a note speaks "
        "of θ = 0, read independence."
    )
    return text if table == "true_reliability" else text + about_empty_cells(copula["undetermined"])


def _grid(cells: list[Record], label: str) -> dict[tuple[str, str], Record]:
    """The printed cells by their two row labels, then by column."""
    grid: dict[tuple[str, str], Record] = defaultdict(dict)
    for cell in select(cells, printed=True):
        grid[cell[label], cell["row"]][cell["column"]] = to_error(cell["value"], cell["se"])
    return grid


def _estimates(name: str, found: Record) -> Table:
    (margins, theta), settings = designs.TABLES[name], found["settings"]
    parameters = designs.listed([*margins, theta])
    rows = [
        {"n": n, "row": row} | {column: values[column] for column in _COLUMNS}
        for (n, row), values in _grid(select(found["cells"], item=name), "n").items()
    ]
    count, resampled = settings["replications"], settings["bootstrapped"]
    which = "all of them" if resampled == count else f"the first {resampled:,} of them"
    fits = select(found["fits"], parameters=parameters)
    truth = f"{', '.join(map(str, margins))}, {found['copula']['thetas'][str(theta)]:.4g}"
    return Table.of(
        rows,
        caption=(
            f"Mean estimates, risks and {100 * settings['level']:g}% intervals "
            f"at (λ₁, λ₂, λ₃, α, θ) = ({truth}), "
            f"after Table {name[-1]} of Cai et al."
        ),
        note=(
            f"Means over {count:,} replications. The BCI rows come from {which}, with "
            f"{settings['resamples']:,} resamples each; the paper does not give its number. The "
            "parameter columns are those of the samples with k = 4 (C7). "
            f"{_about_the_fits(settings, fits)} The two rates are labelled in the true order. "
            "R̃ keeps the fitted rates and puts θ = 0 (C3). ER is the mean squared error; for R "
            "and R̃ it is taken about the R of equation 13 (C1). ACI is the Wald interval, not cut "
            "to the parameter's range, averaged over the fits that have one (C7). BCI is the "
            "bias-corrected percentile interval. A few fits can dominate the means for λ₁, λ₂ and "
            f"θ. {_where_to_look(found)}"
        ),
    )


def _table5(found: Record) -> Table:
    cells, settings = select(found["cells"], item="table5"), found["settings"]
    fits = [
        fit
        for design in designs.TABLE5_DESIGNS
        for fit in select(found["fits"], **designs.labels(design))
    ]
    return Table.of(
        (
            {"design": design, "row": row} | values
            for (design, row), values in _grid(cells, "design").items()
        ),
        caption=(
            f"Mean estimate and risk of θ at n = {designs.TABLE5_SIZE}, after Table 5 of Cai et al."
        ),
        headers={"design": "λ₁,λ₂,λ₃,α"}
        | {f"theta_{key}": f"θ = {own:.4g}" for key, own in found["copula"]["thetas"].items()},
        note=(
            f"Means over {settings['replications']:,} replications; ER is the mean squared error. "
            f"The paper does not give k: it is {designs.PRINTED_SYSTEM[1]} here, so the designs "
            "that Tables 1–4 also hold have the same samples. Figure 1 shows R̂(2,4) from these "
            f"fits. {_about_the_fits(settings, fits)} Minima say little about θ, so both rows "
            f"depend on that limit. {_where_to_look(found)}"
        ),
    )


def _where_to_look(found: Record) -> str:
    text = (
        "No value is printed beyond the second digit of its Monte Carlo error. In tables/extended, "
        "cai_simulation has those errors, the medians and the roots of ER, "
    )
    if found["copula"]["under"]:
        return f"{text}and cai_fits counts the fits on a boundary."
    return (
        f"{text}cai_fits counts the fits on a boundary, and cai_local_search repeats the means and "
        "risks with a search from the truth."
    )


def _about_the_fits(settings: Record, fits: list[Record]) -> str:
    failed, total = (sum(fit[key] for fit in fits) for key in ("failed", "replications"))
    return (
        "Each fit is the highest maximum found from starts that the data give, with "
        f"{settings['least_theta']:g} ≤ θ ≤ {settings['largest_theta']:g} (C5); "
        f"{failed:,} of {total:,} failed."
    )


def _true_reliability(found: Record) -> Table:
    return Table.of(
        found["true_reliability"],
        caption="The true reliabilities of the designs of Tables 1–4",
        headers={"design": "λ₁,λ₂,λ₃,α"},
        digits=6,
        note=(
            "Equation 13, by quadrature (C1). R̃ has the same margins and independent elements. "
            "The design that the paper's text lists as (1, 2, 3, 4) is taken as (1, 2, 4, 3), as "
            "in its captions."
        ),
    )
