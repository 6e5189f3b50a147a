"""The evidence for K1 to K6 against values from a separate SciPy implementation and from R."""

from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import minimize

from stress_strength.replication.audit.published import published_files
from stress_strength.replication.dam_record import write_monthly_means
from stress_strength.replication.kizilaslan.examples import load_example
from stress_strength.replication.kizilaslan.findings import evidence
from stress_strength.replication.kizilaslan.recorded import read_recorded
from stress_strength.replication.kizilaslan.replay import Replay
from stress_strength.report.tables import Table

DATA = Path(__file__).parents[2] / "data"
RECORDED = {name: DATA / f"recorded/{name}.csv" for name in ("mps_theta", "kept_draws")}
NAMES = [
    *("k1_one_step", "k2_weights", "k2_row_order", "k3_spacings", "k3_optima", "k4_covariances"),
    *("k5_replaced_draws", "k5_shortfall", "k6_serial_correlation", "k6_share", "ridge"),
]


class Evidence:
    def __init__(self, folder, monthly=None):
        self.files, self.monthly = {name: [folder / f"{name}.json"] for name in NAMES}, monthly
        settings = {"seed": 1, "resamples": 1000, "share_resamples": 10_000}
        printed = published_files(DATA / "published")
        evidence.write(**RECORDED, printed=printed, dams=monthly, **settings, **self.files)

    def rows(self, name):
        return Table.read(self.files[name]).rows()

    def column(self, name, column):
        return [float(row[column]) for row in self.rows(name)]


@pytest.fixture(scope="module")
def simulated(tmp_path_factory):
    return Evidence(tmp_path_factory.mktemp("simulated"))


@pytest.fixture(scope="module")
def on_dams(dam_record, tmp_path_factory):
    folder = tmp_path_factory.mktemp("dams")
    write_monthly_means(record=dam_record, monthly=folder / "monthly.csv")
    return Evidence(folder, folder / "monthly.csv")


@pytest.fixture
def found(request):
    return request.getfixturevalue(request.param)


def for_each(simulated, on_dams):
    cases = [("simulated", simulated), ("on_dams", on_dams)]
    return pytest.mark.parametrize(("found", "expected"), cases, indirect=["found"])


@pytest.mark.slow
@for_each(
    [[9.72676, 3.01138], [4.1537, 4.0903], [5.1515, 4.9099]],
    [[1.09884, 1.23631], [1.4209, 1.2913], [1.4519, 1.2926]],
)
def test_k1_the_three_thetas(found, expected):
    for column, thetas in zip(
        ["printed_step", "correct_step", "full_minimum"], expected, strict=True
    ):
        assert found.column("k1_one_step", column) == pytest.approx(thetas, rel=2e-4)


@for_each("draw 10", "draw 11")
def test_k2_one_observation_takes_the_weight(found, expected):
    [row] = [row for row in found.rows("k2_weights") if float(row["share_uncapped"]) > 0.99]
    assert (row["sample"], float(row["largest_ecdf"])) == (expected, 1)
    assert max(found.column("k2_weights", "share_capped")) < 0.15
    assert np.ptp(found.column("k2_row_order", "rank_weights")) > 1e-3
    assert np.ptp(found.column("k2_row_order", "ecdf_weights")) == 0


@for_each((3.28747, 13, 5.152, 3.2442, 0.95687, 54), (0.92547, 23, 2.212, 0.57987, 0.50659, 250))
def test_k3_neither_criterion_is_usable(found, expected):
    nearest, best, sorted_apart, library, reliability, on_a_grid = expected
    rows = {row["estimate"]: row for row in found.rows("k3_spacings")}
    theta = {name: float(row["theta"]) for name, row in rows.items()}
    assert theta["optimum next to the printed"] == pytest.approx(nearest, abs=2e-5)
    assert round(theta["best optimum"]) == best
    assert float(rows["best optimum"]["criterion"]) == min(found.column("k3_spacings", "criterion"))
    assert theta["vignette's formula"] == theta["vignette's formula, y shuffled"]
    assert theta["vignette's formula"] == pytest.approx(sorted_apart, abs=1e-3)
    assert theta["library"] == pytest.approx(library, abs=1e-4)
    assert float(rows["library"]["R"]) == pytest.approx(reliability, abs=2e-5)
    [optima] = found.rows("k3_optima")
    # A grid misses the narrowest stretches between crossings.
    assert on_a_grid <= int(optima["local_optima"]) <= 1.1 * on_a_grid
    assert optima["is_local_optimum"] == "true"
    assert float(optima["R_at_printed_theta"]) == pytest.approx(
        float(optima["printed_R"]), abs=2e-5
    )


@for_each([0.0869, 0.0723], [0.2032, 0.1438])
def test_k4_the_full_sandwich_is_shorter(found, expected):
    assert found.column("k4_covariances", "length")[1:3] == pytest.approx(expected, abs=1e-4)


def test_k4_coarse_hessians_and_the_r_packages_long_bootstrap(on_dams):
    coarse, exact, *_ = on_dams.column("k4_covariances", "lambda2_length")
    assert exact / coarse == pytest.approx(1.07, abs=0.005)
    bootstrap = on_dams.rows("k4_covariances")[-1]
    assert (bootstrap["lower"], bootstrap["upper"]) == ("0.4226", "0.5843")


def test_k5_replaced_draws(on_dams):
    assert on_dams.column("k5_replaced_draws", "replaced") == [0, 8, 8, 12]
    assert on_dams.column("k5_replaced_draws", "failed_here") == [0] * 4
    assert on_dams.column("k5_replaced_draws", "b2")[1:3] == [1e-5] * 2
    assert on_dams.column("k5_replaced_draws", "mass_at_zero")[1:3] == pytest.approx(
        [0.01] * 2, 0.2
    )


def test_k5_the_printed_lse_bounds_are_not_those_of_minima(on_dams):
    rows = on_dams.rows("k5_shortfall")
    assert {row["method"] for row in rows} == {"lse", "mps"}
    # With the R package's own draws, the largest excess is 0.015.
    assert all(0 < float(row["excess"]) <= 0.015 for row in rows)
    [row] = [row for row in rows if (row["parameter"], row["needs"]) == ("a2", "every draw ≤")]
    assert row["draw"] == "18"

    replay = Replay(load_example(on_dams.monthly).sample, read_recorded("dams", **RECORDED))
    y = np.sort(np.exp(replay.resamples("lse", [18]).arrays[1][0]))

    def squares(point):
        cdf = 1 - np.exp(-point[0] * y ** point[1] * np.exp(point[2] * y))
        return np.sum((cdf - (np.arange(1, 96) - 0.3) / 95.4) ** 2)

    for column, most in (("criterion", None), ("criterion_within", float(row["limit"]))):
        bounds = [(1e-5, most), (1e-5, None), (1e-5, None)]
        best = minimize(squares, [0.5, 3, 3], bounds=bounds, options={"ftol": 1e-15, "gtol": 1e-10})
        assert float(row[column]) == pytest.approx(best.fun, abs=2e-6)


def test_k6_the_months_are_not_independent(on_dams):
    correlations = on_dams.column("k6_serial_correlation", "correlation")
    assert correlations == pytest.approx([0.76, 0.68], abs=0.005)
    months, years = on_dams.rows("k6_share")
    assert (years["units"], years["share"]) == ("24", "0.463")
    assert [float(years["lower"]), float(years["upper"])] == pytest.approx([0.30, 0.63], abs=0.012)
    assert float(months["length"]) == pytest.approx(
        2 * 1.96 * (0.463 * 0.537 / 95) ** 0.5, abs=0.015
    )


@for_each(1e-4, 1e-3)
def test_the_printed_margins_lie_on_the_same_ridge_and_no_lower(found, expected):
    assert max(found.column("ridge", "largest_gap")) < expected
    assert all(0 <= excess < 1e-5 for excess in found.column("ridge", "excess"))
