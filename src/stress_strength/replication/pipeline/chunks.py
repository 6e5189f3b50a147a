"""Cut a simulation study into jobs, and join their results.

A replication's random stream depends on its design and number alone, so any cut gives the same
arrays. The designs' replications are laid end to end and cut at equal distances, which keeps
batches large and jobs few.
"""

import json
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypedDict

from stress_strength.errors import InputError
from stress_strength.replication.pipeline.step import find

if TYPE_CHECKING:
    from numpy.typing import NDArray


class Stretch(TypedDict):
    """Replications `start` to `stop` - 1 of the design at `index` in its study."""

    index: int
    design: Mapping[str, Any]
    start: int
    stop: int


class Simulated(NamedTuple):
    """A design, and its named arrays with one row for each replication."""

    design: dict[str, Any]
    arrays: dict[str, "NDArray[Any]"]


def split(
    designs: Sequence[Mapping[str, Any]], replications: int | Sequence[int], size: int
) -> dict[str, list[Stretch]]:
    """The pieces of each chunk of at most `size` replications, by the chunk's name."""
    counts = [replications] * len(designs) if isinstance(replications, int) else replications
    total, offset = sum(counts), 0
    plan = defaultdict(list)
    for index, (design, count) in enumerate(zip(designs, counts, strict=True)):
        start = 0
        while start < count:
            first = (offset + start) // size * size
            stop = min(count, first + size - offset)
            name = f"{first + 1}-{min(first + size, total)}"
            plan[name].append(Stretch(index=index, design=design, start=start, stop=stop))
            start = stop
        offset += count
    return dict(plan)


def simulate(
    *,
    chunk: Path,
    simulator: str,
    code: str,
    pieces: list[Stretch],
    settings: dict[str, Any],
    families: Sequence[Path] = (),
) -> None:
    """The step that runs one chunk. `code` is the simulator's digest."""
    import numpy as np

    own_families = {"families": families} if families else {}
    arrays: dict[str, Any] = {"pieces": json.dumps(pieces)}
    for piece in pieces:
        replications = range(piece["start"], piece["stop"])
        print(f"{simulator} ({code}): {piece['design']}, {replications}", flush=True)
        found = find(simulator)(piece["design"], replications, **settings, **own_families)
        for name, values in found.items():
            if np.shape(values)[:1] != (len(replications),):
                raise ValueError(f"{simulator}: {name!r} must have one row for each replication")
            arrays[f"{piece['index']}/{name}"] = values
    np.savez(chunk, allow_pickle=False, **arrays)


def load(chunks: Iterable[Path]) -> list[Simulated]:
    """A study's results in the order of its designs, from its chunk files in any order."""
    import numpy as np

    parts = defaultdict(list)
    for chunk in chunks:
        with np.load(chunk) as stored:
            for piece in json.loads(stored["pieces"].item()):
                prefix = f"{piece['index']}/"
                keys = [key for key in stored if key.startswith(prefix)]
                arrays = {key.removeprefix(prefix): stored[key] for key in keys}
                parts[piece["index"]].append((piece, arrays))
    joined = []
    for index in sorted(parts):
        pieces, blocks = zip(*sorted(parts[index], key=lambda part: part[0]["start"]), strict=True)
        design = pieces[0]["design"]
        if [piece["start"] for piece in pieces] != [0, *(piece["stop"] for piece in pieces[:-1])]:
            raise InputError(f"the chunks of {design} overlap or leave a gap")
        arrays = {name: np.concatenate([block[name] for block in blocks]) for name in blocks[0]}
        joined.append(Simulated(design, arrays))
    return joined
