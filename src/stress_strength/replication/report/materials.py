"""All that the report and the summary page are written from."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from stress_strength.replication.audit.claims import Conclusion
from stress_strength.replication.audit.conclusions import conclusions
from stress_strength.replication.audit.published import CAI, KIZILASLAN, LAYOUTS, Key
from stress_strength.replication.audit.table import read_entries
from stress_strength.replication.audit.verdicts import Entry
from stress_strength.replication.cai import records
from stress_strength.replication.cai.records import Record
from stress_strength.replication.tables import Table


@dataclass(frozen=True)
class Materials:
    """`tables` go by folder and name, such as "extended/coverage" or "dams/k1_one_step"."""

    entries: list[Entry]
    simulation: Record
    shasta: Record
    checks: Record
    tables: dict[str, Table]

    @classmethod
    def read(
        cls, entries: Path, simulation: Path, shasta: Path, checks: Path, tables: Iterable[Path]
    ) -> Self:
        found = {short_name(file): Table.read([file]) for file in tables}
        read = records.read
        return cls(read_entries(entries), read(simulation), read(shasta), read(checks), found)

    @cached_property
    def conclusions(self) -> dict[str, Conclusion]:
        return {each.name: each for each in conclusions(self.simulation, self.shasta)}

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
