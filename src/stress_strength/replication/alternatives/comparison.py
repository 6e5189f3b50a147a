"""The tables that set each copula's rebuild beside Clayton's, which comes first."""

import math
from collections.abc import Iterator, Sequence
from pathlib import Path

from stress_strength.replication.audit.claims import Conclusion
from stress_strength.replication.audit.conclusions import about_the_simulation
from stress_strength.replication.cai import designs, records
from stress_strength.replication.cai.records import Record, select
from stress_strength.replication.digits import significant, to_error
from stress_strength.report.tables import Table, header

# The paper's conclusions about its simulations, as docs/replication.md words and tests them.
CLAIMS = {
    "close": "The estimates are close to the true values in most cases",
    "theta": "θ is well estimated",
    "falling": "Risks and interval lengths fall as n grows",
    "shorter": "Bootstrap intervals are shorter than asymptotic ones in most cases",
    "mean_covers": "All the mean intervals contain the true value",
    "lower_risk": "Modelling the dependence gives a lower risk than ignoring it",
    "shorter_than_ignored": "Modelling the dependence gives shorter intervals than ignoring it",
    "rising": "R rises with θ",
    "rising_estimate": "In Figure 1, the estimate of R rises with θ",
}
UNTESTABLE = "cannot be tested"

# The rows of Tables 1–4 behind each measure of R̂.
_MEASURES = {"bias": "MLE", "risk": "ER", "aci": "ACI_Coverage", "bci": "BCI_Coverage"}
_HEADERS = {"risk": "ER", "aci": "ACI covers", "bci": "BCI covers"}
_HEADERS |= {f"{measure}_se": "SE" for measure in _MEASURES}


def render(
    *, summaries: list[Path], shasta: list[Path], dams: Sequence[Path] = (), **files: list[Path]
) -> None:
    """The step. Each input has one file for each copula, and each output is one table."""
    found = [records.read(file) for file in summaries]
    tables = {
        "overview": overview(found),
        "conclusions": conclusions(found),
        "real_data": real_data(*([records.read(file) for file in own] for own in (shasta, dams))),
        "by_design": by_design(found),
    }
    for name, table in tables.items():
        table.write(files[name])


def by_design(summaries: list[Record]) -> Table:
    rows = zip(*map(_about_reliability, summaries), strict=True)
    return Table.of(
        (_rounded(row) for together in rows for row in together),
        caption="The true R and its estimate under each copula, in each design of Tables 1–4",
        headers=_HEADERS | {"parameters": "λ₁,λ₂,λ₃,α,θ"},
        note=(
            "A design is labelled by the paper's parameters, with Clayton's θ. The column θ has "
            f"the copula's own. {_about_the_measures(summaries)}"
        ),
    )


def overview(summaries: list[Record]) -> Table:
    claytons, rows = list(_about_reliability(summaries[0])), []
    for summary in summaries:
        own, copula = list(_about_reliability(summary)), summary["copula"]
        shifts = [ours["R"] - theirs["R"] for ours, theirs in zip(own, claytons, strict=True)]
        row = {"copula": copula["name"], "least_shift": min(shifts), "greatest_shift": max(shifts)}
        for measure in _MEASURES:
            # Each design has samples of its own, so their errors are independent.
            row[measure] = sum(each[measure] for each in own) / len(own)
            row[f"{measure}_se"] = math.hypot(*(each[f"{measure}_se"] for each in own)) / len(own)
        unknown = [name for name in copula["undetermined"] if name in designs.PARAMETERS]
        row["failed"] = sum(fit["failed"] for fit in summary["fits"])
        rows.append(_rounded(row) | {"undetermined": " ".join(map(header, unknown))})
    scaled = (each["copula"] for each in summaries if "scaled" in each["copula"]["matched"])
    return Table.of(
        rows,
        caption=(
            f"The estimate of R under each copula, averaged over the {len(claytons)} designs of "
            "Tables 1–4"
        ),
        headers=_HEADERS,
        note=(
            "The shift is the true R less that under Clayton's copula. "
            f"{_about_the_measures(summaries)} Failed counts the fits of Tables 1–5 that found no "
            "maximum. The last column lists the parameters that minima do not determine."
            + "".join(f" The {each['name']} copula is used{each['matched']}." for each in scaled)
        ),
    )


def conclusions(summaries: list[Record]) -> Table:
    tested = [about_the_simulation(summary) for summary in summaries]
    return Table.of(
        (
            {"conclusion": claim, "copula": summary["copula"]["name"]} | _outcome(own[name])
            for name, claim in CLAIMS.items()
            for summary, own in zip(summaries, tested, strict=True)
        ),
        caption="The paper's conclusions about its simulations, tested under each copula",
        headers={"open": "too close to call"},
        note=(
            "The tests are those of docs/replication.md, and the numbers count the comparisons "
            "behind each outcome. Comparisons of a quantity that minima do not determine are left "
            "out. Each family's θ is judged on its own scale, on which a bounded θ, such as a "
            f"correlation, cannot stray far. {_sizes(summaries)} With fewer replications than the "
            "replication has, more comparisons are too close to call, under Clayton's copula too."
        ),
    )


def real_data(shasta: list[Record], dams: list[Record]) -> Table:
    rows = [*map(_shasta_row, shasta), *({"data": "dams"} | fit for fit in dams)]
    return Table.of(
        (row | {"theta": significant(_number(row["theta"]), 3)} for row in rows),
        caption="The real data under each copula",
        digits={"tau": 3, "loglik": 2, "R": 3, "lower": 3, "upper": 3},
        note=(
            "Shasta is the 2-out-of-5 system of Table 6, fitted to its minima, with that table's "
            "Wald interval. The dams have the vignette's two-step fit, with the library's default "
            "interval; their months are taken as independent, which they are not (K6). θ and τ are "
            "empty if the data do not determine them."
            + ("" if dams else " The dam record was missing, so the dams were not fitted.")
        ),
    )


def _about_reliability(summary: Record) -> Iterator[Record]:
    copula = summary["copula"]
    for design in designs.TABLE_DESIGNS:
        labels, theta = designs.labels(design), str(design["theta"])
        cells = select(summary["cells"], **labels, column="R{s}{k}".format(**design))
        by_row = {cell["row"]: cell for cell in cells}
        row = labels | {"copula": copula["name"], "tau": copula["taus"][theta]}
        row |= {"theta": float(copula["thetas"][theta]), "R": by_row["MLE"]["truth"]}
        for measure, name in _MEASURES.items():
            row[measure] = _number(by_row[name]["value"])
            row[f"{measure}_se"] = _number(by_row[name]["se"])
        yield row | {"bias": row["bias"] - row["R"]}


def _rounded(row: Record) -> Record:
    return row | {
        name: to_error(row[name], row[f"{measure}_se"], 3 if measure in ("aci", "bci") else 6)
        for measure in _MEASURES
        for name in (measure, f"{measure}_se")
    }


def _outcome(conclusion: Conclusion) -> Record:
    made = [case for case in conclusion.comparisons if not math.isnan(case.margin)]
    if not made:
        return {"outcome": UNTESTABLE, "for": 0, "against": 0, "open": 0}
    tested = conclusion._replace(comparisons=made)
    votes = tested.votes()
    return {"outcome": tested.outcome} | {vote: votes[vote] for vote in ("for", "against", "open")}


def _shasta_row(analysis: Record) -> Record:
    fit = analysis["system"]
    column, rows = "R{s}{k}".format(**designs.SHASTA_DESIGN), fit["rows"]
    return {
        "data": "Shasta",
        "copula": analysis["copula"]["name"],
        "theta": rows["MLE"]["theta"],
        "tau": fit["tau"],
        "loglik": fit["loglik"],
        "R": rows["MLE"][column],
        "lower": rows["ACI_Lower"][column],
        "upper": rows["ACI_Upper"][column],
    }


def _about_the_measures(summaries: list[Record]) -> str:
    return (
        "The data come from the copula that is fitted. ER is the mean squared error of R̂. ACI "
        f"covers and BCI covers are the shares of the {100 * summaries[0]['settings']['level']:g}% "
        "Wald and bias-corrected bootstrap intervals that hold R. SE is the Monte Carlo error of "
        f"the column before it. {_sizes(summaries)}"
    )


def _sizes(summaries: list[Record]) -> str:
    return (
        "Each design has {replications:,} replications, of which {bootstrapped:,} have a bootstrap "
        "of {resamples:,} resamples."
    ).format(**summaries[0]["settings"])


def _number(value: float | None) -> float:
    return math.nan if value is None else value
