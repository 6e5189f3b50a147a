"""How far the paper's simulated numbers lie from ours, which a count of verdicts does not say."""

from collections.abc import Iterable
from statistics import median

from stress_strength.replication.audit.published import SIMULATION_TABLES, SYSTEM_PARAMETERS
from stress_strength.replication.audit.verdicts import Entry

# R̃ is left out: the paper does not define it, so its gap measures our reading as much as the paper.
COLUMNS = ("R13", "R24", *SYSTEM_PARAMETERS)


def ratios(entries: Iterable[Entry], row: str, column: str) -> list[float]:
    """The printed value over ours, in each design of Tables 1–4."""
    return [
        entry.printed.value / entry.ours
        for entry in entries
        if entry.key.item in SIMULATION_TABLES
        and (entry.key.row, entry.key.column) == (row, column)
    ]


def gaps(entries: list[Entry]) -> dict[str, dict[str, float]]:
    """By column: the median relative gap of the means, and the median ratio in each other row."""
    return {
        column: {"mean": median(abs(ratio - 1) for ratio in ratios(entries, "MLE", column))}
        | {row: median(ratios(entries, row, column)) for row in ("ER", "ACI_Length", "BCI_Length")}
        for column in COLUMNS
    }
