"""The first replications of a validation, which are committed beside its tables.

A quick test computes them again, so a change that makes the tables stale does not go unnoticed.
"""

from collections.abc import Iterable, Iterator
from typing import Any

from stress_strength.io.study.cases import sizes_of
from stress_strength.replication.pipeline.studies import Finished
from stress_strength.report.tables import Table
from stress_strength.studies.procedures import BOUNDS, DEFAULT

REPLICATIONS = 2


def stored_rows(finished: Iterable[Finished]) -> Iterator[dict[str, Any]]:
    """R's estimate and default bounds, in the first design of each study."""
    for case, procedure, results in (each for each in finished if each.case["design"] == 1):
        kind = procedure.kinds[DEFAULT]
        for number, estimate in enumerate(results["estimate"]["reliability"][:REPLICATIONS]):
            bounds = results[kind]["reliability"][number].tolist()
            yield (
                {"study": case["study"], "n": sizes_of(case)["strength"], "method": case["method"]}
                | {"replication": number, "kind": kind, "estimate": estimate}
                | dict(zip(BOUNDS.names or (), bounds, strict=True))
            )


def stored_table(finished: Iterable[Finished]) -> Table:
    return Table.of(stored_rows(finished), caption="The first replications", digits=8)
