"""The command that needs no model to be named. Its docstring is its help."""

from typing import Annotated

from stress_strength.cli.options import (
    COPULAS,
    FamilyFiles,
    File,
    Level,
    MarginLists,
    MinimaOnly,
    Output,
    SystemSize,
    Uncertainty,
    listed,
    model_option,
)
from stress_strength.cli.reading import PairColumns, Reading
from stress_strength.errors import InputError


def analyse(
    file: File,
    *,
    s: Annotated[
        int | None,
        model_option("--s", metavar="S", help="For systems: how many components must hold."),
    ] = None,
    k: SystemSize = None,
    minima_only: MinimaOnly = False,
    margins: MarginLists,
    copula: Annotated[
        list[str] | None,
        model_option(metavar="NAMES", help=f"Only these, with commas between them: {COPULAS}."),
    ] = None,
    family_files: FamilyFiles = None,
    level: Level = 0.95,
    output: Output,
    columns: PairColumns,
    reading: Reading,
) -> None:
    """Estimate R without naming a model. Start here.

    It gives two answers: one from the data alone, and one averaged over
    candidate margins and copulas. The headline is the data's if they show
    enough failures. FILE may hold pairs, two samples, strengths under a
    --known-stress, or systems. The command is also spelt analyze.

    \b
    Examples:
      stress-strength analyse pair.csv --report report
      stress-strength analyse unpaired.csv --unpaired
      stress-strength analyse strengths.csv --known-stress 420
      stress-strength analyse censored.csv --margin weibull,lognormal
      stress-strength analyse shasta.csv --s 2
    """
    if s is None and (k is not None or minima_only):
        raise InputError("--k and --minima-only are for systems, so need --s")
    if s is not None and columns != PairColumns():
        raise InputError(
            "--s is for systems, so leave out --strength, --stress and the other options for pairs"
        )
    from stress_strength.cli.session import Session

    with Session(file, reading, Uncertainty(level), output, family_files) as session:
        session.analyse(columns, margins, listed(copula), s=s, k=k, minima_only=minima_only)
