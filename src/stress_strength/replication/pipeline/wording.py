"""What the workflow says about its results: at the end of a run, and in `snakemake --report`."""

import json
import os
import textwrap
from collections import Counter, defaultdict
from collections.abc import Iterable
from pathlib import Path

from stress_strength.text.sentences import counted

_KINDS = {
    ("tables", ".csv"): "table",
    ("figures", ".png"): "figure",
    ("notebooks", ".ipynb"): "notebook",
    ("chunks", ".npz"): "simulation chunk",
}


def what_was_built(files: Iterable[str], results: str) -> str:
    places = [Path(os.path.relpath(file, results)) for file in files]
    # Another copula's folder, alternatives/NAME/, is laid out like the results themselves.
    inside = [
        p.parts[2:] if p.parts[0] == "alternatives" and p.parts[2:] else p.parts for p in places
    ]
    counts = Counter(_KINDS.get((parts[0], Path(*parts).suffix)) for parts in inside)
    parts = [counted(n, kind) for kind in _KINDS.values() if (n := counts[kind])]
    return f"Built in {results}/: {', '.join(parts or map(str, places[:5]))}."


def without_the_dams(not_rebuilt: Iterable[str], incomplete: Iterable[str]) -> str:
    lines = ["The results on Istanbul's dams were NOT rebuilt. Left as they were:"]
    lines += _by_folder(not_rebuilt)
    lines += ["Built without the dams, and not copied over any committed file:"]
    return "\n".join(lines + _by_folder(incomplete))


def caption(file: Path) -> str:
    """A table's own caption, or the one that report.html gives a figure."""
    from stress_strength.replication.report.pages import captions

    if (table := file.with_suffix(".json")).exists():
        return json.loads(table.read_text(encoding="utf-8"))["caption"]
    return captions().get(f"{file.parent.name}/{file.stem}", file.stem)


def _by_folder(files: Iterable[str]) -> list[str]:
    names: dict[Path, dict[str, None]] = defaultdict(dict)
    for file in map(Path, files):
        names[file.parent][file.stem] = None
    lines = [f"  {folder}/: {', '.join(stems)}" for folder, stems in names.items()] or ["  nothing"]
    return [textwrap.fill(line, 100, subsequent_indent="    ") for line in lines]
