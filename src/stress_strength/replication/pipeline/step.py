"""Run one step of the workflow: a plain function of its input paths, output paths and settings.

The function writes into a folder of its own. Its files take their real names only after it has
returned, so a failed or killed step leaves nothing that could pass for a result.
"""

import importlib
import json
import os
import sys
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from stress_strength.errors import FitError, InputError
from stress_strength.replication.pipeline import checksums
from stress_strength.replication.pipeline.recovery import UNFINISHED

Files = dict[str, str | list[str]]


def find(function: str) -> Callable[..., Any]:
    """The function that a name such as "cai.tables:render" stands for."""
    module, _, name = function.partition(":")
    return getattr(importlib.import_module(f"stress_strength.replication.{module}"), name)


def run(
    function: str, settings: dict[str, Any], inputs: Files, outputs: Files, results: Path
) -> None:
    """Call the step with each setting, input and output as a keyword. Empty inputs are left out."""
    for path in _all_paths(inputs):
        if checksums.is_damaged(path, results):
            raise InputError(f"{path} has changed since it was built; run the same command again")
    (results / UNFINISHED).mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=results / UNFINISHED) as folder:

        def draft(name: str | Path) -> Path:
            path = folder / Path(name).relative_to(results)
            path.parent.mkdir(parents=True, exist_ok=True)
            return path

        find(function)(**settings, **_keywords(inputs, Path), **_keywords(outputs, draft))
        drafts = {path: draft(path) for path in _all_paths(outputs)}
        if missing := [str(path) for path, written in drafts.items() if not written.is_file()]:
            raise RuntimeError(f"{function} did not write {', '.join(missing)}")
        for path, written in drafts.items():
            _keep(written, path, results)


def _keep(written: Path, path: Path, results: Path) -> None:
    with written.open("rb") as file:
        os.fsync(file.fileno())  # Some file systems report a full disk only now.
    record = checksums.record_of(path, results)
    for folder in (record.parent, path.parent):
        folder.mkdir(parents=True, exist_ok=True)
    record.write_text(checksums.sha256(written))
    written.replace(path)


def _keywords(files: Files, locate: Callable[[str], Path]) -> dict[str, Path | list[Path]]:
    return {
        key: locate(value) if isinstance(value, str) else [locate(name) for name in value]
        for key, value in files.items()
        if value
    }


def _all_paths(files: Files) -> Iterable[Path]:
    for value in files.values():
        yield from map(Path, [value] if isinstance(value, str) else value)


def skip_slow_import() -> None:
    """Keep jsonschema from spending two seconds on an optional grammar for addresses."""
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]


def main() -> None:
    """Read the two lines of JSON that `step` in workflow/rules/common.smk writes."""
    skip_slow_import()  # Notebooks are read with jsonschema.
    call, files = map(json.loads, sys.stdin)
    try:
        run(
            call["function"],
            call["settings"],
            files["input"],
            files["output"],
            Path(files["results"]),
        )
    except (InputError, FitError, OSError) as error:
        sys.exit(f"{call['function']} failed: {error}")


if __name__ == "__main__":
    main()
