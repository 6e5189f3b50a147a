"""What the audit would say of the means and risks of Tables 1–5 under each search (C5)."""

from typing import NamedTuple

from stress_strength.replication.audit import conclusions
from stress_strength.replication.audit.claims import Conclusion
from stress_strength.replication.audit.published import Key
from stress_strength.replication.audit.rebuilt import from_cells
from stress_strength.replication.audit.tolerances import tolerance
from stress_strength.replication.audit.verdicts import Entry, is_within
from stress_strength.replication.cai.records import Record, select


class Search(NamedTuple):
    """One search's cells, whether each printed number agrees with it, and the conclusions."""

    cells: list[Record]
    agrees: dict[Key, bool]
    conclusions: dict[str, Conclusion]

    @property
    def agreeing(self) -> int:
        return sum(self.agrees.values())

    def changes(self, other: "Search") -> tuple[int, int]:
        """How many printed numbers agree with this search alone, and with `other` alone."""
        pairs = [(agrees, other.agrees[key]) for key, agrees in self.agrees.items()]
        return pairs.count((True, False)), pairs.count((False, True))

    def of_theta(self, row: str) -> list[Record]:
        """The cells of Table 5."""
        return select(self.cells, item="table5", row=row)

    def at(self, key: Key) -> list[Record]:
        """The cell for a printed number. A parameter of Tables 1–4 has one for each k."""
        return select(self.cells, item=key.item, design=key.design, row=key.row, column=key.column)


def under_each_search(local: Record, entries: dict[Key, Entry]) -> dict[str, Search]:
    """A number that contradicts its own document stays `impossible` under any search."""
    found = {}
    for name in local["searches"]:
        cells = select(local["cells"], search=name)
        rebuilt = dict(from_cells(cells))
        agrees = {
            key: is_within(printed.value, ours.value, tolerance(key, printed, rebuilt))
            and entries[key].verdict != "impossible"
            for key, ours in rebuilt.items()
            for printed in [entries[key].printed]
        }
        found[name] = Search(cells, agrees, conclusions.about_estimates(cells))
    return found
