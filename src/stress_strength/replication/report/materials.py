"""All that the report and the summary page are written from."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from stress_strength.replication.audit.claims import Conclusion
from stress_strength.replication.audit.conclusions import conclusions
from stress_strength.replication.audit.printed_intervals import (
    PrintedInterval,
    for_dams,
    for_shasta,
)
from stress_strength.replication.audit.published import CAI, KIZILASLAN, LAYOUTS, Key, Published
from stress_strength.replication.audit.searches import Search, under_each_search
from stress_strength.replication.audit.table import read_entries
from stress_strength.replication.audit.verdicts import Entry
from stress_strength.replication.cai import records
from stress_strength.replication.cai.records import Record
from stress_strength.report.tables import Table


@dataclass(frozen=True)
class Materials:
    """`tables` go by folder and name, such as "extended/coverage" or "dams/k1_one_step"."""

    entries: list[Entry]
    simulation: Record
    local: Record
    shasta: Record
    checks: Record
    tables: dict[str, Table]
    level_of_reanalyses: float

    @classmethod
    def read(
        cls,
        entries: Path,
        simulation: Path,
        local: Path,
        shasta: Path,
        checks: Path,
        tables: Iterable[Path],
        level_of_reanalyses: float,
    ) -> Self:
        """`local` is the summary of the searches from the true values."""
        simulated, searched, analysed, checked = map(
            records.read, (simulation, local, shasta, checks)
        )
        found = {short_name(file): Table.read([file]) for file in tables}
        judged = read_entries(entries)
        return cls(judged, simulated, searched, analysed, checked, found, level_of_reanalyses)

    @cached_property
    def conclusions(self) -> dict[str, Conclusion]:
        return conclusions(self.simulation, self.shasta, self.rows("extended/cai_random_starts"))

    @cached_property
    def searches(self) -> dict[str, Search]:
        return under_each_search(self.local, self.by_key)

    @cached_property
    def published(self) -> Published:
        return {entry.key: entry.printed for entry in self.entries}

    def printed_intervals(self, data: str) -> list[PrintedInterval]:
        """For the R of "shasta" or "dams"."""
        return {"shasta": for_shasta, "dams": for_dams}[data](self.published)

    @cached_property
    def by_key(self) -> dict[Key, Entry]:
        return {entry.key: entry for entry in self.entries}

    @property
    def has_dams(self) -> bool:
        return "dams/k6_share" in self.tables

    def where(self, **place: str) -> list[Entry]:
        """The entries whose key has these parts."""
        return [
            entry
            for entry in self.entries
            if all(getattr(entry.key, part) == wanted for part, wanted in place.items())
        ]

    def entry(self, item: str, row: str, column: str, design: str = "") -> Entry:
        document = CAI if (CAI, item) in LAYOUTS else KIZILASLAN
        return self.by_key[Key(document, item, design, row, column)]

    def rows(self, table: str, **labels: str) -> list[dict[str, Any]]:
        """Some rows of a table, with numbers as numbers."""
        chosen = records.select(self.tables[table].rows(), **labels)
        return [{column: _typed(cell) for column, cell in row.items()} for row in chosen]

    def row(self, table: str, **labels: str) -> dict[str, Any]:
        [found] = self.rows(table, **labels)
        return found


def short_name(file: Path) -> str:
    return f"{file.parent.name}/{file.stem}"


def _typed(cell: str) -> Any:
    try:
        return float(cell or "nan")
    except ValueError:
        return {"true": True, "false": False}.get(cell, cell)
