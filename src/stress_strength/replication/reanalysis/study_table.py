"""Bias, root mean square error and coverage of R in the configured simulation studies."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from stress_strength.io.study.cases import PARTS
from stress_strength.replication.pipeline.studies import Finished, load
from stress_strength.replication.reanalysis.fits import percent
from stress_strength.report.tables import Table
from stress_strength.studies.summary import summarise

_MEASURES = (
    *("bias", "bias_se", "rmse", "rmse_se", "coverage", "coverage_se", "mean_length", "longest"),
    "failed",
)


def render(
    *,
    simulated: list[Path],
    level: float,
    seed: int,
    studies: list[Path],
    families: Sequence[Path] = (),
) -> None:
    finished = load(simulated, families)
    described = dict.fromkeys(map(_description, finished))
    Table.of(
        map(_row, finished),
        caption="Estimates of R when the fitted copula may not be the true one",
        note=f"{len(finished[0].results['failed']):,} samples for each row, with seed {seed}; "
        f"within a study and n they are the same. Coverage is that of the default {percent(level)} "
        "interval, and a sample without one counts as a miss. Bias and RMSE are over the fits that "
        "did not fail. SE is the Monte Carlo error of the column before it. " + " ".join(described),
        digits={"coverage": 3, "coverage_se": 3, "mean_length": 3, "longest": 3},
        headers={"rmse": "RMSE", "R": "true R"}
        | dict.fromkeys(["bias_se", "rmse_se", "coverage_se"], "SE"),
    ).write(studies)


def _row(finished: Finished) -> dict[str, Any]:
    case, procedure, results = finished
    found = next(summarise(procedure, results))
    return (
        {"study": case["study"], "n": case["n"], "true": procedure.design.truth.copula.name}
        | {"fitted": case["fit"], "R": found["truth"]}
        | {name: found.get(name) for name in _MEASURES}
        | {"on_bound": results["on_bound"].sum()}
    )


def _description(finished: Finished) -> str:
    case, truth = finished.case, finished.procedure.design.truth
    stated = ", ".join(f"{key} = {_stated(case[key])}" for key in (*PARTS, "s", "k") if key in case)
    strength = next(iter(truth.joint.margins.values()))
    fitted = case.get("fit_strength", strength.name), case.get("fit_stress", truth.stress.name)
    options = {"minima_only": False} if case["model"] == "system" else {}
    options |= {key: case[key] for key in ("minima_only", "separate_shape") if key in case}
    options |= {} if case["method"] == "mle" else {"method": case["method"]}
    how = "".join(f", {key} = {str(value).lower()}" for key, value in options.items())
    margins = " and ".join(dict.fromkeys(fitted))
    return f"The study {case['study']} has {stated}; it fits {margins} margins{how}."


def _stated(value: int | dict[str, Any]) -> str:
    if isinstance(value, int):
        return str(value)
    parameters = ", ".join(f"{key} {each:g}" for key, each in value.items() if key != "family")
    return f"{value['family']}({parameters})" if parameters else value["family"]
