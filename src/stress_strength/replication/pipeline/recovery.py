"""Clear away what a killed run or a damaged disk left, before Snakemake plans the next run."""

import fcntl
import os
import shutil
import sys
from contextlib import suppress
from pathlib import Path

from stress_strength.replication.pipeline import checksums

UNFINISHED = ".unfinished"
_STATE = Path(".snakemake")


def recover(results: Path) -> None:
    _remove_leftovers(results)
    for path in checksums.damaged_files(results):
        kept = path.replace(path.with_name(f"{path.name}.damaged"))
        print(
            f"{path} has changed since it was built, so it is set aside as {kept}.", file=sys.stderr
        )


def _remove_leftovers(results: Path) -> None:
    """Remove Snakemake's lock and half-written files, unless another run is alive.

    Every run holds a shared `flock` until its process ends, however it ends. Where the file
    system has no `flock`, nothing is removed, and Snakemake's own message says to use --unlock.
    """
    _STATE.mkdir(exist_ok=True)
    alive = os.open(_STATE / "alive", os.O_RDWR | os.O_CREAT, 0o666)
    with suppress(OSError):
        fcntl.flock(alive, fcntl.LOCK_EX | fcntl.LOCK_NB)
        for lock in _STATE.glob("locks/*"):
            lock.unlink()
        shutil.rmtree(results / UNFINISHED, ignore_errors=True)
    with suppress(OSError):
        fcntl.flock(alive, fcntl.LOCK_SH)
