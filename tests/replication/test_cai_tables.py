"""The tables and figures of Cai et al., built by their steps from a few replications."""

from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from stress_strength.replication.cai import (
    designs,
    figures,
    local_search_table,
    records,
    search_table,
    shasta,
    shasta_tables,
    simulation_tables,
    summary,
)
from stress_strength.replication.cai.records import select
from stress_strength.replication.pipeline import chunks
from stress_strength.report.tables import Table

SHASTA = Path(__file__).parents[2] / "data/shasta/shasta.csv"
ROWS = [
    "MLE",
    "ER",
    *(f"{k}_{end}" for k in ("ACI", "BCI") for end in ("Lower", "Upper", "Length")),
]
PARAMETERS = ["lambda1", "lambda2", "lambda3", "alpha", "theta"]


def simulate(path, function, chosen, count, **settings):
    [pieces] = chunks.split(chosen, count, 10**6).values()
    chunks.simulate(chunk=path, simulator=function, code="", pieces=pieces, settings=settings)
    return [path]


def render(step, folder, names, **inputs):
    files = {name: [folder / f"{name}.json"] for name in names}
    step(**inputs, **files)
    return {name: Table.read(paths) for name, paths in files.items()}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("cai")


@pytest.fixture(scope="module")
def simulated(folder):
    def run(function, chosen, count, **settings):
        path = folder / f"{function}.npz"
        return simulate(path, f"cai.simulation:{function}", chosen, count, seed=3, **settings)

    summary.summarise(
        estimates=run("estimate_with_intervals", designs.TABLE_DESIGNS, 6, level=0.95),
        dependence=run("estimate", designs.TABLE5_ONLY, 6),
        bootstrap=run("resample", designs.TABLE_DESIGNS, 2, level=0.95, resamples=10),
        level=0.95,
        resamples=10,
        summary=folder / "summary.json",
    )
    return records.read(folder / "summary.json")


@pytest.fixture(scope="module")
def tables(folder, simulated):
    names = [*designs.TABLES, "table5", "true_reliability"]
    names += ["cai_simulation", "cai_fits", "cai_ignoring_dependence"]
    return render(simulation_tables.render, folder, names, summary=folder / "summary.json")


@pytest.fixture(scope="module")
def analysis(folder):
    path = folder / "shasta.json"
    shasta.analyse(shasta=SHASTA, seed=3, level=0.95, resamples=400, analysis=path)
    return records.read(path)


@pytest.mark.slow
def test_true_reliabilities_match_a_separate_scipy_implementation(tables):
    assert [[row[0], *row[2:]] for row in tables["true_reliability"].cells] == [
        ["7,4,4,3", "1", "0.529921", "0.362738", "0.446570", "0.308212"],
        ["7,4,4,3", "2", "0.558749", "0.390722", "0.446570", "0.308212"],
        ["1,2,4,3", "1", "0.862552", "0.735054", "0.821978", "0.688462"],
        ["1,2,4,3", "2", "0.879243", "0.759562", "0.821978", "0.688462"],
    ]


@pytest.mark.parametrize("name", designs.TABLES)
def test_tables_1_to_4_are_laid_out_as_printed(tables, name):
    table = tables[name]
    assert table.columns == ["n", "row", *PARAMETERS, "R13", "R24", "R13_ignored", "R24_ignored"]
    assert [row[:2] for row in table.cells] == [[n, r] for n in ("20", "50", "80") for r in ROWS]
    assert "over 6 replications" in table.note
    assert "the first 2 of them, with 10 resamples" in table.note


def test_parameter_columns_are_those_of_four_components(folder, tables):
    design = designs.system_design((1, 2, 4, 3), 1, 50, 2, 4)
    loaded = chunks.load([folder / "estimate_with_intervals.npz"])
    [estimate] = [arrays["estimate"] for other, arrays in loaded if other == design]
    [row] = select(tables["table3"].rows(), n="50", row="MLE")
    for column, name in zip((*PARAMETERS, "R24", "R24_ignored"), designs.QUANTITIES, strict=True):
        values = estimate[name]
        # It is rounded to the second digit of its error.
        assert float(row[column]) == pytest.approx(values.mean(), abs=stats.sem(values) / 20)


@pytest.mark.slow
def test_the_local_search_is_labelled_and_sampled_as_the_main_tables(folder, simulated, tables):
    chosen = [*designs.TABLE_DESIGNS, *designs.TABLE5_ONLY]
    [table] = render(
        local_search_table.render,
        folder,
        ["table"],
        searches=simulate(folder / "local.npz", "cai.local_search:estimate", chosen, 6, seed=3),
        estimates=[folder / "estimate_with_intervals.npz"],
        dependence=[folder / "estimate.npz"],
        summary=folder / "local.json",
    ).values()
    assert table.columns == ["search", *tables["cai_simulation"].columns]
    wanted = [
        row[:6]
        for row in tables["cai_simulation"].cells
        if row[3] in ROWS[:2] and row[0] != "figure1"
    ]
    for search in ("free", "factor 3", "within 1"):
        assert sorted(row[1:7] for row in table.cells if row[0] == search) == sorted(wanted)
    cells = records.read(folder / "local.json")["cells"]
    place = {"item": "table2", "design": "n=80", "row": "MLE", "column": "R24"}
    [main] = select(simulated["cells"], **place)
    means = {cell["search"]: cell["value"] for cell in select(cells, **place)}
    assert means["highest"] == main["value"]
    # On other samples, this mean would differ by about 0.02.
    assert means["free"] == pytest.approx(main["value"], abs=0.004)


def test_table5_shares_its_samples_with_tables_1_to_4(tables):
    table = tables["table5"]
    assert table.columns == ["design", "row", *(f"theta_{theta}" for theta in (1, 2, 4, 6, 8))]
    assert [row[0] for row in table.cells[::2]] == ["2,3,4,3", "1,2,4,3", "7,4,4,3"]
    [own] = select(table.rows(), design="7,4,4,3", row="ER")
    [other] = select(tables["table2"].rows(), n="50", row="ER")
    assert own["theta_2"] == other["theta"]


def test_every_printed_cell_has_one_record_and_both_k_are_kept(simulated):
    printed = select(simulated["cells"], printed=True)
    keys = {tuple(cell[key] for key in ("item", "design", "row", "column")) for cell in printed}
    assert len(keys) == len(printed) == 4 * 24 * 9 + 30
    cells = select(simulated["cells"], item="table1", design="n=20", row="MLE", column="alpha")
    assert [cell["k"] for cell in cells] == [3, 4]
    assert all(cell["se"] == pytest.approx(cell["sd"] / 6**0.5) for cell in cells)


def test_figure1_draws_table5s_samples_over_the_true_curves(simulated):
    lines = figures.reliability_against_theta(simulated).axes[0].lines
    curve, means = lines[-2:]
    assert len(lines) == 6
    assert np.interp([0, 1, 2], *curve.get_data()) == pytest.approx(
        [0.308212, 0.362738, 0.390722], abs=1e-6
    )
    [cell] = select(simulated["cells"], item="table1", design="n=50", row="MLE", column="R24")
    assert list(means.get_xdata()) == [1, 2, 4, 6, 8]
    assert means.get_ydata()[0] == cell["value"]


def test_shasta_diagnostics_match_a_separate_scipy_implementation(analysis):
    expected = {
        "X1": (6.228912, 4.002481, 0.171673, 0.303688),
        "X2": (7.550728, 3.907037, 0.166009, 0.341666),
        "T": (17.840763, 7.549248, 0.204664, 0.921191),
    }
    for name, values in expected.items():
        fit = analysis["margins"][name]
        found = [fit[key] for key in ("lambda", "alpha", "ks", "p_value")]
        assert found == pytest.approx(values, rel=1e-5)
        assert (fit["bootstrap_p_value"] < 0.05) == (name != "T")
    assert analysis["pearson"]["statistic"] == pytest.approx(0.991791, abs=1e-6)


def test_table6_is_the_highest_maximum(analysis):
    fit = analysis["system"]
    estimate, errors = (
        list(part.values()) for part in (fit["rows"]["MLE"], fit["standard_errors"])
    )
    assert fit["loglik"] == pytest.approx(18.3659, abs=1e-4)
    assert estimate[:6] == pytest.approx([8.070, 10.039, 6.947, 4.808, 3.530, 0.51409], rel=2e-4)
    assert errors[:6] == pytest.approx([4.97, 3.13, 3.26, 0.647, 2.75, 0.143], rel=3e-3)
    design = designs.SHASTA_DESIGN
    assert [*design["margins"], design["theta"]] == [round(value, 2) for value in estimate[:5]]


def test_table6_has_log_intervals_for_alpha_and_the_ignored_r_alone(analysis):
    rows = analysis["system"]["rows"]
    for column, estimate in rows["MLE"].items():
        lower, upper = rows["ACI_Lower"][column], rows["ACI_Upper"][column]
        on_logs = column in ("alpha", "R25_ignored")
        assert estimate == pytest.approx((lower * upper) ** 0.5 if on_logs else (lower + upper) / 2)
        assert 0 <= rows["BCI_Lower"][column] < estimate < rows["BCI_Upper"][column]
    assert rows["ACI_Lower"]["lambda1"] < 0


def test_table6_is_laid_out_as_printed(folder, analysis):
    names = ["table6", "diagnostics"]
    found = render(shasta_tables.render, folder, names, analysis=folder / "shasta.json")
    assert found["table6"].columns == ["row", *PARAMETERS, "R25", "R25_ignored"]
    assert [row[0] for row in found["table6"].cells] == [row for row in ROWS if row != "ER"]
    assert found["diagnostics"].rows()[-1]["pearson"] == "0.9918"


def test_the_search_table_says_when_a_limit_is_broken_and_no_more(tmp_path, monkeypatch):
    def study(**arrays):
        sizes = (6, 20, 50, 80)
        return [chunks.Simulated({"n": n}, {k: v[n] for k, v in arrays.items()}) for n in sizes]

    moves = {6: np.zeros(1), 20: np.full(50, 0.004), 50: np.r_[np.zeros(49), 0.006]}
    shortfalls = {6: np.zeros(10), 20: np.r_[np.full(196, 0.009), np.ones(4)]}
    shortfalls[50] = np.r_[np.zeros(192), np.full(7, 0.011), np.inf]
    moves[80], shortfalls[80] = np.full(1, 0.006), np.ones(10)
    monkeypatch.setattr(chunks, "load", lambda simulated: simulated)
    inputs = {"starts": study(shortfall=shortfalls, move=moves), "warm": study(move=moves)}
    rows = render(search_table.render, tmp_path, ["table"], resamples=9, **inputs)["table"].rows()
    assert [row["missed"] for row in rows[:3]] == ["0.0000", "0.0200", "0.0400"]
    assert [row["within_limit"] for row in rows] == ["", "true", "false", "false", "false"] * 2
