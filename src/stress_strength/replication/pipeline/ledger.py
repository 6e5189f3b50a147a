"""Which files in a folder of `stress-strength replicate` are ours to replace, and which the user's.

A checkout has no ledger: git keeps its history, so a run may restore any committed table.
"""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path

from stress_strength.errors import InputError
from stress_strength.replication.pipeline.checksums import sha256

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
        return sha256(path) not in self.written.get(place, [])

    def announce(self, sources: Mapping[str, Path | bytes]) -> None:
        """Record what is about to be copied to each place, so that a kill disowns no file."""
        for place, source in sources.items():
            new = sha256(source) if isinstance(source, Path) else hashlib.sha256(source).hexdigest()
            self.written[place] = sorted({*self.written.get(place, []), new})
        draft = self.file.with_name(f"{self.file.name}.unfinished")
        draft.write_text(json.dumps(self.written, indent=1), encoding="utf-8")
        draft.replace(self.file)
