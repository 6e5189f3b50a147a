"""The tables of the coverage study."""

from pathlib import Path

from stress_strength.replication.cai import records
from stress_strength.replication.cai.records import Record
from stress_strength.replication.validation.outcomes import SMALLEST_N
from stress_strength.report.tables import Table


def render(
    *,
    summary: Path,
    coverage: list[Path],
    coverage_summary: list[Path],
    pair_estimators: list[Path],
) -> None:
    """The step."""
    found = records.read(summary)
    _coverage(found).write(coverage)
    overview_table(found).write(coverage_summary)
    estimators_table(found).write(pair_estimators)


def _coverage(found: Record) -> Table:
    level, resamples = (found["settings"][key] for key in ("level", "resamples"))
    return Table.of(
        found["coverage"],
        caption=f"How often a {100 * level:g}% interval holds the true R",
        headers={
            "recommended": "default",
            "coverage_se": "SE",
            "miss_below": "below",
            "miss_above": "above",
            "no_interval": "none",
            "mean_length": "length",
            "one_sided": "1-sided",
            "one_sided_se": "SE",
            "failed_fits": "fits",
            "failed_draws": "draws",
            "replications": "N",
        },
        note=(
            "A system's design is λ₁,λ₂,λ₃,α,θ and s of k, fitted from minima unless it says "
            "both; Shasta is 2 of 5 at the estimates of Table 6. "
            "A pair's is the vignette's simulated example or its MLE for the dams; boundary "
            "is the former with λ₁ = λ₂ = θ = 0, and rare failure the same with a₁ lowered. Each "
            "fit is the model's default, but a pair's profile is that of its joint fit. Below and "
            "above are the shares of the N replications in which the true R is below or above the "
            "interval, and none the share with no interval, which counts as a miss. SE is a Monte "
            "Carlo error: mind it where N is small, and that it is 0 if no sample missed. Length "
            "is the mean over the intervals cut to [0, 1], and longest is the greatest length. "
            "1-sided is the coverage of the "
            f"{100 * level:g}% lower bound. Fits and draws count the failed fits and bootstrap "
            f"draws. A bootstrap has {resamples['paper']:,} resamples in the paper's designs and "
            f"{resamples['further']:,} in the others. The paper's own kinds are wald, log and "
            "bias-corrected, and the vignette's are block-diagonal and percentile."
        ),
    )


def overview_table(found: Record) -> Table:
    return Table.of(
        found["overview"],
        caption=f"Each kind of interval over the two works' designs, all with n ≥ {SMALLEST_N}",
        headers={"fewest_replications": "N", "coverage_se": "SE"},
        digits={"relative_length": 2},
        note=(
            "N is the number of replications in the design that has fewest. Coverage pools the "
            "replications of all designs, and SE is its Monte Carlo error. Lowest, highest and the "
            f"worst distance from {100 * found['settings']['level']:g}% are over the designs; "
            "where N is small they are mostly noise. Relative length is the mean length over the "
            "recommended interval's on the same samples, averaged over the designs. Longest is the "
            "length of the longest interval in any design."
        ),
    )


def estimators_table(found: Record) -> Table:
    return Table.of(
        found["estimators"],
        caption="Bias and root mean square error of a pair's R̂, by method",
        headers={"rmse": "RMSE", "relative_rmse": "against mle", "replications": "N"}
        | dict.fromkeys(["bias_se", "rmse_se", "relative_rmse_se"], "SE"),
        digits=dict.fromkeys(["relative_rmse", "relative_rmse_se"], 3),
        note=(
            "Every method fits the same N samples, the first of the coverage study's. Each SE is "
            "the Monte Carlo error of the column before it. Against mle is the ratio of the RMSE "
            "to that of the two-step MLE, paired by sample. A failed fit is counted, and left out "
            "of the means."
        ),
    )
