"""Tell a killed run's lock from a live one's, which Snakemake cannot."""

import fcntl
import os
from contextlib import suppress
from pathlib import Path


def clear_if_abandoned(state: Path) -> None:
    """Every build holds a shared `flock` until its process ends, however it ends.

    Where the file system has no `flock`, the lock stays, and Snakemake says to use --unlock.
    """
    alive = os.open(state / "alive", os.O_RDWR | os.O_CREAT, 0o666)
    with suppress(OSError):
        fcntl.flock(alive, fcntl.LOCK_EX | fcntl.LOCK_NB)
        for lock in state.glob("locks/*"):
            lock.unlink()
    with suppress(OSError):
        fcntl.flock(alive, fcntl.LOCK_SH)
