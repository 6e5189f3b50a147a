"""The checksum of each file that a step wrote, by which later damage is noticed."""

import hashlib
from collections.abc import Iterator
from pathlib import Path

_FOLDER = ".checksums"


def sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def record_of(path: Path, results: Path) -> Path:
    return results / _FOLDER / path.relative_to(results)


def is_damaged(path: Path, results: Path) -> bool:
    """Whether a step wrote `path`, and it has changed since."""
    if not path.is_relative_to(results):
        return False
    record = record_of(path, results)
    return path.is_file() and record.is_file() and record.read_bytes() != sha256(path).encode()


def damaged_files(results: Path) -> Iterator[Path]:
    for record in sorted((results / _FOLDER).rglob("*")):
        path = results / record.relative_to(results / _FOLDER)
        if is_damaged(path, results):
            yield path
