"""Reduce the study's replications to the rows of its tables."""

from collections.abc import Iterator
from pathlib import Path

from stress_strength.numerics.arrays import Array
from stress_strength.replication.cai import records
from stress_strength.replication.cai.designs import Design
from stress_strength.replication.cai.records import Record
from stress_strength.replication.coverage import designs, outcomes
from stress_strength.replication.coverage.simulation import study_of
from stress_strength.replication.monte_carlo import average
from stress_strength.replication.pipeline import chunks


def summarise(
    *,
    estimators: list[Path],
    level: float,
    resamples: dict[str, int],
    summary: Path,
    **studies: list[Path],
) -> None:
    """The step. Every further input is a study that holds intervals."""
    found = outcomes.gather(studies.values())
    content = {
        "settings": {"level": level, "resamples": resamples},
        "coverage": [outcome.row() for outcome in found],
        "overview": outcomes.overview(found, level),
        "estimators": [row for each in chunks.load(estimators) for row in accuracy(*each)],
    }
    records.write(summary, content)


def accuracy(design: Design, estimates: dict[str, Array]) -> Iterator[Record]:
    """Each method's bias and root mean square error, and the latter against the default's."""
    truth = study_of(design, seed=0).truth.reliability().value
    place = {key: designs.labels(design)[key] for key in ("design", "n")} | {"R": truth}
    default = (estimates["mle"] - truth) ** 2
    for method, values in estimates.items():
        bias, squares = average(values - truth), (values - truth) ** 2
        rmse, rmse_se = average(squares).root()
        # The ratio of two means of the same samples, with the delta method's error. Adding
        # 0 × the other blanks a sample on both sides if either fit failed.
        own, other = average(squares + 0 * default).value, average(default + 0 * squares).value
        ratio = (own / other) ** 0.5
        yield place | {
            "method": method,
            "bias": bias.value,
            "bias_se": bias.se,
            "rmse": rmse,
            "rmse_se": rmse_se,
            "relative_rmse": ratio,
            "relative_rmse_se": ratio / 2 * average(squares / own - default / other).se,
            "failed_fits": len(values) - bias.used,
            "replications": len(values),
        }
