"""Results at full precision, as the JSON that passes from one step to the next."""

import json
import math
from pathlib import Path
from typing import Any

Record = dict[str, Any]


def write(path: Path, content: Record) -> None:
    """A number that does not exist is written as null."""
    path.write_text(json.dumps(_plain(content), indent=1, allow_nan=False), encoding="utf-8")


def read(path: Path) -> Record:
    return dict(json.loads(path.read_text(encoding="utf-8")))


def select(records: list[Record], **wanted: Any) -> list[Record]:
    return [each for each in records if all(each[key] == wanted[key] for key in wanted)]


def _plain(value: Any) -> Any:
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
