"""Simulation studies from the configuration."""

import numpy as np
import pytest
from scipy.special import ndtr

from stress_strength import InputError
from stress_strength.io.study.file import read
from stress_strength.replication.pipeline import chunks
from stress_strength.replication.reanalysis import figures, study_table
from stress_strength.report.tables import Table

PAIR = {
    "model": "pair",
    "strength": {"family": "normal", "mu": 1, "sigma": 1},
    "stress": {"family": "normal", "mu": 0, "sigma": 1},
    "copula": {"family": "Gaussian", "theta": 0.6},
    "n": [100],
    "fit": ["gaussian", "independence"],
}
SYSTEM = {
    "model": "system",
    "first": {"family": "weibull", "a": 7, "b": 3},
    "second": {"family": "weibull", "a": 4, "b": 3},
    "stress": {"family": "weibull", "a": 4, "b": 3},
    "copula": {"family": "clayton", "theta": 1},
    "s": 1,
    "k": 3,
    "n": [30],
    "fit": ["frank"],
}
SETTINGS = {"seed": 5, "level": 0.95}


def cases(study):
    return read(SETTINGS | {"studies": {"mine": study}}, place="extended").checked().cases


def tabulate(folder, study, replications, chunk_size=10_000):
    files = []
    for name, pieces in chunks.split(cases(study), replications, chunk_size).items():
        files.append(folder / f"{name}.npz")
        simulator = {"simulator": "pipeline.studies:simulate", "code": ""}
        chunks.simulate(chunk=files[-1], pieces=pieces, settings={}, **simulator)
    study_table.render(simulated=files, studies=[folder / "table.json"], **SETTINGS)
    return Table.read([folder / "table.json"]).rows()


@pytest.mark.slow
def test_a_wrong_copula_has_the_bias_that_theory_gives(tmp_path):
    right, wrong = tabulate(tmp_path, PAIR, 400)
    truth, if_independent = ndtr(1 / np.sqrt([2 - 2 * 0.6, 2]))
    assert (right["true"], right["fitted"], right["R"]) == ("gaussian", "gaussian", f"{truth:.4f}")
    assert float(right["bias"]) == pytest.approx(0, abs=0.004)
    assert float(wrong["bias"]) == pytest.approx(if_independent - truth, abs=0.004)
    assert float(right["coverage"]) == pytest.approx(0.95, abs=3 * float(right["coverage_se"]))
    assert float(wrong["coverage"]) < 0.05
    # For normal errors without bias: RMSE/√N and RMSE/√(2N).
    errors = [float(right["bias_se"]), float(right["rmse_se"])]
    assert errors == pytest.approx(float(right["rmse"]) / np.sqrt([400, 800]), rel=0.15)


@pytest.mark.parametrize("minima_only", [False, True])
def test_a_system_study_is_the_same_in_any_chunks(tmp_path, minima_only):
    study = SYSTEM | {"minima_only": minima_only}
    [row] = tabulate(tmp_path, study, 12)
    assert (row["R"], row["failed"]) == ("0.5299", "0")
    assert tabulate(tmp_path, study, 12, chunk_size=5) == [row]


def test_failed_fits_are_counted_and_are_misses(tmp_path):
    # A normal strength is sometimes negative, which no Weibull can fit.
    strength = {"family": "normal", "mu": 2.2, "sigma": 1}
    study = PAIR | {"strength": strength, "fit_strength": "weibull", "n": [40], "fit": ["gaussian"]}
    [row] = tabulate(tmp_path, study, 200)
    assert int(row["failed"]) / 200 == pytest.approx(1 - ndtr(2.2) ** 40, abs=0.1)
    assert float(row["coverage"]) <= 1 - int(row["failed"]) / 200
    assert row["bias"]


@pytest.mark.slow
def test_a_method_without_an_interval_has_no_coverage_and_is_still_drawn(tmp_path):
    rows = tabulate(tmp_path, PAIR | {"method": "lse", "n": [20, 30]}, 5)
    assert [(row["coverage"], bool(row["rmse"])) for row in rows] == [("", True)] * 4
    labels = [
        tick.get_text() for tick in figures.study_figure(rows, 0.95).axes[0].get_yticklabels()
    ]
    assert labels == ["mine, n = 20", *PAIR["fit"], "mine, n = 30", *PAIR["fit"]]


@pytest.mark.parametrize(
    ("study", "message"),
    [
        (PAIR | {"copula": {"family": "gumbel", "theta": 0.5}}, r"copula: theta .* \[1, inf\)"),
        (PAIR | {"stress": {"family": "weibul", "a": 1}}, "stress: unknown margin 'weibul'"),
        (PAIR | {"stress": {"family": "weibull", "a": 1}}, "stress: weibull takes a in .*, b in"),
        (PAIR | {"fit_stress": "cauchy"}, "fit_stress: unknown margin 'cauchy'"),
        (PAIR | {"minima_only": True}, "a study of a pair does not take minima_only"),
        (PAIR | {"model": "system"}, "a study of a system of plain components needs s, k"),
        (SYSTEM | {"s": 4}, "s, the number .* from 1 to 3"),
    ],
)
def test_an_impossible_study_is_named(study, message):
    with pytest.raises(InputError, match=rf"^extended\.studies\.mine[.:] ?{message}"):
        cases(study)


@pytest.mark.parametrize(
    ("study", "message"),
    [
        (SYSTEM | {"s": 4}, "extended.studies.mine: s, the number"),
        (
            PAIR | {"metod": "lse"},
            "extended.studies.mine.metod: unknown key; did you mean 'method'",
        ),
    ],
)
def test_an_impossible_study_stops_the_workflow_at_once(checkout, study, message):
    checkout.configure(extended={"studies": {"mine": study}})
    run = checkout.snakemake("--dry-run", check=False)
    assert run.returncode
    assert message in run.stdout
    assert "Traceback" not in run.stdout


def test_the_workflow_runs_with_every_study_switched_off(checkout):
    off = dict.fromkeys(["clayton-pair", "gumbel-pair", "gumbel-system"])
    checkout.configure(extended={"studies": off})
    planned = checkout.snakemake("--dry-run").stdout
    assert "extended_shasta_copulas" in planned
    assert "extended_studies" not in planned
