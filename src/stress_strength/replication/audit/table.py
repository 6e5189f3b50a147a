"""The step that writes tables/audit.csv, and the same entries in full for the report."""

import json
from pathlib import Path

from stress_strength.io.escaping import csv_text
from stress_strength.replication.audit import rebuilt
from stress_strength.replication.audit.published import Key, Printed, read_published
from stress_strength.replication.audit.tolerances import Rebuilt
from stress_strength.replication.audit.verdicts import Entry, judge, tally
from stress_strength.replication.cai import records
from stress_strength.replication.tables import cell_text

COLUMNS = (*Key._fields, "published", "reproduced", "tolerance", "verdict", "finding")


def write(
    *,
    published: list[Path],
    simulation: Path,
    shasta: Path,
    replay: list[Path],
    draws: int,
    table: Path,
    entries: Path,
) -> None:
    ours = {
        **dict(rebuilt.from_simulation(records.read(simulation))),
        **dict(rebuilt.from_shasta(records.read(shasta))),
        **dict(rebuilt.from_replay(replay, draws)),
    }
    judged = judge(read_published(published), ours)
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


def _row(entry: Entry) -> list[str]:
    # One digit beyond the printed ones lets a reader check a verdict that turns on the last.
    numbers = (entry.rebuilt and entry.rebuilt.value, entry.tolerance)
    ours = [cell_text(number, entry.printed.decimals + 1) for number in numbers]
    return [*entry.key, entry.printed.text, *ours, entry.verdict, entry.finding]
