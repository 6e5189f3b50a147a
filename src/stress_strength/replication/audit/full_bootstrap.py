"""What changes when the bootstrap rows of Tables 1–4 come from every replication."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from stress_strength.replication.audit.published import CAI, Key
from stress_strength.replication.audit.tolerances import Rebuilt, tolerance
from stress_strength.replication.audit.verdicts import Entry, is_within


class Revision(NamedTuple):
    """A printed number's entry in the audit, and our value and the verdict from the full table."""

    entry: Entry
    full: Rebuilt
    verdict: str

    @property
    def shift(self) -> float:
        return self.full.value - self.entry.ours

    @property
    def errors(self) -> float:
        """The size of the shift, in Monte Carlo errors of the audit's own value."""
        error = self.entry.rebuilt.se if self.entry.rebuilt else None
        return abs(self.shift) / error if error else float("nan")


def revisions(rows: Iterable[Mapping[str, str]], entries: Mapping[Key, Entry]) -> list[Revision]:
    """For each printed number among the `rows` of the table cai_bootstrap_full."""
    revised = []
    for row in rows:
        if row["printed"] != "true":
            continue
        entry = entries[Key(CAI, row["item"], row["design"], row["row"], row["column"])]
        full = Rebuilt(float(row["value"] or "nan"), float(row["se"] or "nan"), int(row["used"]))
        allowed = tolerance(entry.key, entry.printed, {entry.key: full})
        verdict = "consistent" if is_within(entry.printed.value, full.value, allowed) else "differs"
        # A number that contradicts its own document does so whatever we compute.
        verdict = entry.verdict if entry.verdict == "impossible" else verdict
        revised.append(Revision(entry, full, verdict))
    return revised
