"""The means and risks of Tables 1–5 under each search from the true values."""

from pathlib import Path

from stress_strength.replication.cai import records
from stress_strength.replication.cai.detail_tables import simulated_figure
from stress_strength.replication.cai.local_search import SMALLEST
from stress_strength.replication.cai.records import Record
from stress_strength.replication.cai.summary import LARGEST_THETA, estimate_cells
from stress_strength.replication.pipeline import chunks
from stress_strength.report.tables import Table

# The search of the main tables, on the same samples. A tolerance widens as the replications get
# fewer, so counts of verdicts can be compared only between equally many.
HIGHEST = "highest"


def render(
    *,
    searches: list[Path],
    estimates: list[Path],
    dependence: list[Path],
    summary: Path,
    table: list[Path],
) -> None:
    """The step. The `cells` of its summary are like those of the main one, with a `search`."""
    main = [*chunks.load(estimates), *chunks.load(dependence)]
    cells: list[Record] = []
    for design, by_search in chunks.load(searches):
        count = len(by_search["free"])
        [highest] = [arrays["estimate"][:count] for other, arrays in main if other == design]
        for search, found in (by_search | {HIGHEST: highest}).items():
            cells += [{"search": search} | cell for cell in estimate_cells(design, found)]
    order = [*by_search, HIGHEST]
    cells.sort(key=lambda cell: (order.index(cell["search"]), cell["item"], cell["design"]))
    records.write(summary, {"replications": count, "searches": order, "cells": cells})
    _table([cell for cell in cells if cell["search"] != HIGHEST], count).write(table)


def _table(cells: list[Record], count: int) -> Table:
    return Table.of(
        ({"search": cell["search"]} | simulated_figure(cell) for cell in cells),
        caption="The means and risks of Tables 1–5 when the search starts at the true values",
        headers={"row": "row", "root": "√ER"},
        note=(
            "The paper starts Newton's method near the true values, whereas our Tables 1–5 take "
            f"the highest maximum. Here the first {count:,} samples of each design are fitted by "
            "Newton's method from the true values, in three ways. Free has only the limit of the "
            f"main tables, θ ≤ {LARGEST_THETA:g}. Factor 3 keeps every parameter between a third "
            "of its true value and three times it. Within 1 keeps it within ±1 of its true value. "
            f"No parameter goes below {SMALLEST:g}. The paper states no limits, and within 1 was "
            "chosen after seeing that it comes nearest to the printed numbers, so it shows a "
            "resemblance and is not a reproduction. The columns are those of cai_simulation."
        ),
    )
