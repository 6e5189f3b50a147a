"""Locks that the operating system holds, and so releases however their process ends."""

import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path


def clear_if_abandoned(locks: Path) -> None:
    """Empty Snakemake's folder of locks, unless another build is alive, which it cannot tell.

    Every build holds a shared `flock` until its process ends. Where the file system has no `flock`,
    the lock stays, and Snakemake says to use --unlock.
    """
    alive = os.open(locks.with_name("alive"), os.O_RDWR | os.O_CREAT, 0o666)
    with suppress(OSError):
        fcntl.flock(alive, fcntl.LOCK_EX | fcntl.LOCK_NB)
        for lock in locks.glob("*"):
            lock.unlink()
    with suppress(OSError):
        fcntl.flock(alive, fcntl.LOCK_SH)


@contextmanager
def one_at_a_time(file: Path) -> Iterator[None]:
    """Wait until no other process is inside such a block, where the file system has `flock`."""
    with file.open("a") as held:
        with suppress(OSError):
            fcntl.flock(held, fcntl.LOCK_EX)
        yield
