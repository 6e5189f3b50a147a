"""docs/validation.md: the results of every study of the library, with each number computed."""

import csv
from contextlib import suppress
from pathlib import Path
from statistics import geometric_mean
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from stress_strength.replication.cai import records
from stress_strength.replication.cai.records import Record, select
from stress_strength.replication.report.wording import spread
from stress_strength.replication.validation.coverage import STANDARD_SETS
from stress_strength.replication.validation.coverage_tables import estimators_table, overview_table
from stress_strength.replication.validation.outcomes import SMALLEST_N, TOLERANCE, on_target
from stress_strength.replication.validation.unknown_model import MANY_FAILURES

_COSTLY = (
    "lower_bounds",
    "data_forms",
    "data_forms_summary",
    "unknown_model",
    "unknown_model_summary",
    "calibration",
    "default_prior",
)


def write(*, summary: Path, committed: str, page: Path) -> None:
    """The step. `committed` is the folder of the tables that `make validate` wrote last."""
    found = records.read(summary)
    level, defaults = found["settings"]["level"], select(found["coverage"], recommended=True)
    text = _render(
        "validation.md",
        level=level,
        standard=[row for row in defaults if row["set"] in STANDARD_SETS],
        hard=[row for row in defaults if row["set"] not in STANDARD_SETS],
        target=target_sentence(defaults, level),
        overview=overview_table(found).markdown().strip(),
        ranking=_ranking(found["estimators"]),
        estimators=estimators_table(found).markdown().strip(),
        costly=costly_sections(Path(committed)),
    )
    page.write_text(text, encoding="utf-8", newline="\n")


def costly_sections(folder: Path) -> str:
    """The sections on the studies of `make validate`. A new folder does not have their tables."""
    tables = {name: _rows(folder / f"{name}.csv") for name in _COSTLY}
    return _render("costly.md", **tables, many=MANY_FAILURES).strip()


def _rows(table: Path) -> list[Record]:
    if not table.exists():
        return []
    with table.open(encoding="utf-8", newline="") as file:
        return [{key: _value(cell) for key, cell in row.items()} for row in csv.DictReader(file)]


def _value(cell: str) -> Any:
    for kind in (int, float):
        with suppress(ValueError):
            return kind(cell)
    return cell or None


def _render(template: str, **values: Any) -> str:
    templates = Environment(
        loader=FileSystemLoader(Path(__file__).parent / "templates"),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    templates.filters |= {
        "where": select,
        "share": lambda value: "" if value is None else f"{value:.1%}",
        "span": lambda rows, column, style=".1%": spread((row[column] for row in rows), style),
    }
    return templates.get_template(template).render(values, tolerance=TOLERANCE)


def target_sentence(defaults: list[Record], level: float) -> str:
    """Where the recommended interval misses its target, if anywhere."""
    held = [row for row in defaults if row["n"] >= SMALLEST_N]
    missed = [row for row in held if not on_target(row["coverage"], level)]
    target = (
        f"The target is {level - TOLERANCE:.1%} to {min(level + TOLERANCE, 1):.1%} wherever "
        f"n ≥ {SMALLEST_N}. It is met in {len(held) - len(missed)} of the {len(held)} such "
        "designs, the hard ones below included."
    )
    places = [
        f"- {row['model']}, {row['design']}, n = {row['n']}: {row['coverage']:.1%} "
        f"(Monte Carlo error {row['coverage_se']:.1%})"
        for row in missed
    ]
    return "\n".join([f"{target} It is missed in:", "", *places]) if missed else target


def _ranking(rows: list[Record]) -> list[tuple[float, str, list[Record]]]:
    """Each other method's error relative to that of mle, best first, with its rows."""
    methods = dict.fromkeys(row["method"] for row in rows if row["method"] != "mle")
    own = {method: select(rows, method=method) for method in methods}
    return sorted((geometric_mean(r["relative_rmse"] for r in own[m]), m, own[m]) for m in methods)
