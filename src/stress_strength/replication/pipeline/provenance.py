"""Save beside the results what they were computed from."""

import json
from pathlib import Path
from typing import Any

from stress_strength.replication.pipeline.checksums import sha256


def write(
    *, settings: Path, data: list[Path], config: dict[str, Any], versions: dict[str, str]
) -> None:
    inputs = {path.as_posix(): sha256(path) for path in data}
    record = {"config": config, "versions": versions, "inputs": inputs}
    settings.write_text(json.dumps(record, indent=2) + "\n", encoding="utf-8")
