"""The checksum of each file that a step wrote, by which later damage is noticed."""

import hashlib
import os
from pathlib import Path

_FOLDER = ".checksums"


def sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def begin(path: Path, results: Path) -> None:
    """Mark `path` as unfinished, with an empty record that no file matches."""
    record = _record_of(path, results)
    record.parent.mkdir(parents=True, exist_ok=True)
    record.write_text("")


def finish(path: Path, results: Path) -> None:
    with path.open("rb") as file:
        os.fsync(file.fileno())  # Some file systems report a full disk only now.
    _record_of(path, results).write_text(sha256(path))


def is_damaged(path: Path, results: Path) -> bool:
    """Whether a step began `path`, and it is not what that step finished."""
    if not path.is_relative_to(results):
        return False
    record = _record_of(path, results)
    return path.is_file() and record.is_file() and record.read_bytes() != sha256(path).encode()


def damaged_files(results: Path) -> list[Path]:
    records = (results / _FOLDER).rglob("*")
    paths = (results / record.relative_to(results / _FOLDER) for record in records)
    return [path for path in paths if is_damaged(path, results)]


def set_aside(path: Path, results: Path) -> Path | None:
    """Rename `path` if it has changed since it was finished: the change may be somebody's work."""
    if is_damaged(path, results) and _record_of(path, results).read_bytes():
        return path.replace(path.with_name(f"{path.name}.damaged"))
    return None


def _record_of(path: Path, results: Path) -> Path:
    return results / _FOLDER / path.relative_to(results)
