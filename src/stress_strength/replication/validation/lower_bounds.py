"""The table of config/studies/lower_bounds.yaml: how often a lower bound holds, and its size."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from stress_strength.io.study.cases import sizes_of
from stress_strength.replication.pipeline import studies
from stress_strength.replication.validation.stored import stored_table
from stress_strength.report.tables import Table
from stress_strength.studies.procedures import DEFAULT
from stress_strength.studies.summary import coverage

# How far below the level the coverage may be, with at least and with fewer than `_SMALL` units.
_SMALL, _SHORT, _SHORT_IF_SMALL = 10, 0.015, 0.025
# How far above it a named model's may be.
_OVER = 0.025


def render(*, simulated: list[Path], level: float, table: list[Path], stored: Path) -> None:
    """The step."""
    finished = studies.load(simulated)
    Table.of(
        [row for each in finished for row in _rows(each, level)],
        caption=f"How often the default {100 * level:g}% lower bound holds",
        headers={"coverage_se": "SE", "median_bound": "median", "replications": "N"},
        digits={"truth": 5, "median_bound": 5, "target": 3},
        note=(
            "A design's n is the size of each of its samples. Units counts those of the smaller "
            "one, its failures in a Type II test, or its groups. Median is that of the N bounds, "
            "and SE is the coverage's Monte Carlo error. A missing bound is a miss. The verdict is "
            f"low below the target, and high where a named model covers over {level + _OVER:.1%}."
        ),
    ).write(table)
    stored_table(finished).write([stored])


def _rows(finished: studies.Finished, level: float) -> Iterator[dict[str, Any]]:
    case, procedure, results = finished
    kind, units, named = procedure.kinds[DEFAULT], _units(finished), case["method"] != "analyse"
    target = level - (_SHORT_IF_SMALL if named and units < _SMALL else _SHORT)
    for quantity in "reliability", *case.get("derived", ()):
        bounds, truth = results[kind][quantity], procedure.truths[quantity]
        found = coverage(bounds, truth)
        verdict = "met" if round(found["lower_coverage"] - target, 9) >= 0 else "low"
        if named and round(found["lower_coverage"] - level - _OVER, 9) > 0:
            verdict = "high"
        yield {
            "design": case["study"],
            "n": " and ".join(map(str, dict.fromkeys(sizes_of(case).values()))),
            "units": units,
            "quantity": "R" if quantity == "reliability" else "B10",
            "truth": truth,
            "kind": kind if quantity == "reliability" else "tolerance",
            "coverage": found["lower_coverage"],
            "coverage_se": found["lower_coverage_se"],
            "median_bound": np.nanmedian(bounds["lower_bound"]),
            "target": target,
            "verdict": verdict,
            "replications": len(bounds),
        }


def _units(finished: studies.Finished) -> int:
    """The number of independent units that limits what the sample can say."""
    sample = finished.procedure.design.example
    if sample.groups is not None:
        return int(sample.groups.max()) + 1
    series = sample.plan.series
    return min(len(each.unit if each.removed is None else each.removed) for each in series)
