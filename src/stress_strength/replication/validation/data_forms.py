"""The tables of config/studies/data_forms.yaml: every design, and each form of data."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from stress_strength.replication.pipeline import studies
from stress_strength.replication.validation.outcomes import TOLERANCE, Outcome, on_target
from stress_strength.replication.validation.stored import stored_table
from stress_strength.report.tables import Table
from stress_strength.studies.procedures import DEFAULT

Row = dict[str, Any]


def render(
    *, simulated: list[Path], level: float, table: list[Path], summary: list[Path], stored: Path
) -> None:
    """The step."""
    finished = studies.load(simulated)
    rows = [row for each in finished for row in _rows(each)]
    _every_design(rows, level).write(table)
    _by_form([row for row in rows if row["recommended"]], level).write(summary)
    stored_table(finished).write([stored])


def _rows(finished: studies.Finished) -> Iterator[Row]:
    case, procedure, results = finished
    labels = {"world": case["study"], "n": procedure.design.example.size}
    truth, failures = procedure.design.reliability, {"failed_fits": int(results["failed"].sum())}
    for kind in dict.fromkeys(procedure.kinds.values()):
        is_default, bounds = kind == procedure.kinds[DEFAULT], results[kind]["reliability"]
        yield Outcome(labels, kind, is_default, truth, bounds, {**failures}).row()


def _every_design(rows: list[Row], level: float) -> Table:
    return Table.of(
        rows,
        caption=f"How often a {100 * level:g}% interval holds R, for each form of data",
        headers={
            "recommended": "default",
            "miss_below": "below",
            "miss_above": "above",
            "no_interval": "none",
            "mean_length": "length",
            "one_sided": "1-sided",
            "failed_fits": "fits",
            "replications": "N",
        }
        | dict.fromkeys(["coverage_se", "one_sided_se"], "SE"),
        note=(
            "Each world is fitted with its own families by the default method, and n counts the "
            "units of all its samples. A percentage is the share of values expected to be "
            "censored. Within a group, the units' normal scores have a correlation of 0.3. Below "
            "and above are the shares of the N replications in which the true R is below or above "
            "the interval, and none is the share with no interval, which counts as a miss. SE is a "
            "Monte Carlo error. Length is the intervals' mean length, and longest is that of the "
            "longest one. 1-sided is the coverage of the default lower bound, and fits counts the "
            "failed fits."
        ),
    )


def _by_form(defaults: list[Row], level: float) -> Table:
    forms: dict[str, list[Row]] = {}
    for row in defaults:
        forms.setdefault(row["world"].partition(": ")[0], []).append(row)
    return Table.of(
        (_pooled(form, rows, level) for form, rows in forms.items()),
        caption=f"The default {100 * level:g}% interval, over the designs of each form of data",
        headers={"coverage_se": "SE", "mean_length": "length", "replications": "N"},
        digits=3,
        note=(
            "Coverage, its Monte Carlo error SE and the mean length pool the N replications of a "
            "form's designs, and n is the smallest design's number of units. Lowest and highest "
            "are the coverages of single designs. On target counts the designs whose coverage is "
            f"within {100 * TOLERANCE:g} points of the level."
        ),
    )


def _pooled(form: str, rows: list[Row], level: float) -> Row:
    """All designs have the same number of replications."""
    coverages = [row["coverage"] for row in rows]
    return {
        "world": form,
        "n": min(row["n"] for row in rows),
        "interval": ", ".join(sorted({row["interval"] for row in rows})),
        "designs": len(rows),
        "on_target": sum(on_target(each, level) for each in coverages),
        "coverage": sum(coverages) / len(rows),
        "coverage_se": sum(row["coverage_se"] ** 2 for row in rows) ** 0.5 / len(rows),
        "lowest": min(coverages),
        "highest": max(coverages),
        "mean_length": sum(row["mean_length"] for row in rows) / len(rows),
        "longest": max(row["longest"] for row in rows),
        "replications": sum(row["replications"] for row in rows),
    }
