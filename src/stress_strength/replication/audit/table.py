"""The step that writes tables/audit.csv, and the same entries in full for the report."""

import json
from collections.abc import Sequence
from pathlib import Path

from stress_strength.replication.audit import rebuilt
from stress_strength.replication.audit.attribution import Evidence
from stress_strength.replication.audit.published import CAI, Key, Printed, read_published
from stress_strength.replication.audit.tolerances import Rebuilt
from stress_strength.replication.audit.verdicts import Entry, judge, tally
from stress_strength.replication.cai import records
from stress_strength.replication.cai.records import Record
from stress_strength.replication.digits import to_error
from stress_strength.report.tables import Table
from stress_strength.text.escaping import csv_text

COLUMNS = (*Key._fields, "published", "reproduced", "tolerance", "verdict", "finding")


def write(
    *,
    published: list[Path],
    simulation: Path,
    shasta: Path,
    replay: list[Path],
    checks: Path,
    draws: int,
    table: Path,
    entries: Path,
    shortfall: Sequence[Path] = (),
) -> None:
    """`shortfall` has the files of that table of finding K5, unless the dams were not rebuilt."""
    ours = {
        **dict(rebuilt.from_simulation(records.read(simulation))),
        **dict(rebuilt.from_shasta(records.read(shasta))),
        **dict(rebuilt.from_replay(replay, draws)),
    }
    evidence = Evidence(expected_lengths(records.read(checks)), _short_fits(shortfall))
    judged = judge(read_published(published), ours, evidence)
    table.write_text(csv_text([COLUMNS, *map(_row, judged)]), encoding="utf-8", newline="\n")
    plain = [entry._asdict() | {"printed": entry.printed.text} for entry in judged]
    entries.write_text(json.dumps(plain), encoding="utf-8")
    print(tally(judged))


def read_entries(path: Path) -> list[Entry]:
    return [
        Entry(**each)._replace(
            key=Key(*each["key"]),
            printed=Printed(each["printed"]),
            rebuilt=each["rebuilt"] and Rebuilt(*each["rebuilt"]),
        )
        for each in json.loads(path.read_text(encoding="utf-8"))
    ]


def expected_lengths(checks: Record) -> dict[Key, float]:
    """The lengths that the information implies, by the place of the printed length."""
    return {
        Key(CAI, row["item"], row["design"], "ACI_Length", column): length
        for row in checks["expected_lengths"]
        for column, length in row["lengths"].items()
    }


def our_texts(entry: Entry) -> tuple[str, str]:
    """Our value and the tolerance, rounded by our Monte Carlo error or else by the tolerance.

    They may have one digit more than is printed, since an exact verdict can turn on it.
    """
    if entry.rebuilt is None:
        return "", ""
    error = entry.tolerance if entry.rebuilt.se is None else entry.rebuilt.se
    most = entry.printed.decimals + 1
    return to_error(entry.rebuilt.value, error, most), to_error(entry.tolerance, error, most)


def _short_fits(shortfall: Sequence[Path]) -> set[tuple[str, str]]:
    rows = Table.read(shortfall).rows() if shortfall else []
    return {(row["method"], row["parameter"]) for row in rows if float(row.get("excess", 0)) > 0}


def _row(entry: Entry) -> list[str]:
    return [*entry.key, entry.printed.text, *our_texts(entry), entry.verdict, entry.finding]
