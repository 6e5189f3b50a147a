"""The bootstrap rows of Tables 1–4 from every replication, as the paper has them."""

from pathlib import Path

from stress_strength.replication.cai.detail_tables import simulated_figure
from stress_strength.replication.cai.summary import bootstrap_cells
from stress_strength.replication.pipeline import chunks
from stress_strength.report.tables import Table


def render(*, bootstrap: list[Path], level: float, resamples: int, table: list[Path]) -> None:
    """The step."""
    simulated = chunks.load(bootstrap)
    fitted = sum(int((~each.arrays["failed"]).sum()) for each in simulated)
    failed = sum(int(each.arrays["failed_draws"].sum()) for each in simulated)
    Table.of(
        (simulated_figure(cell) for each in simulated for cell in bootstrap_cells(*each)),
        caption=(
            "The bootstrap rows of Tables 1–4 of Cai et al., from all "
            f"{len(simulated[0].arrays['failed']):,} replications"
        ),
        headers={"row": "row", "root": "√ER"},
        note=(
            f"BCI is the {100 * level:g}% bias-corrected percentile interval from {resamples:,} "
            f"resamples; {failed:,} of the {fitted * resamples:,} resamples could not be fitted. "
            "The labels and columns are those of tables/extended/cai_simulation, whose bootstrap "
            "rows come from the first of the same replications. The value is a mean over the "
            "replications that have an interval, and SE is its Monte Carlo standard error. A "
            "Coverage row is the share of all replications whose interval holds the truth."
        ),
    ).write(table)
