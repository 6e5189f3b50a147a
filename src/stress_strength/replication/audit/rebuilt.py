"""Our value for each printed number, at the full precision of the steps that computed it."""

import json
import math
from collections.abc import Iterable, Iterator
from pathlib import Path

from stress_strength.replication.audit.published import CAI, KIZILASLAN, Key
from stress_strength.replication.audit.tolerances import Rebuilt
from stress_strength.replication.cai.records import Record, select

Pairs = Iterator[tuple[Key, Rebuilt]]


def from_simulation(summary: Record) -> Pairs:
    """Tables 1–5, and the true reliabilities."""
    for row in summary["true_reliability"]:
        for column in ("R13", "R24"):
            key = Key(CAI, "true_reliability", row["design"], row["row"], column)
            yield key, Rebuilt(row[column])
    yield from from_cells(summary["cells"])


def from_cells(cells: list[Record]) -> Pairs:
    """Those of some simulated figures that Tables 1–5 print."""
    for cell in select(cells, printed=True):
        key = Key(CAI, cell["item"], cell["design"], cell["row"], cell["column"])
        yield key, Rebuilt(_number(cell["value"]), _number(cell["se"]), cell["used"])


def from_shasta(analysis: Record) -> Pairs:
    """The diagnostics, and Table 6."""
    for row, fit in analysis["margins"].items():
        for column, name in {
            "lambda": "lambda",
            "alpha": "alpha",
            "ks": "ks",
            "p": "p_value",
        }.items():
            yield Key(CAI, "diagnostics", "", row, column), Rebuilt(fit[name])
    for column, name in {"r": "statistic", "p": "p_value"}.items():
        yield Key(CAI, "diagnostics", "", "Pearson", column), Rebuilt(analysis["pearson"][name])
    errors, resamples = analysis["system"]["bootstrap_se"], analysis["settings"]["resamples"]
    for row, values in analysis["system"]["rows"].items():
        for column, value in values.items():
            error = (_number(errors[row][column]), resamples) if row in errors else ()
            yield Key(CAI, "table6", "", row, column), Rebuilt(_number(value), *error)


def from_replay(files: Iterable[Path], draws: int) -> Pairs:
    """The vignette's tables and the reference values. `draws` are behind our Monte Carlo R."""
    values = {
        Key(KIZILASLAN, cell["item"], "", cell["row"], cell["column"]): _number(cell["value"])
        for file in files
        for cell in json.loads(file.read_text(encoding="utf-8"))
    }
    for key, value in values.items():
        error = values.get(key._replace(column=f"{key.column}_se"))
        yield key, Rebuilt(value) if error is None else Rebuilt(value, error, draws)


def _number(value: float | None) -> float:
    return math.nan if value is None else value
