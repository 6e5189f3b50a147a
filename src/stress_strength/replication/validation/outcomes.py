"""What became of one kind of interval for R in one design, as the validation's tables show it."""

from dataclasses import dataclass
from typing import Any

from stress_strength.numerics.arrays import Array
from stress_strength.studies.summary import coverage

# The recommended interval is held to its level within TOLERANCE, from this sample size on.
SMALLEST_N, TOLERANCE = 20, 0.025
_SHOWN = (
    *("coverage", "coverage_se", "miss_below", "miss_above", "no_interval"),
    *("mean_length", "longest"),
)


def on_target(covered: float, level: float) -> bool:
    return round(abs(covered - level), 9) <= TOLERANCE


@dataclass(frozen=True)
class Outcome:
    """`bounds` has a row for each replication. `failures` are the counts to show, by column."""

    labels: dict[str, Any]
    kind: str
    recommended: bool
    truth: float
    bounds: Array
    failures: dict[str, int | None]

    def row(self) -> dict[str, Any]:
        """The one-sided bound is shown for the recommended kind alone."""
        found = coverage(self.bounds, self.truth)
        return (
            self.labels
            | {"R": self.truth, "interval": self.kind, "recommended": self.recommended}
            | {name: found[name] for name in _SHOWN}
            | {
                f"one_sided{ending}": found[f"lower_coverage{ending}"] if self.recommended else None
                for ending in ("", "_se")
            }
            | self.failures
            | {"replications": len(self.bounds)}
        )
