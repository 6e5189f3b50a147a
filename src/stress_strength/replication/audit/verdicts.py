"""One verdict for each printed number."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from stress_strength.replication.audit.attribution import (
    Evidence,
    cause_of_difference,
    doubt_about_method,
)
from stress_strength.replication.audit.contradictions import contradictions
from stress_strength.replication.audit.places import is_about_dams
from stress_strength.replication.audit.published import Key, Printed, Published
from stress_strength.replication.audit.tolerances import Rebuilt, tolerance

VERDICTS = {
    "matches": "within rounding or optimiser tolerance",
    "consistent": "within Monte Carlo error",
    "differs": "beyond the tolerance",
    "impossible": "contradicts the document itself, whatever the data",
    "not-rebuilt": "its input was unavailable",
}
AGREEING = ("matches", "consistent")


class Entry(NamedTuple):
    """A row of the audit. `reason` says how an impossible number contradicts the document."""

    key: Key
    printed: Printed
    rebuilt: Rebuilt | None
    tolerance: float | None
    verdict: str
    finding: str
    reason: str = ""

    @property
    def ours(self) -> float:
        """The rebuilt value, or NaN without one."""
        return self.rebuilt.value if self.rebuilt else math.nan

    @property
    def agrees(self) -> bool:
        return self.verdict in AGREEING

    @property
    def agrees_weakly(self) -> bool:
        """Whether our Monte Carlo error is so large that zero, or double, would agree too."""
        return self.verdict == "consistent" and (self.tolerance or 0) > abs(self.printed.value)


def judge(published: Published, rebuilt: Mapping[Key, Rebuilt], evidence: Evidence) -> list[Entry]:
    """Only the dams' numbers may be missing from `rebuilt`."""
    if lost := [key for key in published if key not in rebuilt and not is_about_dams(key)]:
        raise LookupError(f"no rule rebuilt {len(lost)} printed numbers, such as {lost[0]}")
    impossible = contradictions(published)
    entries = []
    for key, printed in published.items():
        ours = rebuilt.get(key)
        allowed = None if ours is None else tolerance(key, printed, rebuilt)
        verdict, finding, reason = "not-rebuilt", doubt_about_method(key), ""
        if key in impossible:
            check, reason = impossible[key]
            verdict, finding = "impossible", check.finding
        elif ours is not None and allowed is not None:
            if is_within(printed.value, ours.value, allowed):
                verdict = "matches" if ours.se is None else "consistent"
            else:
                verdict = "differs"
                finding = cause_of_difference(key, published, rebuilt, evidence)
        entries.append(Entry(key, printed, ours, allowed, verdict, finding, reason))
    return entries


def is_within(printed: float, rebuilt: float, allowed: float) -> bool:
    """A value or a tolerance that is not finite agrees with nothing."""
    return math.isfinite(allowed) and abs(printed - rebuilt) <= allowed


def tally(entries: Iterable[Entry]) -> dict[str, int]:
    counts = Counter(entry.verdict for entry in entries)
    return {verdict: counts[verdict] for verdict in VERDICTS}
