"""What the means of Tables 1–5 leave out: their errors, medians and boundary fits."""

from stress_strength.replication.cai.records import Record
from stress_strength.replication.digits import to_error
from stress_strength.report.tables import Table

_PARAMETERS = {"parameters": "λ₁,λ₂,λ₃,α,θ"}


def simulated_figure(cell: Record) -> Record:
    """A cell as a row, with no digit far below its Monte Carlo error."""
    labels = ("item", "design", "k", "row", "column", "printed")
    return (
        {label: cell[label] for label in labels}
        | {"truth": to_error(cell["truth"], None, 5)}
        | {name: to_error(cell[name], cell["se"], 5) for name in ("value", "se", "median")}
        | {"root": to_error(cell["root"], cell["root_se"], 5)}
        | {name: cell[name] for name in ("replications", "used")}
    )


def every_figure(found: Record) -> Table:
    return Table.of(
        map(simulated_figure, found["cells"]),
        caption="Every simulated figure of Cai et al., with its Monte Carlo error",
        headers={"row": "row", "root": "√ER"},
        note=(
            "The value is a mean over the replications used: those with a fit or, for a bound or "
            "length, with an interval. SE is its Monte Carlo standard error, and the median is "
            "over the same replications. Each is rounded to the second digit of the SE. Where a "
            "few fits dominate a mean, its SE is itself unsteady. "
            "Printed marks the cells of Tables 1–5. A Coverage row is the share of all "
            "replications whose interval holds the truth, which for R̃ is R. The rows of figure1 "
            "are about R̂(2,4). The table cai_fits counts each design's failed and boundary fits."
        ),
    )


def fit_counts(found: Record) -> Table:
    settings = found["settings"]
    return Table.of(
        found["fits"],
        caption="Failed, boundary and singular fits in the simulations of Cai et al.",
        headers=_PARAMETERS
        | {
            "replications": "fits",
            "theta_zero": "θ = 0",
            "theta_limit": f"θ = {settings['largest_theta']:g}",
            "equal_rates": "λ₁ = λ₂",
            "zero_rate": "λ = 0",
            "no_interval": "no ACI",
            "no_interval_R": "none for R",
        },
        note=(
            f"The rates count as equal if they are within {100 * settings['equal_rates']:g}% of "
            "each other and θ > 0, and one counts as zero if it is below "
            f"{100 * settings['zero_rate']:g}% of the other. A singular information is inverted "
            "on the directions that the data determine. No ACI counts the replications in which "
            "some parameter has no asymptotic interval. Draws are the bootstrap's. The designs "
            "that only Table 5 has need no intervals."
        ),
    )


def _way_of_ignoring(found: Record) -> Record:
    row = {name: found[name] for name in ("parameters", "n", "s", "k", "dependence", "truth")}
    for figure in ("bias", "risk", "excess_risk"):
        error = found[f"{figure}_se"]
        row |= {name: to_error(found[name], error, 6) for name in (figure, f"{figure}_se")}
        if figure == "risk":
            row["root_risk"] = found["root_risk"]
    return row | {"used": found["used"]}


def ignoring_dependence(found: Record) -> Table:
    return Table.of(
        map(_way_of_ignoring, found["ignoring"]),
        caption="What ignoring the elements' dependence costs, under both readings (C3)",
        headers=_PARAMETERS
        | {"truth": "R", "risk": "ER", "root_risk": "√ER", "excess_risk": "excess"}
        | dict.fromkeys(["bias_se", "risk_se", "excess_risk_se"], "SE"),
        note=(
            "Three estimates of R from the same samples. Modelled is R̂. Rates kept is the R̃ of "
            "Tables 1–4: the rates fitted with the copula, and θ = 0 put into R. Refitted is the "
            "maximum likelihood estimate with θ = 0 throughout, which is what someone who ignores "
            "the dependence would get. Excess is ER less that of R̂, paired by sample."
        ),
    )
