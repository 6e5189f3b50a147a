"""Write the folder of one of the `study_files`, as the command `study` does."""

from collections.abc import Sequence
from pathlib import Path

from stress_strength.io.study.file import read
from stress_strength.replication.pipeline import chunks
from stress_strength.report.study import StudyReport


def write(
    *, file: Path, simulated: list[Path], main: list[Path], families: Sequence[Path] = ()
) -> None:
    """The step. The `main` files of the folder stand for its tables and figures too."""
    results = [each.arrays for each in chunks.load(simulated)]
    StudyReport(read(file, families), results).write(main[0].parent)
