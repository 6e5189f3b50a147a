"""Run one step of the workflow: a plain function of its input paths, output paths and settings.

Snakemake removes the outputs of a step that fails, and reruns one that was killed.
"""

import importlib
import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from stress_strength.errors import FitError, InputError
from stress_strength.replication.pipeline import checksums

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
    for path in _all_paths(outputs):
        checksums.begin(path, results)
    find(function)(**settings, **_keywords(inputs), **_keywords(outputs))
    if missing := [str(path) for path in _all_paths(outputs) if not path.is_file()]:
        raise RuntimeError(f"{function} did not write {', '.join(missing)}")
    for path in _all_paths(outputs):
        checksums.finish(path, results)


def _keywords(files: Files) -> dict[str, Path | list[Path]]:
    return {
        key: Path(value) if isinstance(value, str) else [Path(name) for name in value]
        for key, value in files.items()
        if value
    }


def _all_paths(files: Files) -> list[Path]:
    lists = ([value] if isinstance(value, str) else value for value in files.values())
    return [Path(name) for names in lists for name in names]


def skip_slow_import() -> None:
    """Keep jsonschema from spending two seconds on an optional grammar for addresses."""
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]


def main() -> None:
    """Read the two lines of JSON that `step` in workflow/rules/common/steps.smk writes."""
    skip_slow_import()  # Notebooks are read with jsonschema.
    call, files = map(json.loads, sys.stdin)
    results = Path(files["results"])
    try:
        run(call["function"], call["settings"], files["input"], files["output"], results)
    except (InputError, FitError, OSError) as error:
        sys.exit(f"{call['function']} failed: {error}")


if __name__ == "__main__":
    main()
