"""Write into a user's folder, so that neither a file of the user's nor a finished one is lost.

A ledger tells our files from the user's in a folder of `--report` or of `replicate`. A checkout has
no ledger: git keeps its history, so the workflow may restore any committed table.
"""

import hashlib
import json
import os
from collections.abc import Mapping
from pathlib import Path

from stress_strength.errors import InputError

NAME = ".stress-strength.json"


class Ledger:
    """The checksums of what we have written at each place in `folder`."""

    def __init__(self, folder: Path, name: str = NAME) -> None:
        self.folder, self.file = folder, folder / name
        self.written: dict[str, list[str]] = {}
        if self.file.exists():
            try:
                self.written = json.loads(self.file.read_text(encoding="utf-8"))
            except ValueError:
                raise InputError(f"{self.file} is damaged; use a new folder") from None

    def is_users(self, place: str) -> bool:
        """Whether something is at `place` that we did not write, or that was edited since."""
        path = self.folder / place
        if not path.is_file():
            return path.exists() or path.is_symlink()
        return _checksum(path) not in self.written.get(place, [])

    def announce(self, sources: Mapping[str, Path | bytes]) -> None:
        """Record what is about to be copied to each place, so that a kill disowns no file."""
        for place, source in sources.items():
            self.written[place] = sorted({*self.written.get(place, []), _checksum(source)})
        draft = self.file.with_name(f"{self.file.name}.unfinished")
        draft.write_text(json.dumps(self.written, indent=1), encoding="utf-8")
        draft.replace(self.file)


def copy_together(sources: Mapping[str, Path | bytes], folder: Path) -> None:
    """Copy every file beside its place in `folder` first, so that a full disk replaces none."""
    drafts = {}
    try:
        for place, source in sources.items():
            path = folder / place
            path.parent.mkdir(parents=True, exist_ok=True)
            drafts[path] = path.with_name(f".{path.name}.unfinished")
            with drafts[path].open("wb") as draft:
                draft.write(_content(source))
                draft.flush()
                os.fsync(draft.fileno())
        for path, finished in drafts.items():
            finished.replace(path)
    finally:
        for leftover in drafts.values():
            leftover.unlink(missing_ok=True)


def _content(source: Path | bytes) -> bytes:
    return source.read_bytes() if isinstance(source, Path) else source


def _checksum(source: Path | bytes) -> str:
    return hashlib.sha256(_content(source)).hexdigest()
