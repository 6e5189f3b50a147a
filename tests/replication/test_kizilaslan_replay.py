"""The replay against the printed tables and the R package's own values."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import minimize_scalar
from statsmodels.tools.numdiff import approx_fprime, approx_hess3

import stress_strength as ss
from stress_strength.models.pair import pair_plan
from stress_strength.numerics.streams import Stream
from stress_strength.replication.audit.published import published_files, read_published
from stress_strength.replication.dam_record import write_monthly_means
from stress_strength.replication.kizilaslan import printed_theta, tables
from stress_strength.replication.kizilaslan.block_diagonal import block_diagonal_bounds
from stress_strength.replication.kizilaslan.coarse_hessian import margin_score
from stress_strength.replication.kizilaslan.examples import METHODS, TRUTH, load_example
from stress_strength.replication.kizilaslan.r_stream import r_uniforms
from stress_strength.replication.kizilaslan.recorded import read_recorded
from stress_strength.report.tables import Table
from stress_strength.studies.design import Design
from stress_strength.studies.procedures import Fitting

pytestmark = pytest.mark.filterwarnings("ignore::stress_strength.FitWarning")

DATA = Path(__file__).parents[2] / "data"
RECORDED = {name: DATA / f"recorded/{name}.csv" for name in ("mps_theta", "kept_draws")}
TABLES = ["estimates", "aci", *(f"bootstrap_{method}" for method in METHODS)]


def render(example, folder, monthly=None, **recorded):
    """The tables by name, and their numbers by (table, row, column)."""
    files = {f"{example}_{name}": [folder / f"{name}.json"] for name in TABLES}
    tables.render(**RECORDED | recorded, cells=folder / "cells.json", dams=monthly, **files)
    cells = {
        (cell["item"].removeprefix(f"{example}_"), cell["row"], cell["column"]): cell["value"]
        for cell in json.loads((folder / "cells.json").read_text())
    }
    return {name: Table.read([folder / f"{name}.json"]) for name in TABLES}, cells


@pytest.fixture(scope="module")
def monthly(dam_record, tmp_path_factory):
    path = tmp_path_factory.mktemp("dams") / "monthly.csv"
    write_monthly_means(record=dam_record, monthly=path)
    return path


@pytest.fixture(scope="module", params=["simulated", "dams"])
def replayed(request, tmp_path_factory):
    monthly = request.getfixturevalue("monthly") if request.param == "dams" else None
    return request.param, *render(request.param, tmp_path_factory.mktemp("tables"), monthly)


def test_uniforms_are_those_of_r():
    assert r_uniforms(123, 2) == pytest.approx([0.287577520124614, 0.788305135443807], abs=1e-15)


def test_the_simulated_example_starts_as_in_r():
    x, y = load_example(None).values
    assert [*x[:2], *y[:2]] == pytest.approx([0.48516, 1.06209, 0.01483, 0.47134], abs=5e-6)


def is_excused(example, table, row, column):
    """Where the printed number depends on the path of R's optimiser (K3, K5)."""
    if table == "bootstrap_mps" and column in ("theta", "R"):
        return True
    return example == "dams" and (
        (table == "bootstrap_lse" and column != "b1")
        or (table == "bootstrap_mps" and column == "lambda2" and row != "lower")
        or (row == "mps" and column in ("theta", "R"))
    )


def test_every_printed_number_is_replayed(replayed):
    example, _, cells = replayed
    printed = {
        (key.item.removeprefix(f"{example}_"), key.row, key.column): number.value
        for key, number in read_published(published_files(DATA / "published")).items()
        if key.item.startswith(example)
    }
    assert printed.keys() == cells.keys()
    expected = {key: value for key, value in printed.items() if not is_excused(example, *key)}
    assert len(expected) > 115
    assert {key: cells[key] for key in expected} == pytest.approx(expected, rel=4e-3, abs=4e-4)


def test_notes_name_the_recorded_inputs(replayed):
    example, written, _ = replayed

    def using(file):
        return [name for name, table in written.items() if file in table.note]

    assert using("mps_theta.csv") == ["bootstrap_mps"]
    assert using("kept_draws.csv") == (TABLES[3:] if example == "dams" else [])


@pytest.mark.slow
def test_the_recorded_theta_reaches_only_its_bootstrap(tmp_path):
    _, before = render("simulated", tmp_path)
    (tmp_path / "other.csv").write_text("example,method,theta\nsimulated,mps,1.5\n")
    _, after = render("simulated", tmp_path, mps_theta=tmp_path / "other.csv")
    assert {key[0] for key in before if before[key] != after[key]} == {"bootstrap_mps"}


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("mps_theta", "example,method,theta\ndams,mps,-1\n", r"line 2: theta must be in \(0, inf"),
        ("mps_theta", "example,method,theta\n", "no row for dams,mps"),
        ("kept_draws", "example,method,draws\ndams,lse,1 2 3\n", "line 2: draws must be 10 rising"),
        ("kept_draws", "example,method,draws\ndams,lse\n", "line 2: draws must be 10 rising"),
        ("kept_draws", "example,draws\n", "must have the columns example, method, draws"),
    ],
)
def test_a_damaged_recorded_input_is_named(tmp_path, name, text, message):
    (tmp_path / "damaged.csv").write_text(text)
    with pytest.raises(ss.InputError, match=f"damaged.csv.*{message}"):
        read_recorded("dams", **RECORDED | {name: tmp_path / "damaged.csv"})


@pytest.mark.parametrize("with_dams", [False, True])
def test_reference_values(request, tmp_path, with_dams):
    files, monthly = [tmp_path / "table.json"], with_dams and request.getfixturevalue("monthly")
    tables.render_reference_values(
        draws=50_000, seed=1, reference_values=files, cells=tmp_path / "cells", dams=monthly or None
    )
    rows = {row["row"]: row for row in Table.read(files).rows()}
    assert (rows["simulated"]["R"], rows["simulated"]["kendall_theta"]) == ("0.9428307", "3.30303")
    assert rows.get("dams", {}).get("kendall_theta") == ("1.25912" if with_dams else None)
    assert rows["help"]["R"] == "0.8805338"
    assert float(rows["help"]["R_monte_carlo_se"]) == pytest.approx(0.00027, abs=1e-5)
    assert float(rows["help"]["R_monte_carlo"]) == pytest.approx(0.8805338, abs=4 * 0.00027)


def test_reliabilities_of_the_help_page():
    found = [replace(TRUTH, copula=ss.Clayton(theta)).reliability().value for theta in range(1, 6)]
    expected = [0.8805338417, 0.9209503549, 0.9428306655, 0.9561200317, 0.9648848567]
    assert found == pytest.approx(expected, abs=1e-8)


def test_clayton_values_of_the_manual():
    u, v, copula = [0.2, 0.5, 0.8], [0.3, 0.6, 0.9], ss.Clayton(2)
    assert copula.cdf(u, v) == pytest.approx([0.1687631851, 0.4160251472, 0.7459638067], abs=1e-10)
    assert copula.pdf(u, v) == pytest.approx([1.901323739, 1.384699085, 1.856575213], abs=1e-9)


@pytest.mark.parametrize(
    ("method", "modified", "plain"),
    [
        ("mle", (0.72316, 1.26008, 0.65592, -46.6884), (0.67528, 1.28378, -59.0560)),
        ("lse", (0.92990, 1.40694, 0.40209, -46.9880), (0.70123, 1.21472, -59.1801)),
        ("wlse", (0.92200, 1.42281, 0.42073, -46.9030), (0.69097, 1.23666, -59.1140)),
        ("mps", (0.71406, 1.18911, 0.64607, -46.8886), (0.68485, 1.19778, -59.2875)),
    ],
)
def test_the_manuals_fitmwd_and_fitwd_examples(method, modified, plain):
    for truth, n, expected in (
        (ss.ModifiedWeibull(0.75, 1.25, 0.6), 100, modified),
        (ss.Weibull(0.75, 1.25), 50, plain),
    ):
        fit = ss.MarginModel(type(truth)).fit(truth.quantile(r_uniforms(123, n)), method)
        assert [*fit.parameters.values(), fit.loglik] == pytest.approx(expected, abs=2e-4)


@settings(derandomize=True, max_examples=30, deadline=None)
@given(st.floats(0.2, 8), st.floats(0.05, 0.95), st.floats(0.05, 0.95))
def test_the_printed_slope_is_right_and_the_curvature_is_off_by_known_terms(theta, u, v):
    step = 1e-3
    behind, here, ahead = (ss.Clayton(theta + move).cdf(u, v) for move in (-step, 0, step))
    cdf, slope, curvature = printed_theta.printed_derivatives(theta, np.log(u), np.log(v))
    assert (cdf, slope) == pytest.approx((here, (ahead - behind) / (2 * step)), abs=1e-6)
    total = u**-theta + v**-theta - 1
    first, second = (sum((-np.log(p)) ** k * p**-theta for p in (u, v)) / total for k in (1, 2))
    error = 4 * np.log(total) * first / theta**3 + 2 * (second - first**2) / theta
    error -= 2 * first / theta**2
    true_curvature = (ahead - 2 * here + behind) / step**2
    assert curvature - cdf * error == pytest.approx(true_curvature, abs=1e-5)


@pytest.mark.parametrize("start", [0.4, 2.0, 7.0, 25.0])
def test_the_spacings_search_ends_at_a_local_optimum_without_a_crossing(start):
    logs = [np.log(p)[None] for p in ss.Clayton(2).sample(30, seed=4)]
    found = printed_theta.optimum_between_crossings(np.array([[start]]), *logs).item()
    criterion = printed_theta.spacings_of_sorted_cdf(*logs)
    nearby = minimize_scalar(
        lambda theta: criterion(ss.Clayton(theta), [0])[0],
        bounds=(found - 1e-3, found + 1e-3),
        options={"xatol": 1e-9},
    )
    assert found == pytest.approx(nearby.x, abs=2e-5)
    assert np.array_equal(*(ss.Clayton(t).log_cdf_at(*logs).argsort() for t in (start, found)))


def test_the_margins_score_is_the_gradient():
    x, point = load_example(None).values[0], np.array([0.8, 1.4, 0.5])
    expected = approx_fprime(
        point, lambda p: ss.ModifiedWeibull(*p).log_density(x).sum(), centered=True
    )
    assert margin_score(point[None], np.log(x)[None])[0] == pytest.approx(expected, rel=1e-6)


def test_block_diagonal_bounds_of_a_batch_are_each_margins_own_wald_intervals():
    study = Fitting(Design(TRUTH, pair_plan(200), Stream(3)))
    samples = study.design.samples(range(4))
    free = study.estimator.fit(samples).point
    bounds = block_diagonal_bounds(study.estimator, samples, free, 0.9)
    assert bounds.shape == (4, 8, 2)
    assert (bounds >= 0).all()
    assert (bounds[:, -1] <= 1).all()
    for row, estimate in enumerate(study.model.parameters(free)[:, 3:6]):
        y = np.exp(samples.arrays[1][row])
        hessian = approx_hess3(estimate, lambda p, y=y: ss.ModifiedWeibull(*p).log_density(y).sum())
        upper = estimate + 1.6448536 * np.sqrt(np.diag(np.linalg.inv(-hessian)))
        assert bounds[row, 3:6, 1] == pytest.approx(upper, rel=1e-4)
