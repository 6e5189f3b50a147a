"""The study's tables: each interval in each world, and the targets that they are held to."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from stress_strength.replication.pipeline import chunks
from stress_strength.report.tables import Table

Row = dict[str, Any]

INTERVALS = ("data", "models", "headline", "default")
# The headline is held to a target in any world that is expected to show this many failures.
_MANY_FAILURES = 10


def render(*, simulated: list[Path], table: list[Path], summary: list[Path], level: float) -> None:
    """The step."""
    rows = [row for each in chunks.load(simulated) for row in rows_of(each, level)]
    _by_world(rows, level).write(table)
    _summary(rows).write(summary)


def rows_of(simulated: chunks.Simulated, level: float) -> Iterator[Row]:
    """A row for each interval of one design. A sample with no interval counts as a miss."""
    design, arrays = simulated
    truth, count = arrays["truth"][0], len(arrays["truth"])
    many = design["n"] * (1 - truth) >= _MANY_FAILURES
    for interval in INTERVALS:
        lower, upper = arrays[interval].T
        lengths = (upper - lower)[np.isfinite(upper - lower)]
        coverage = np.mean((lower <= truth) & (truth <= upper))
        error = np.sqrt(coverage * (1 - coverage) / count)
        target = _target(interval, design["candidate"], many, level)
        yield {
            "world": design["world"],
            "candidate": "yes" if design["candidate"] else "no",
            "failure_probability": 1 - truth,
            "n": design["n"],
            "interval": interval,
            "coverage": coverage,
            "coverage_se": error,
            "target": target,
            "met": None if target is None else "yes" if coverage + 2 * error >= target else "no",
            "overstates": np.mean(lower > truth),
            "no_interval": 1 - len(lengths) / count,
            "mean_length": lengths.mean() if lengths.size else None,
            "longest": lengths.max() if lengths.size else None,
            "from_data": arrays["by_data"].mean() if interval == "headline" else None,
            "conflict": arrays["conflict"].mean() if interval == "headline" else None,
            "replications": count,
        }


def _target(interval: str, candidate: bool, many_failures: bool, level: float) -> float | None:
    """At the level 95%, these are 92.5% and 90%."""
    if interval == "data" or (candidate and interval != "default"):
        return 1 - 1.5 * (1 - level)
    return 1 - 2 * (1 - level) if interval == "headline" and many_failures else None


def _by_world(rows: list[Row], level: float) -> Table:
    shares = "coverage", "coverage_se", "target", "overstates", "no_interval", "from_data"
    return Table.of(
        rows,
        caption=f"How often a {100 * level:g}% interval holds R when the model is not known",
        headers={
            "failure_probability": "1 − R",
            "coverage_se": "SE",
            "no_interval": "none",
            "mean_length": "length",
            "from_data": "by data",
            "replications": "N",
        },
        digits=dict.fromkeys([*shares, "conflict"], 4)
        | dict.fromkeys(["failure_probability", "mean_length", "longest"], 6),
        note=(
            "Data, models and headline are the intervals of analyse, and default is that of pair "
            "or system with no options. Candidate says whether the truth is among the models that "
            "analyse tries. Unpaired worlds have n strengths and 2n stresses. SE is the Monte "
            "Carlo error, and a target is met if the coverage is at most two of them below it. "
            "Overstates is the share of the N samples whose whole interval lies above the true R. "
            "None is the share with no interval, which counts as a miss. By data is the share in "
            "which the headline is the data's answer, and conflict that in which the models' R "
            "lies outside the data's 95% interval."
        ),
    )


def _summary(rows: list[Row]) -> Table:
    by_design = {(r["world"], r["n"]): r["mean_length"] for r in rows if r["interval"] == "data"}
    held = {(r["world"], r["n"]) for r in rows if r["interval"] == "headline" and r["target"]}

    def kind(row: Row) -> str:
        if row["candidate"] == "yes":
            return "a candidate"
        return f"no candidate, {'many' if (row['world'], row['n']) in held else 'few'} failures"

    pooled = []
    for truth in sorted(set(map(kind, rows))):
        for interval in INTERVALS:
            own = [r for r in rows if kind(r) == truth and r["interval"] == interval]
            coverage, target = np.mean([r["coverage"] for r in own]), own[0]["target"]
            ratios = [(r["mean_length"] or np.nan) / by_design[r["world"], r["n"]] for r in own]
            pooled.append(
                {
                    "truth": truth,
                    "interval": interval,
                    "designs": len(own),
                    "coverage": coverage,
                    "coverage_se": np.linalg.norm([r["coverage_se"] for r in own]) / len(own),
                    "lowest": min(r["coverage"] for r in own),
                    "target": target,
                    "met": None if target is None else "yes" if coverage >= target else "no",
                    "designs_missed": None
                    if target is None
                    else sum(r["met"] == "no" for r in own),
                    "relative_length": np.mean(ratios),
                    "longest": max(r["longest"] or 0.0 for r in own),
                }
            )
    return Table.of(
        pooled,
        caption="The intervals of analyse and the default interval, pooled over the worlds",
        headers={"coverage_se": "SE", "designs_missed": "missed"},
        digits={"relative_length": 2},
        note=(
            f"A design is a world at one sample size. Many failures means n(1 − R) ≥ "
            f"{_MANY_FAILURES}. Met judges the pooled coverage, with no allowance for Monte Carlo "
            "error, and missed counts the designs that are more than two errors below the target. "
            "Relative length is the mean length over that of the interval from the data alone, "
            "averaged over the designs. Longest is the longest interval in any sample."
        ),
    )
