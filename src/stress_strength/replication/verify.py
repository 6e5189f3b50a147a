"""`make verify`: rebuild everything in a scratch folder, and compare with the committed tables.

Another processor rounds differently in the last bit, and an optimiser then stops at a slightly
different point. So a number with decimals may move by one unit of its last digit plus 0.1% of its
size. Labels, counts, verdicts and all other text must be the same.
"""

import csv
import json
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from decimal import Decimal
from itertools import zip_longest
from pathlib import Path

from stress_strength.replication.pipeline import configuration
from stress_strength.replication.scaffold import lay_out, run_snakemake

RELATIVE_TOLERANCE = Decimal("0.001")
_DECIMAL = re.compile(r"((?:-|\$-\$)?\d+\.\d+(?:e[+-]\d+)?)")
_NOT_IN_THE_DEFAULT_BUILD = "validation"
_CELL_BORDERS = {".md": " | ", ".tex": " & "}


def agree(committed: str, rebuilt: str) -> bool:
    """Whether two cells have the same text, and the same numbers within the tolerance."""
    first, second = _DECIMAL.split(committed), _DECIMAL.split(rebuilt)
    return first[::2] == second[::2] and all(
        _close(old, new) for old, new in zip(first[1::2], second[1::2], strict=True)
    )


def moved_cells(committed: Path, rebuilt: Path) -> Iterator[str]:
    """One line for each cell in which two copies of a table disagree."""
    columns = dict(enumerate(_cells(rebuilt.with_suffix(".csv"))[0]))
    no_row: list[str] = []
    rows = zip_longest(_cells(committed), _cells(rebuilt), fillvalue=no_row)
    for line, (old, new) in enumerate(rows, start=1):
        labels = [cell for cell in (new or old)[:5] if cell and not _DECIMAL.search(cell)]
        for index, (was, now) in enumerate(zip_longest(old, new)):
            column = columns.get(index, str(index + 1))
            if was is None or now is None or not agree(was, now):
                where = f" ({', '.join(labels)}), column {column}" if len(new or old) > 1 else ""
                yield f"line {line}{where}: committed {was!r}, rebuilt {now!r}"


def compare(committed: Path, rebuilt: Path, *, complete: bool) -> int:
    """Print how two folders of tables differ, and return the exit status.

    Unless the rebuild is `complete`, a table that it lacks is reported but is not a difference.
    """
    old, new = (
        {file.relative_to(folder) for file in folder.rglob("[!.]*.*")}
        for folder in (committed, rebuilt)
    )
    old -= {name for name in old - new if name.parts[0] == _NOT_IN_THE_DEFAULT_BUILD}
    problems = [f"{committed / name}: rebuilt, but not committed" for name in sorted(new - old)]
    for name in sorted(old & new):
        problems += [
            f"{committed / name}: {cell}" for cell in moved_cells(committed / name, rebuilt / name)
        ]
    for name in sorted(old - new):
        if complete:
            problems.append(f"{committed / name}: committed, but no rule builds it")
        else:
            print(f"{committed / name}: NOT CHECKED, since the dam record is missing")
    summary = f"Compared {len(old & new)} files. Differences beyond the tolerance: {len(problems)}."
    print(*problems, summary, sep="\n")
    return 1 if problems else 0


def main(arguments: list[str]) -> int:
    """Verify the checkout in the working directory. `arguments` go to Snakemake."""
    config = configuration.read(Path("config/default.yaml"))
    record = Path(config["dams"]["path"]).resolve()
    with tempfile.TemporaryDirectory(prefix="stress-strength-verify-") as name:
        scratch = Path(name)
        lay_out(scratch)
        for family in map(Path, config["families"]):
            if (scratch / family).resolve().is_relative_to(scratch.resolve()):
                (scratch / family).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(family, scratch / family)
        (scratch / "record.json").write_text(json.dumps({"dams": {"path": str(record)}}))
        status = run_snakemake(scratch, ["--configfile=record.json", *arguments])
        if status != 0 or not (scratch / "tables").is_dir():
            print("The default tables were not rebuilt, so nothing was compared.", file=sys.stderr)
            return status or 1
        return compare(Path("tables"), scratch / "tables", complete=record.exists())


def _close(committed: str, rebuilt: str) -> bool:
    old, new = (Decimal(number.replace("$", "")) for number in (committed, rebuilt))
    last_digit = Decimal(1).scaleb(int(new.as_tuple().exponent))
    return abs(old - new) <= last_digit + RELATIVE_TOLERANCE * abs(new)


def _cells(table: Path) -> list[list[str]]:
    lines = table.read_text(encoding="utf-8", errors="replace").splitlines()
    if table.suffix in _CELL_BORDERS:
        return [line.strip("|\\ ").split(_CELL_BORDERS[table.suffix]) for line in lines]
    return list(csv.reader(lines))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
