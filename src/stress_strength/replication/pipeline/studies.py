"""Run the cases of a study file in the workflow's chunks, and read their results again."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from stress_strength.io.study.cases import Case, Families, procedure_of
from stress_strength.replication.pipeline import chunks
from stress_strength.studies.procedures import Procedure, Results


class Finished(NamedTuple):
    case: Case
    procedure: Procedure
    results: Results


def simulate(case: Case, replications: range, *, families: Sequence[Path] = ()) -> Results:
    """The simulator of every study file."""
    return procedure_of(case, Families(families)).run(replications)


def load(files: Sequence[Path], families: Sequence[Path] = ()) -> list[Finished]:
    return [
        Finished(case, procedure_of(case, Families(families)), results)
        for case, results in chunks.load(files)
    ]
