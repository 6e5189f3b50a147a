"""The study's tables: every design, and the default interval for each form of data."""

from pathlib import Path
from typing import Any

from stress_strength.replication.coverage.designs import TOLERANCE
from stress_strength.replication.coverage.outcomes import Outcome
from stress_strength.replication.data_forms.designs import DESIGNS
from stress_strength.replication.data_forms.simulation import KINDS, default_kind, study_of
from stress_strength.replication.pipeline import chunks
from stress_strength.report.tables import Table

Row = dict[str, Any]


def render(*, simulated: list[Path], level: float, table: list[Path], summary: list[Path]) -> None:
    """The step."""
    [(_, arrays)] = chunks.load(simulated)
    rows = [
        row
        for column, world in enumerate(DESIGNS)
        for row in _rows(world, {key: values[:, column] for key, values in arrays.items()})
    ]
    _every_design(rows, level).write(table)
    _by_form([row for row in rows if row["recommended"]], level).write(summary)


def _rows(world: str, arrays: Row) -> list[Row]:
    study = study_of(world, seed=0)  # It draws nothing here, so any seed will do.
    labels = {"world": world, "n": study.example.size}
    truth, failed = study.truth.reliability().value, int(arrays["failed"].sum())
    rows = []
    for kind in dict.fromkeys([default := default_kind(study), *KINDS]):
        is_default = kind == default
        ends, lower = (arrays["default"], arrays["lower"]) if is_default else (arrays[kind], None)
        row = Outcome(labels, kind, is_default, truth, ends, failed, None, lower).row()
        rows.append({key: value for key, value in row.items() if key != "failed_draws"})
    return rows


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
        forms.setdefault(DESIGNS[row["world"]].form, []).append(row)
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
        "on_target": sum(round(abs(each - level), 9) <= TOLERANCE for each in coverages),
        "coverage": sum(coverages) / len(rows),
        "coverage_se": sum(row["coverage_se"] ** 2 for row in rows) ** 0.5 / len(rows),
        "lowest": min(coverages),
        "highest": max(coverages),
        "mean_length": sum(row["mean_length"] for row in rows) / len(rows),
        "longest": max(row["longest"] for row in rows),
        "replications": sum(row["replications"] for row in rows),
    }
