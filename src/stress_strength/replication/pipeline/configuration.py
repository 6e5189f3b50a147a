"""Check the workflow's configuration against its schema, and name what is wrong."""

import difflib
import math
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Any

import jsonschema
import yaml
from snakemake.utils import update_config

from stress_strength.errors import InputError

NOT_VALID = "The configuration is not valid (see config/schema.yaml):"
# No committed result depends on these.
_LOGISTICS = ("dams", "chunk_size", "study_files")
_SOURCE_FOLDERS = ("tables", "figures", "docs", "data", "src", "config", "notebooks")


def read(path: Path) -> dict[str, Any]:
    return dict(yaml.safe_load(path.read_text(encoding="utf-8")))


def settle(config: dict[str, Any], own: Path, shipped: Path) -> bool:
    """Complete and check `config`, and say whether it gives the committed results.

    The folder `own` may hold an older release's default.yaml or schema.yaml that its user edited.
    The keys that these lack come from the folder `shipped`.
    """
    schema = read(shipped / "schema.yaml")
    update_config(schema, read(own / "schema.yaml"))
    default = _completed(read(own / "default.yaml"), read(shipped / "default.yaml"), schema)
    config |= _completed(config, default, schema)
    validate(config, schema)
    return all(config[key] == default.get(key) for key in config if key not in _LOGISTICS)


def typed(value: Any) -> Any:
    """A value of --config as YAML reads it: Snakemake leaves those inside a section as text."""
    if isinstance(value, dict):
        return {key: typed(item) for key, item in value.items()}
    if isinstance(value, list):
        return [typed(item) for item in value]
    if isinstance(value, str) and re.fullmatch(r"[-+.\w]+", value):
        with suppress(yaml.YAMLError):
            if not isinstance(scalar := yaml.safe_load(value), list | date):
                return scalar
    return value


def validate(config: Mapping[str, Any], schema: Mapping[str, Any]) -> None:
    """Raise one `InputError` that lists every unknown key and impossible value."""
    base = jsonschema.Draft202012Validator
    types = base.TYPE_CHECKER.redefine_many({"integer": _is_integer, "number": _is_finite})
    strict = jsonschema.validators.extend(base, {"properties": _only_listed}, type_checker=types)
    errors = strict(schema, format_checker=_formats(config)).iter_errors(config)
    problems = [
        f"  {'.'.join(map(str, error.absolute_path))}: {error.cause or error.message}"
        for error in errors
    ]
    if problems:
        raise InputError("\n".join([NOT_VALID, *problems]))


def _completed(config: Any, default: Any, schema: Mapping[str, Any]) -> Any:
    """Only sections with fixed keys are filled in: a study that the user took out stays out."""
    if not (isinstance(config, dict) and isinstance(default, dict) and "properties" in schema):
        return config
    return default | {
        key: _completed(value, default.get(key), schema["properties"].get(key, {}))
        for key, value in config.items()
    }


def _is_integer(_: object, value: object) -> bool:
    return type(value) is int


def _is_finite(_: object, value: Any) -> bool:
    return type(value) in (int, float) and math.isfinite(value)


def _only_listed(
    validator: Any, listed: dict[str, Any], section: Any, _: object
) -> Iterator[jsonschema.ValidationError]:
    """The keyword `properties`, refusing the keys that it does not list."""
    if not isinstance(section, Mapping):
        return
    for key, value in section.items():
        if key in listed:
            yield from validator.descend(value, listed[key], path=key)
            continue
        close = difflib.get_close_matches(str(key), listed, n=1)
        hint = f"did you mean {close[0]!r}?" if close else f"the keys are {', '.join(listed)}"
        yield jsonschema.ValidationError(f"unknown key; {hint}", path=[str(key)])


def _formats(config: Mapping[str, Any]) -> jsonschema.FormatChecker:
    """The checks that a schema cannot state. A value of another type is reported by `type`."""
    formats = jsonschema.FormatChecker(formats=())

    @formats.checks("existing-file", raises=InputError)
    def existing_file(value: object) -> bool:
        if isinstance(value, str) and not Path(value).is_file():
            raise InputError(f"there is no file {value!r}")
        return True

    @formats.checks("results-folder", raises=InputError)
    def results_folder(value: object) -> bool:
        if not isinstance(value, str):
            return True
        folder = Path(value).resolve()
        if Path.cwd().is_relative_to(folder) or any(
            folder.is_relative_to(Path(name).resolve()) for name in _SOURCE_FOLDERS
        ):
            raise InputError(f"{value!r} holds committed files; use a folder such as results/mine")
        if "{" in value or "}" in value:
            raise InputError(f"{value!r} has braces, which Snakemake reads as a wildcard")
        return True

    @formats.checks("copula", raises=InputError)
    def copula(value: object) -> bool:
        from stress_strength.copulas import find_copula

        files = config["families"] if isinstance(config["families"], list) else []
        if isinstance(value, str):
            find_copula(value, [file for file in map(str, files) if Path(file).is_file()])
        return True

    return formats
