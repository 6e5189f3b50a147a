"""What became of each design's intervals for R."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from stress_strength.inference.intervals.kinds import kinds_from
from stress_strength.numerics.arrays import Array
from stress_strength.replication.cai.simulation import default_kind
from stress_strength.replication.coverage import designs
from stress_strength.replication.coverage.simulation import study_of
from stress_strength.replication.monte_carlo import average, contains, longest, share
from stress_strength.replication.pipeline import chunks

KINDS = (
    "block-diagonal",
    *("wald", "log", "logit", "logit-t", "logit-jackknife", "profile"),
    *kinds_from("bootstrap"),
)


@dataclass(frozen=True)
class Outcome:
    """One kind of interval in one design. `ends` is (replications, 2), NaN where there is none."""

    labels: dict[str, Any]
    kind: str
    recommended: bool
    truth: float
    ends: Array
    failed_fits: int
    failed_draws: int | None = None
    one_sided: Array | None = None

    @property
    def covered(self) -> Array:
        return contains(self.ends, self.truth)

    @property
    def lengths(self) -> Array:
        """Of the intervals cut to [0, 1], as a user gets them."""
        lower, upper = np.clip(self.ends, 0, 1).T
        return upper - lower

    def row(self) -> dict[str, Any]:
        """The coverage, the misses on each side and the share with no interval add up to 1."""
        covered, missing = share(self.covered), np.isnan(self.ends).any(axis=1)
        lower, upper = self.ends.T
        held = None if self.one_sided is None else share(self.one_sided <= self.truth)
        return self.labels | {
            "R": self.truth,
            "interval": self.kind,
            "recommended": self.recommended,
            "coverage": covered.value,
            "coverage_se": covered.se,
            "miss_below": float(np.mean(~missing & (self.truth < lower))),
            "miss_above": float(np.mean(~missing & (self.truth > upper))),
            "no_interval": float(missing.mean()),
            "mean_length": average(self.lengths).value,
            "longest": longest(self.lengths),
            "one_sided": held and held.value,
            "one_sided_se": held and held.se,
            "failed_fits": self.failed_fits,
            "failed_draws": self.failed_draws,
            "replications": covered.used,
        }


def gather(studies: Iterable[list[Path]]) -> list[Outcome]:
    """Every interval that these studies hold, by design and then by kind."""
    simulated = [each for files in studies for each in chunks.load(files)]
    outcomes = []
    for design in designs.ALL:
        study = study_of(design, seed=0)  # It draws nothing here, so any seed will do.
        column, truth = len(study.model.names), study.truth.reliability().value
        own = [arrays for other, arrays in simulated if other == design]
        for kind, arrays in ((kind, arrays) for kind in KINDS for arrays in own if kind in arrays):
            one_sided = arrays.get(f"{kind} lower")
            outcome = Outcome(
                designs.labels(design),
                kind,
                kind == default_kind(study),
                truth,
                arrays[kind][:, column],
                int(arrays["failed"].sum()),
                int(arrays["failed_draws"].sum()) if kind in kinds_from("bootstrap") else None,
                None if one_sided is None else one_sided[:, column],
            )
            outcomes.append(outcome)
    return outcomes


def overview(outcomes: list[Outcome], level: float) -> list[dict[str, Any]]:
    """A row for each model and kind, over the designs that stand for the two documents."""
    standard = [each for each in outcomes if each.labels["set"] in designs.STANDARD_SETS]
    rows = []
    for model in ("system", "pair"):
        own = [each for each in standard if each.labels["model"] == model]
        defaults = [each for each in own if each.recommended]
        for kind in KINDS:
            if group := [each for each in own if each.kind == kind]:
                rows.append({"model": model, "interval": kind} | _pooled(group, defaults, level))
    return rows


def _pooled(group: list[Outcome], defaults: list[Outcome], level: float) -> dict[str, Any]:
    pooled = share(np.concatenate([each.covered for each in group]))
    coverages = np.array([each.covered.mean() for each in group])
    return {
        "recommended": group[0].recommended,
        "designs": len(group),
        "fewest_replications": min(len(each.ends) for each in group),
        "coverage": pooled.value,
        "coverage_se": pooled.se,
        "lowest": coverages.min(),
        "highest": coverages.max(),
        "worst_distance": np.abs(coverages - level).max(),
        "relative_length": np.mean(list(map(_relative_length, group, defaults))),
        "longest": longest(np.concatenate([each.lengths for each in group])),
    }


def _relative_length(outcome: Outcome, default: Outcome) -> float:
    """The mean length over the recommended interval's, on the samples that have both."""
    count = min(len(outcome.ends), len(default.ends))
    lengths = np.column_stack([outcome.lengths[:count], default.lengths[:count]])
    own, recommended = lengths[~np.isnan(lengths).any(axis=1)].sum(axis=0)
    return own / recommended if recommended else np.nan
