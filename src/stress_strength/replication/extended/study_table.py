"""Bias, root mean square error and coverage of R in the configured simulation studies."""

from pathlib import Path
from typing import Any

import numpy as np

from stress_strength.replication.extended.fits import percent
from stress_strength.replication.monte_carlo import average, contains, longest, share
from stress_strength.replication.pipeline import chunks
from stress_strength.report.tables import Table


def render(*, simulated: list[Path], level: float, seed: int, studies: list[Path]) -> None:
    results = chunks.load(simulated)
    described = dict.fromkeys(_description(design) for design, _ in results)
    Table.of(
        (_row(*result) for result in results),
        caption="Estimates of R when the fitted copula may not be the true one",
        note=f"{len(results[0].arrays['failed']):,} samples for each row, with seed {seed}; within "
        f"a study and n they are the same. Coverage is that of the default {percent(level)} "
        "interval, and a sample without one counts as a miss. Bias and RMSE are over the fits that "
        "did not fail. SE is the Monte Carlo error of the column before it. " + " ".join(described),
        digits={"coverage": 3, "coverage_se": 3, "mean_length": 3, "longest": 3},
        headers={"rmse": "RMSE", "R": "true R"}
        | dict.fromkeys(["bias_se", "rmse_se", "coverage_se"], "SE"),
    ).write(studies)


def _row(design: dict[str, Any], arrays: dict[str, Any]) -> dict[str, Any]:
    truth = arrays["truth"][0]
    error = arrays["estimate"] - truth
    bias, (rmse, rmse_se) = average(error), average(error**2).root()
    coverage = dict.fromkeys(["coverage", "coverage_se", "mean_length", "longest"], np.nan)
    if "interval" in arrays:
        covered, length = share(contains(arrays["interval"], truth)), np.diff(arrays["interval"])
        values = *covered[:2], average(length).value, longest(length)
        coverage = dict(zip(coverage, values, strict=True))
    return (
        {"study": design["study"], "n": design["n"], "true": design["truth"]["copula"]["family"]}
        | {"fitted": design["fitted"][-1], "R": truth}
        | {"bias": bias.value, "bias_se": bias.se, "rmse": rmse, "rmse_se": rmse_se}
        | coverage
        | {"failed": arrays["failed"].sum(), "on_bound": arrays["on_bound"].sum()}
    )


def _description(design: dict[str, Any]) -> str:
    truth = ", ".join(f"{key} = {_stated(value)}" for key, value in design["truth"].items())
    margins = " and ".join(dict.fromkeys(design["fitted"][:2]))
    options = "".join(f", {key} = {str(value).lower()}" for key, value in design["options"].items())
    return f"The study {design['study']} has {truth}; it fits {margins} margins{options}."


def _stated(value: int | dict[str, Any]) -> str:
    if isinstance(value, int):
        return str(value)
    parameters = ", ".join(f"{key} {each:g}" for key, each in value.items() if key != "family")
    return f"{value['family']}({parameters})" if parameters else value["family"]
