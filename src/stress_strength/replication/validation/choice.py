"""The rule by which each model's recommended interval is chosen, on a seed of its own."""

from pathlib import Path

from stress_strength.io.study.file import read
from stress_strength.replication.cai.records import Record, select
from stress_strength.replication.validation.coverage import gather
from stress_strength.replication.validation.outcomes import SMALLEST_N, TOLERANCE
from stress_strength.report.tables import Table

# The logit kinds that need no resampling or refitting.
CANDIDATES = ("logit", "logit-t", "logit-jackknife")


def choose(coverages: list[Record], level: float) -> list[Record]:
    """A row for each model and candidate, from the rows of a coverage table."""
    held = [row for row in coverages if row["n"] >= SMALLEST_N]
    choices = []
    for model in ("system", "pair"):
        rows = [_distances(select(held, model=model, interval=kind), level) for kind in CANDIDATES]
        # Candidates that meet the target tie on coverage, and then the shortest wins.
        best = min(
            rows, key=lambda row: (max(row["worst_distance"], TOLERANCE), row["mean_length"])
        )
        choices += [row | {"chosen": row is best} for row in rows]
    return choices


def _distances(rows: list[Record], level: float) -> Record:
    return {key: rows[0][key] for key in ("model", "interval", "recommended")} | {
        "designs": len(rows),
        "lowest": min(row["coverage"] for row in rows),
        "highest": max(row["coverage"] for row in rows),
        "worst_distance": round(max(abs(row["coverage"] - level) for row in rows), 10),
        "mean_length": sum(row["mean_length"] for row in rows) / len(rows),
        "longest": max(row["longest"] for row in rows),
    }


def render(
    *, file: Path, simulated: list[Path], seed: int, level: float, table: list[Path]
) -> None:
    """The step."""
    coverages = [outcome.row() for outcome in gather(read(file).cases, [simulated])]
    rows = choose(coverages, level)
    agrees = all(row["chosen"] == row["recommended"] for row in rows)
    Table.of(
        rows,
        caption=f"The choice of the recommended interval, on seed {seed}",
        note=(
            f"Each design has {coverages[0]['replications']:,} replications. Chosen is the "
            f"shortest kind that is within {TOLERANCE:g} of {level:g} in every design with "
            f"n ≥ {SMALLEST_N} or, if none is, the one whose worst distance is smallest. "
            "Recommended is the library's default. They "
            + ("agree." if agrees else "DO NOT agree.")
        ),
    ).write(table)
