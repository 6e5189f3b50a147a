"""The rule by which each model's recommended interval is chosen, on a seed of its own."""

from pathlib import Path

from stress_strength.replication.cai.records import Record, select
from stress_strength.replication.coverage import outcomes
from stress_strength.replication.coverage.designs import SMALLEST_N
from stress_strength.replication.coverage.simulation import CANDIDATES
from stress_strength.replication.tables import Table


def choose(overview: list[Record]) -> list[Record]:
    """The candidates' rows, with `chosen` for each model's smallest worst distance."""
    candidates = [row for row in overview if row["interval"] in CANDIDATES]

    def best(model: str) -> Record:
        return min(select(candidates, model=model), key=lambda row: row["worst_distance"])

    return [row | {"chosen": row is best(row["model"])} for row in candidates]


def render(*, simulated: list[Path], seed: int, level: float, table: list[Path]) -> None:
    """The step."""
    rows = choose(outcomes.overview(outcomes.gather([simulated]), level))
    agrees = all(row["chosen"] == row["recommended"] for row in rows)
    Table.of(
        rows,
        caption=f"The choice of the recommended interval, on seed {seed}",
        note=(
            f"Chosen is the kind whose worst distance from {100 * level:g}% is smallest, over the "
            f"documents' designs with n ≥ {SMALLEST_N}. Recommended is the library's default. They "
            + ("agree." if agrees else "DO NOT agree.")
        ),
    ).write(table)
