"""The tables of config/studies/unknown_model.yaml, and the targets that they are held to."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from stress_strength.data.arguments import choice
from stress_strength.inference.averaging.candidates import COPULAS, MARGINS
from stress_strength.io.study.cases import sizes_of
from stress_strength.io.study.file import StudyFile
from stress_strength.numerics.arrays import Array
from stress_strength.replication.pipeline import studies
from stress_strength.replication.validation.stored import stored_table
from stress_strength.report.tables import Table
from stress_strength.studies.design import Design
from stress_strength.studies.procedures import DEFAULT
from stress_strength.studies.summary import coverage

Row = dict[str, Any]

INTERVALS = ("data", "models", "headline", "default")
# The headline is held to a target in any world that is expected to show this many failures.
MANY_FAILURES = 10


def narrowed(file: StudyFile, worlds: Sequence[str], sizes: Sequence[int]) -> StudyFile:
    """The named worlds, or all, at these sizes. Unpaired samples have twice as many stresses."""
    chosen = {}
    for world in worlds or file.studies:
        study = file.studies[choice("validation.unknown_model.worlds", world, file.studies)]
        chosen[world] = study | {
            "n": [[n, 2 * n] if study["model"] == "unpaired" else n for n in sizes]
        }
    return replace(file, studies=chosen)


def render(
    *,
    simulated: list[Path],
    families: list[Path],
    level: float,
    table: list[Path],
    summary: list[Path],
    stored: Path,
) -> None:
    """The step. Each design has two cases: `analyse`, and then the default fit."""
    finished, rows = studies.load(simulated, families), list[Row]()
    for (case, procedure, analysed), fitted in zip(finished[::2], finished[1::2], strict=True):
        bounds = {kind: analysed[kind]["reliability"] for kind in INTERVALS[:3]}
        bounds["default"] = fitted.results[fitted.procedure.kinds[DEFAULT]]["reliability"]
        world = {"world": case["study"], "n": sizes_of(case)["strength"]}
        world |= {"candidate": is_candidate(procedure.design), "R": procedure.design.reliability}
        rows += rows_of(world, bounds, analysed, level)
    _by_world(rows, level).write(table)
    _summary(rows).write(summary)
    stored_table(finished).write([stored])


def is_candidate(design: Design) -> bool:
    """Whether `analyse` tries the true families."""
    joint = design.truth.joint
    fitted = (each for each in joint.margins.values() if each is not design.known_stress)
    return joint.copula.name in COPULAS and all(each.name in MARGINS for each in fitted)


def rows_of(
    world: Row, bounds: Mapping[str, Array], flags: Mapping[str, Array], level: float
) -> Iterator[Row]:
    """A row for each interval of one design. A sample with no interval counts as a miss."""
    many = world["n"] * (1 - world["R"]) >= MANY_FAILURES
    for interval in INTERVALS:
        found = coverage(bounds[interval], world["R"])
        target = _target(interval, world["candidate"], many, level)
        at_most = found["coverage"] + 2 * found["coverage_se"]
        yield {
            "world": world["world"],
            "candidate": "yes" if world["candidate"] else "no",
            "failure_probability": 1 - world["R"],
            "n": world["n"],
            "interval": interval,
            "coverage": found["coverage"],
            "coverage_se": found["coverage_se"],
            "target": target,
            "met": None if target is None else "yes" if at_most >= target else "no",
            "overstates": found["miss_below"],
            **{name: found[name] for name in ("no_interval", "mean_length", "longest")},
            "from_data": flags["by_data"].mean() if interval == "headline" else None,
            "conflict": flags["conflict"].mean() if interval == "headline" else None,
            "replications": len(bounds[interval]),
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
            covered, target = np.mean([r["coverage"] for r in own]), own[0]["target"]
            ratios = [r["mean_length"] / by_design[r["world"], r["n"]] for r in own]
            pooled.append(
                {
                    "truth": truth,
                    "interval": interval,
                    "designs": len(own),
                    "coverage": covered,
                    "coverage_se": np.linalg.norm([r["coverage_se"] for r in own]) / len(own),
                    "lowest": min(r["coverage"] for r in own),
                    "target": target,
                    "met": None if target is None else "yes" if covered >= target else "no",
                    "designs_missed": None
                    if target is None
                    else sum(r["met"] == "no" for r in own),
                    "relative_length": np.mean(ratios),
                    "longest": np.fmax.reduce([r["longest"] for r in own]),
                }
            )
    return Table.of(
        pooled,
        caption="The intervals of analyse and the default interval, pooled over the worlds",
        headers={"coverage_se": "SE", "designs_missed": "missed"},
        digits={"relative_length": 2},
        note=(
            f"A design is a world at one sample size. Many failures means n(1 − R) ≥ "
            f"{MANY_FAILURES}. Met judges the pooled coverage, with no allowance for Monte Carlo "
            "error, and missed counts the designs that are more than two errors below the target. "
            "Relative length is the mean length over that of the interval from the data alone, "
            "averaged over the designs. Longest is the longest interval in any sample."
        ),
    )
