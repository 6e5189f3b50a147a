"""Spread independent pieces of work over cores."""

import multiprocessing
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from typing import Any, TypeVar

Piece = TypeVar("Piece")
Done = TypeVar("Done")
_work: list[Callable[[Any], Any]] = []


def usable_cores() -> int:
    """How many cores this process may use, which a cluster or `taskset` can limit."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def map_on_cores(
    work: Callable[[Piece], Done], pieces: Sequence[Piece], cores: int
) -> Iterator[Done]:
    """`work` on each piece, in order.

    A forked process starts at once and inherits `work`, users' own classes included. Where
    forking is not safe, threads serve: NumPy releases the interpreter's lock for much of the time.
    """
    cores = min(cores, len(pieces))
    if cores <= 1:
        yield from map(work, pieces)
    elif sys.platform == "linux":
        fork = multiprocessing.get_context("fork")
        with ProcessPoolExecutor(cores, fork, _work.append, (work,)) as processes:
            yield from processes.map(_inherited, pieces)
    else:
        with ThreadPoolExecutor(cores) as threads:
            yield from threads.map(work, pieces)


def _inherited(piece: Any) -> Any:
    return _work[-1](piece)
