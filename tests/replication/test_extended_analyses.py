"""The corrected analyses, the comparison of copulas and the reanalysis of both data sets."""

from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import stress_strength as ss
from stress_strength.replication.audit import printed_intervals
from stress_strength.replication.audit.published import published_files, read_published
from stress_strength.replication.dam_record import write_monthly_means
from stress_strength.replication.reanalysis import (
    comparison,
    corrected,
    diagnostics,
    figures,
    intervals,
    no_model_named,
)
from stress_strength.report.tables import Table

pytestmark = pytest.mark.filterwarnings("error::stress_strength.FitWarning")

SHASTA = Path(__file__).parents[2] / "data/shasta/shasta.csv"
PUBLISHED = Path(__file__).parents[2] / "data/published"
SETTINGS = {"resamples": 200, "level": 0.95, "seed": 1}
SIX_TABLES = ["estimates", "aci", *(f"bootstrap_{m}" for m in ("mle", "lse", "wlse", "mps"))]
UNFITTABLE = """
import numpy as np
from stress_strength import Copula, Range

class Unfittable(Copula):
    name = "unfittable"
    parameters = {"theta": Range(0, 1, closed="both")}

    def cdf(self, u, v):
        return u * v

    def log_density(self, u, v):
        return np.full(np.broadcast(u, v, self.theta).shape, -np.inf)
"""


@pytest.fixture(scope="module")
def monthly(dam_record, tmp_path_factory):
    path = tmp_path_factory.mktemp("dams") / "monthly.csv"
    write_monthly_means(record=dam_record, monthly=path)
    return path


@pytest.fixture
def run(tmp_path):
    """Run a step, and return its tables in the order of `names`."""

    def run_step(step, names, **arguments):
        files = {name: [tmp_path / f"{name}.json"] for name in names}
        step(**arguments, **files)
        return [Table.read(paths) for paths in files.values()]

    return run_step


def numbers(table, column, **labels):
    return [float(row[column]) for row in table.rows() if labels.items() <= row.items()]


def ends(table, **labels):
    return [*numbers(table, "lower", **labels), *numbers(table, "upper", **labels)]


def test_the_simulated_example_by_the_librarys_methods(run):
    names = [f"simulated_{name}" for name in SIX_TABLES]
    estimates, aci, *bootstraps = run(corrected.render, names, **SETTINGS)
    assert numbers(estimates, "theta") == pytest.approx([2.98107, 5.1515, 4.9099, 3.2442], abs=1e-4)
    assert numbers(aci, "R", interval="wald", row="length") == pytest.approx([0.0723], abs=1e-4)
    for table, estimate in zip(bootstraps, numbers(estimates, "R"), strict=True):
        lower, upper, length = numbers(table, "R")
        assert lower < estimate < upper
        assert length == pytest.approx(upper - lower, abs=1.5e-3)
        assert "200 resamples" in table.note


@pytest.mark.slow
def test_the_dams_by_the_librarys_methods(run, monthly):
    names = [f"dams_{name}" for name in SIX_TABLES]
    settings = SETTINGS | {"resamples": 1000}
    estimates, aci, by_mle, *others = run(corrected.render, names, dams=monthly, **settings)
    assert numbers(estimates, "theta") == pytest.approx([0.5055, 1.4519, 1.2926, 0.57987], abs=1e-4)
    assert "On a bound under LSE: b₂" in estimates.note
    assert numbers(aci, "R", interval="wald", row="length") == pytest.approx([0.1438], abs=1e-4)
    # The R package's own 1,000 resamples; either has a Monte Carlo error of about 0.0035.
    assert numbers(by_mle, "R")[:2] == pytest.approx([0.4226, 0.5843], abs=0.015)
    assert all("all could be fitted" in table.note for table in others)


@pytest.mark.slow
def test_the_dams_diagnostics_are_scipys(run, monthly, dams):
    names = ["dams_ks", "dams_dependence", "dams_serial_correlation"]
    ks, dependence, serial = run(diagnostics.render, names, dams=monthly, resamples=99, seed=1)
    expected = stats.kstest(dams.omerli, ss.ModifiedWeibull(0.02428, 0.45908, 6.33059).cdf)
    omerli = {"method": "mle", "series": "Omerli"}
    found = numbers(ks, "ks", **omerli) + numbers(ks, "p_exact", **omerli)
    assert found == pytest.approx([expected.statistic, expected.pvalue], abs=2e-3)
    assert np.less(numbers(ks, "p"), numbers(ks, "p_exact")).all()
    tests = (
        test(dams.terkos, dams.omerli).statistic for test in (stats.pearsonr, stats.kendalltau)
    )
    assert numbers(dependence, "value")[:2] == pytest.approx(list(tests), abs=1e-4)
    assert numbers(serial, "correlation") == pytest.approx([0.76, 0.68], abs=0.005)


@pytest.mark.slow
def test_copulas_on_shasta_are_ranked_and_none_is_listed_twice(run):
    copulas = ["independence", "clayton", "frank", "frank-180"]
    [table] = run(
        comparison.on_shasta, ["shasta_copulas"], shasta=SHASTA, copulas=copulas, **SETTINGS
    )
    assert [row["copula"] for row in table.rows()] == ["frank", "clayton", "independence"]
    clayton = [
        numbers(table, name, copula="clayton")[0] for name in ("theta", "loglik", "aic", "R")
    ]
    assert clayton == pytest.approx([15.85, 82.1188, 10 - 2 * 82.1188, 0.54395], rel=1e-4)
    assert numbers(table, "cvm_p", copula="independence") == [0.005]


def test_copulas_on_the_dams_have_intervals_by_year(run, monthly, dams):
    [table] = run(
        comparison.on_dams, ["dams_copulas"], dams=monthly, copulas=["clayton"], **SETTINGS
    )
    by_year = ss.PairModel().fit(dams.terkos, dams.omerli, group=dams.year)
    assert ends(table) == pytest.approx(by_year.interval(), abs=1e-4)
    assert numbers(table, "R") == [0.5043]


def test_a_family_without_a_fit_keeps_its_row_and_its_line(run, tmp_path):
    (tmp_path / "own.py").write_text(UNFITTABLE)
    chosen = {"copulas": ["clayton"], "families": [tmp_path / "own.py"]}
    [table] = run(comparison.on_shasta, ["shasta_copulas"], shasta=SHASTA, **chosen, **SETTINGS)
    assert [(row["copula"], row["R"]) for row in table.rows()][1:] == [("unfittable", "")]
    assert "unfittable has no fit" in table.note
    intervals, bars = figures.copula_figure(table.rows(), "R", 0.95).axes
    assert [tick.get_text() for tick in intervals.get_yticklabels()] == ["clayton", "unfittable"]
    assert [text.get_text() for text in bars.texts] == ["0.0", "no fit"]


@pytest.mark.slow
def test_the_reanalysis_of_shasta(run):
    names = ["shasta_reanalysis", "shasta_estimates", "shasta_tests"]
    table, estimates, tests = run(
        intervals.of_shasta, names, shasta=SHASTA, test_resamples=49, **SETTINGS
    )
    assert ends(table, analysis="minima", interval="profile") == [0.250, 0.768]
    assert numbers(table, "estimate", recommended="true") == [0.514]
    assert numbers(estimates, "loglik")[::2] == [18.3659, 82.1188]
    # With a shape of its own, the stress is fitted as it is alone.
    assert [row["alpha_stress"] for row in estimates.rows()] == ["", "7.549", "", "7.549"]
    gains = np.diff(numbers(estimates, "loglik"))[::2]
    assert numbers(tests, "p", test="common shape") == pytest.approx(
        stats.chi2.sf(2 * gains, 1), abs=2e-4
    )
    assert np.less(numbers(table, "lower"), numbers(table, "lower_bound")).all()


@pytest.mark.slow
def test_shasta_with_no_model_named(run, shasta):
    [table] = run(no_model_named.of_shasta, ["table"], shasta=SHASTA, level=0.9)
    survivors = (np.minimum(shasta.x1, shasta.x2) > shasta.stress[:, None]).sum(axis=1)
    counted = stats.binomtest(int(np.sum(survivors >= 2)), 6)
    assert numbers(table, "estimate", headline="true") == [counted.statistic]
    assert ends(table, headline="true") == pytest.approx(counted.proportion_ci(0.9), abs=5e-4)
    weights = [float(row["weight"]) for row in table.rows()[2:]]
    assert weights == sorted(weights, reverse=True)
    assert 0 < sum(weights) < 1.005


def test_the_dams_with_no_model_named_are_grouped_by_year(run, monthly, dams):
    [table] = run(no_model_named.of_dams, ["table"], dams=monthly, level=0.95)
    counted = stats.binomtest(int(np.sum(dams.terkos > dams.omerli)), 95)
    assert numbers(table, "estimate", headline="true") == [round(counted.statistic, 3)]
    assert numbers(table, "length", headline="true") > 1.4 * np.diff(counted.proportion_ci())


@pytest.mark.slow
def test_the_reanalysis_of_the_dams_is_wider_by_year_and_drawn_as_tabled(run, monthly):
    [table] = run(intervals.of_dams, ["dams_reanalysis"], dams=monthly, **SETTINGS)
    [recommended] = [row for row in table.rows() if row["recommended"] == "true"]
    assert recommended["analysis"] == "two-step, by year"
    by_year = numbers(table, "length", analysis="two-step, by year")
    assert min(by_year) > 1.4 * max(
        numbers(table, "length", analysis="two-step, months independent")
    )
    profiles = [row["analysis"] for row in table.rows() if row["interval"] == "profile"]
    assert profiles == ["joint, months independent"]

    printed = printed_intervals.for_dams(read_published(published_files(PUBLISHED)))
    [axes] = figures.reanalysis_figure(table.rows(), printed, "R", 0.95).axes
    labels = [tick.get_text() for tick in axes.get_yticklabels()]
    drawn = [
        (labels[int(start[1])], start[0], end[0])
        for lines in axes.collections
        for start, end in lines.get_segments()
    ]
    assert drawn[0] == ("MLE, asymptotic", 0.40310, 0.60545)
    ours = [(row["interval"], float(row["lower"]), float(row["upper"])) for row in table.rows()]
    assert sorted(drawn[len(printed) :]) == sorted(ours)
