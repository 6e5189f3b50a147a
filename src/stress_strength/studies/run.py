"""Run procedures on several cores. No result depends on how many there are."""

from collections.abc import Sequence

from stress_strength.numerics.parallel import map_on_cores
from stress_strength.studies.procedures import Procedure, Results, joined
from stress_strength.text.progress import shown_on, unseen, working


def run_all(procedures: Sequence[Procedure], counts: Sequence[int], cores: int) -> list[Results]:
    """The results of each procedure's first replications, of which `counts` gives the number."""
    pieces = [
        (which, numbers)
        for which, procedure in enumerate(procedures)
        for numbers in procedure.batches(range(counts[which]))
    ]
    # The procedures take turns, so that the work so far says how long the rest will take.
    pieces.sort(key=lambda piece: piece[1].start / counts[piece[0]])

    def work(piece: tuple[int, range]) -> Results:
        with shown_on(unseen):
            return procedures[piece[0]].run(piece[1])

    parts: list[list[Results]] = [[] for _ in procedures]
    with working("Replications", sum(counts)) as advance:
        for (which, numbers), part in zip(pieces, map_on_cores(work, pieces, cores), strict=True):
            parts[which].append(part)
            advance(len(numbers))
    return list(map(joined, parts))
