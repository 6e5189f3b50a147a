"""The table that holds the search to its two limits."""

from pathlib import Path

import numpy as np

from stress_strength.numerics.arrays import Array
from stress_strength.replication.cai.records import Record
from stress_strength.replication.pipeline import chunks
from stress_strength.report.tables import Table
from stress_strength.studies.summary import share

MISS, MOST_MISSES, LARGEST_MOVE = 0.01, 0.02, 0.005
# A search that misses 2% of its samples shows a miss among 150 with a chance of 95%. So does a move
# beyond the limit among 20 bootstraps, if it happens in one of seven.
FEWEST_SAMPLES, FEWEST_BOOTSTRAPS = 150, 20


def render(*, starts: list[Path], warm: list[Path], resamples: int, table: list[Path]) -> None:
    """The step."""
    rows = [_starts_row(n, **arrays) for n, arrays in _by_size(starts).items()]
    rows += [_bootstrap_row(n, **arrays) for n, arrays in _by_size(warm).items()]
    Table.of(
        rows,
        caption="The search for the highest maximum, against more thorough ones (C5)",
        headers={"mean_move": "mean move", "largest_move": "largest move"},
        note=(
            "Starts: the default starts against a dense grid of them, on the first samples of "
            f"each design of Tables 1–5 and of Shasta's size (n = 6). A miss is over {MISS:g} in "
            f"log L, the limit is {100 * MOST_MISSES:g}% of the samples, and the move is that of "
            "R̂. Bootstrap: the search that draws get, which starts from the parent fit, against "
            "that of a new sample, on the same "
            f"{resamples:,} draws, for the designs of Tables 1–4 and Shasta's size. The move is "
            "the larger of those of the two ends of R's bias-corrected interval, and the limit "
            f"for the largest is {LARGEST_MOVE:g}. A row with fewer than {FEWEST_SAMPLES} samples "
            f"or {FEWEST_BOOTSTRAPS} bootstraps could well pass by chance, so it gets no verdict "
            "unless it has already failed."
        ),
    ).write(table)


def _by_size(files: list[Path]) -> dict[str, dict[str, Array]]:
    """The arrays of all designs with one n joined, and then those of every design."""
    simulated = chunks.load(files)
    sizes = sorted({design["n"] for design, _ in simulated})
    groups = {str(n): [arrays for design, arrays in simulated if design["n"] == n] for n in sizes}
    groups["all"] = [arrays for _, arrays in simulated]
    return {
        n: {name: np.concatenate([arrays[name] for arrays in group]) for name in group[0]}
        for n, group in groups.items()
    }


def _starts_row(n: str, shortfall: Array, move: Array) -> Record:
    missed = share(shortfall > MISS)
    row = {"check": "starts", "n": n, "samples": missed.used}
    row |= {"missed": missed.value, "missed_se": missed.se}
    # With few samples, it fails once it has more misses than the fewest samples would allow.
    fails = np.sum(shortfall > MISS) > MOST_MISSES * max(missed.used, FEWEST_SAMPLES)
    return row | _moves(move) | _verdict(fails, missed.used >= FEWEST_SAMPLES)


def _bootstrap_row(n: str, move: Array) -> Record:
    row = {"check": "bootstrap", "n": n, "samples": len(move)}
    return (
        row | _moves(move) | _verdict(not move.max() < LARGEST_MOVE, len(move) >= FEWEST_BOOTSTRAPS)
    )


def _verdict(fails: object, has_enough: bool) -> Record:
    return {"within_limit": not fails if fails or has_enough else None}


def _moves(move: Array) -> Record:
    return {"mean_move": move.mean(), "largest_move": move.max()}
