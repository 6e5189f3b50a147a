"""R for both real data sets by `analyse`, which is told neither the margins nor the copula."""

from pathlib import Path

from stress_strength.api import Assessment, analyse
from stress_strength.api.analyse import model_name
from stress_strength.api.fit import DependentFit
from stress_strength.api.results import Answer
from stress_strength.replication.datasets import read_dams, read_shasta
from stress_strength.replication.reanalysis.fits import (
    SHASTA_MODEL,
    fit_warnings_held_back,
    percent,
)
from stress_strength.report.tables import Table

DATA_ALONE, AVERAGE = "the data alone", "average of the models"
_MODELS_SHOWN = 10


@fit_warnings_held_back()
def of_shasta(*, shasta: Path, level: float, table: list[Path]) -> None:
    """The step for Shasta."""
    result = analyse(**read_shasta(shasta)._asdict(), s=SHASTA_MODEL.s)
    _table(result, "Shasta", "The models see both elements.", level).write(table)


@fit_warnings_held_back()
def of_dams(*, dams: Path, level: float, table: list[Path]) -> None:
    """The step for the dams."""
    record = read_dams(dams)
    result = analyse(record.terkos, record.omerli, group=record.year)
    _table(result, "the dams", "Each group is a year.", level).write(table)


def _table(result: Assessment, subject: str, how: str, level: float) -> Table:
    """The two answers, and then the models with the most weight in the second."""
    assert result.model_free is not None, "complete data show every outcome"
    answers: list[tuple[str, Answer | DependentFit, float | None, bool]] = [
        (DATA_ALONE, result.model_free, None, result.basis == "data"),
        (AVERAGE, result.averaged, None, result.basis == "models"),
        *(
            (model_name(fit), fit, weight, False)
            for fit, weight in zip(result.fits[:_MODELS_SHOWN], result.weights, strict=False)
        ),
    ]
    for text in result.warnings:
        print(text)
    return Table.of(
        (
            {"answer": name, "weight": weight, "estimate": answer.reliability}
            | (interval := answer.interval(level=level))._asdict()
            | {"length": interval.length, "lower_bound": answer.lower_bound(level=level)}
            | {"headline": is_headline}
            for name, answer, weight, is_headline in answers
        ),
        caption=f"R for {subject} with no model named, by stress_strength.analyse",
        note=(
            f"{result.model_free.description} {how} The average is over {len(result.fits)} "
            "plausible models, weighted by their AIC. The rows below it are those with the most "
            "weight, each named by its strength, its stress and its copula. Intervals are at "
            f"{percent(level)}, and so is the one-sided lower bound."
        ),
        digits=3,
    )
