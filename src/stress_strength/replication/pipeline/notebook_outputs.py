"""Bring a committed notebook's outputs up to date, and change nothing else in it.

A code cell's metadata holds a digest of the source that the project gave it. A cell whose source
no longer has that digest was edited, and is left alone with its outputs. To hand edited cells to
the workflow, run `python -m stress_strength.replication.pipeline.notebook_outputs NOTEBOOK`.
"""

import base64
import hashlib
import io
import json
import re
import sys
from decimal import Decimal
from pathlib import Path
from typing import Any

from stress_strength.errors import InputError

Cell = dict[str, Any]

DIGEST = "source_digest"
# The tag of a cell that reads the dams, and the mark of a notebook that was run without them.
NEEDS_DAMS, WITHOUT_DAMS = "needs-dams", "without_dams"

_DECIMAL = re.compile(r"(-?\d+\.\d+(?:e[+-]?\d+)?)")
# Rounding can move an edge across a few pixels. A changed letter or point moves more.
_FEW_PIXELS = 10


def refreshed(committed: Path, executed: Path) -> bytes:
    """`committed` with the outputs of `executed` where they differ; else its very bytes."""
    book, run = _read(committed), _read(executed)
    fresh = {(cell.get("id"), _text(cell["source"])): cell for cell in _code_cells(run)}
    lacked_dams, changed = run["metadata"].get(WITHOUT_DAMS, False), False
    for cell in _code_cells(book):
        new = fresh.get((cell.get("id"), _text(cell["source"])))
        if new is None or is_edited(cell):
            continue
        if lacked_dams and NEEDS_DAMS in cell["metadata"].get("tags", ()):
            continue
        if cell["execution_count"] is None or not _same(cell["outputs"], new["outputs"]):
            cell |= {"outputs": new["outputs"], "execution_count": new["execution_count"]}
            changed = True
    return _serialised(book) if changed else committed.read_bytes()


def is_edited(cell: Cell) -> bool:
    return bool(cell["metadata"].get(DIGEST) != _digest(_text(cell["source"])))


def sources_digest(notebook: str | Path) -> str:
    """Of all that an executed copy takes from the notebook, so that new outputs rerun nothing."""
    cells = _read(Path(notebook))["cells"]
    kept = [[cell.get("id"), cell["metadata"], _text(cell["source"])] for cell in cells]
    return _digest(json.dumps(kept, sort_keys=True))


def adopt(notebook: Path) -> None:
    """Take every code cell as the project's. The next build then fills in the edited ones."""
    book = _read(notebook)
    for cell in filter(is_edited, _code_cells(book)):
        cell["metadata"][DIGEST] = _digest(_text(cell["source"]))
        cell |= {"outputs": [], "execution_count": None}
    notebook.write_bytes(_serialised(book))


def _read(notebook: Path) -> dict[str, Any]:
    try:
        return dict(json.loads(notebook.read_bytes()))
    except ValueError as error:
        raise InputError(f"{notebook} is not a valid notebook: {error}") from None


def _code_cells(book: dict[str, Any]) -> list[Cell]:
    return [cell for cell in book["cells"] if cell["cell_type"] == "code"]


def _text(lines: str | list[str]) -> str:
    """A notebook may hold a text whole or as a list of lines."""
    return "".join(lines)


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def _serialised(book: dict[str, Any]) -> bytes:
    """As Jupyter writes it."""
    return (json.dumps(book, indent=1, sort_keys=True, ensure_ascii=False) + "\n").encode()


def _same(old: list[Cell], new: list[Cell]) -> bool:
    """Whether two lists of outputs show the same, apart from what another processor changes."""
    first, second = _shown(old), _shown(new)
    return [kind for kind, _ in first] == [kind for kind, _ in second] and all(
        was == now or (_same_picture if kind == "image/png" else _same_text)(was, now)
        for (kind, was), (_, now) in zip(first, second, strict=True)
    )


def _shown(outputs: list[Cell]) -> list[tuple[str, str]]:
    """The kind and the content of each part of each output."""
    return [
        (kind, json.dumps(content) if kind.endswith("json") else _text(content))
        for output in outputs
        for kind, content in sorted(
            output.get("data", {output["output_type"]: output.get("text", "")}).items()
        )
    ]


def _same_text(old: str, new: str) -> bool:
    """A number may move by one unit of its last digit."""
    first, second = _DECIMAL.split(old), _DECIMAL.split(new)
    return first[::2] == second[::2] and all(
        abs(Decimal(was) - Decimal(now)) <= Decimal(1).scaleb(int(Decimal(now).as_tuple().exponent))
        for was, now in zip(first[1::2], second[1::2], strict=True)
    )


def _same_picture(old: str, new: str) -> bool:
    from matplotlib.image import imread

    first, second = (imread(io.BytesIO(base64.b64decode(png))) for png in (old, new))
    if first.shape != second.shape:
        return False
    return bool((abs(first - second) > 0.25).any(axis=-1).sum() <= _FEW_PIXELS)


if __name__ == "__main__":
    for name in sys.argv[1:]:
        adopt(Path(name))
