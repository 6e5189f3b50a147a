"""The replications of Cai et al., their summary, and the check of the search."""

import numpy as np
import pytest
from scipy import optimize, stats

from stress_strength import SystemModel
from stress_strength.inference.estimators.minima import MinimaSearch
from stress_strength.replication.cai import designs, search, simulation, summary
from stress_strength.replication.cai.records import select
from stress_strength.studies.procedures import by_name

DESIGN = designs.system_design((7, 4, 4, 3), 1, 20, 2, 4)
SETTINGS = {"seed": 5, "level": 0.95}


@pytest.fixture(scope="module")
def arrays():
    return simulation.estimate_with_intervals(DESIGN, range(60), **SETTINGS)


def observed(replication):
    sample = simulation.design_of(DESIGN, 5).samples(range(replication, replication + 1))
    return np.exp(sample.arrays[0]).reshape(20, 4), np.exp(sample.arrays[1][0])


def test_no_design_is_simulated_twice():
    simulated = [*designs.TABLE_DESIGNS, *designs.TABLE5_ONLY]
    assert (len(designs.TABLE_DESIGNS), len(designs.TABLE5_ONLY)) == (24, 11)
    assert all(simulated.count(design) == 1 for design in [*simulated, *designs.TABLE5_DESIGNS])


@pytest.mark.parametrize(
    ("function", "settings"),
    [
        (simulation.estimate, {"seed": 5}),
        (simulation.estimate_with_intervals, SETTINGS),
        (simulation.resample, SETTINGS | {"resamples": 20}),
        (search.against_dense_starts, {"seed": 5}),
        (search.against_full_search, SETTINGS | {"resamples": 10}),
    ],
)
def test_any_cut_gives_the_same_bits(function, settings):
    whole = function(DESIGN, range(5), **settings)
    parts = [function(DESIGN, part, **settings) for part in (range(1), range(1, 5))]
    for name, values in whole.items():
        assert np.concatenate([part[name] for part in parts]).tobytes() == values.tobytes(), name


def test_the_bootstrap_rows_come_from_the_first_replications(arrays):
    drawn = simulation.resample(DESIGN, range(3), resamples=10, **SETTINGS)
    np.testing.assert_array_equal(drawn["estimate"], arrays["estimate"][:3])


def test_the_rates_are_labelled_in_the_true_order(arrays):
    assert (arrays["estimate"]["lambda1"] >= arrays["estimate"]["lambda2"]).all()
    other = simulation.estimate(designs.system_design((1, 2, 4, 3), 1, 20, 2, 4), range(20), seed=5)
    assert (other["estimate"]["lambda1"] <= other["estimate"]["lambda2"]).all()


@pytest.mark.filterwarnings("ignore::stress_strength.FitWarning")
def test_a_replication_is_what_a_user_would_get(arrays):
    minima, stress = observed(7)
    fit = SystemModel(2).fit(z=minima, stress=stress)
    expected = fit.reliability, fit.reliability_ignoring_dependence
    assert arrays["estimate"][7].tolist()[5:] == pytest.approx(expected, abs=1e-5)
    wald, logit = (arrays[kind]["reliability"][7] for kind in ("wald", "logit"))
    assert wald.tolist()[:2] == pytest.approx(fit.interval(kind="wald"), abs=1e-4)
    assert logit["lower_bound"] == pytest.approx(fit.lower_bound(), abs=1e-4)


def test_the_refit_at_independence_agrees_with_scipy_and_the_closed_form(arrays):
    minima, stress = observed(3)

    def minus_loglik(logs):
        shape, *scales = np.exp(logs)
        pairs = zip((minima, stress), scales, strict=True)
        return -sum(stats.weibull_min.logpdf(x, shape, scale=scale).sum() for x, scale in pairs)

    shape, of_minima, of_stress = np.exp(optimize.minimize(minus_loglik, [1, -0.5, -0.5]).x)
    ratio = (of_minima / of_stress) ** shape
    expected = 1 - np.prod([j / (j + ratio) for j in (2, 3, 4)])
    assert arrays["refitted"][3] == pytest.approx(expected, abs=1e-5)


def test_cells_follow_the_papers_definitions():
    estimate = by_name(designs.QUANTITIES, np.tile([[6.0], [10.0], [np.nan]], 7))
    ends = np.repeat([[[-1.0, 9.0, 0.0]], [[np.nan] * 3], [[np.nan] * 3]], 7, axis=1)
    wald, corrected = (by_name(designs.QUANTITIES, each) for each in (ends, ends[:1] + 9))
    arrays = {"estimate": estimate, "wald": wald, "failed": np.array([False, False, True])}
    drawn = {"bias-corrected": corrected, "failed": np.array([False])}
    cells = select(list(summary.table_cells(DESIGN, arrays, drawn)), column="lambda1")
    assert {cell["row"]: (cell["value"], cell["used"], cell["replications"]) for cell in cells} == {
        "MLE": (8, 2, 3),
        "ER": ((1 + 9) / 2, 2, 3),
        "ACI_Lower": (-1, 1, 3),
        "ACI_Upper": (9, 1, 3),
        "ACI_Length": (10, 1, 3),
        "ACI_Coverage": (1 / 3, 3, 3),
        "BCI_Lower": (8, 1, 1),
        "BCI_Upper": (18, 1, 1),
        "BCI_Length": (10, 1, 1),
        "BCI_Coverage": (0, 1, 1),
    }


def test_each_boundary_is_counted_apart():
    rows = [(5, 5, 0), (5, 5.01, 2), (7, 4, 100), (9, 0.001, 1), (7, 4, 1), (np.nan,) * 3]
    estimate = np.array([[one, two, 4, 3, theta] for one, two, theta in rows])
    arrays = {"estimate": by_name(designs.PARAMETERS, estimate), "failed": np.isnan(estimate[:, 0])}
    counts = summary.fit_counts(DESIGN, arrays)
    names = ("failed", "theta_zero", "theta_limit", "equal_rates", "zero_rate", "replications")
    assert [counts[name] for name in names] == [1, 1, 1, 1, 1, 6]


def test_both_ways_of_ignoring_are_set_against_the_true_r(arrays):
    modelled, kept, refitted = summary.ways_of_ignoring(DESIGN, arrays)
    # Clayton's dependence is positive, so taking it out of the same margins can only lower R.
    assert (
        arrays["estimate"]["reliability_ignored"] <= arrays["estimate"]["reliability"] + 1e-6
    ).all()
    assert kept["bias"] == pytest.approx(
        arrays["estimate"]["reliability_ignored"].mean() - 0.362738, abs=1e-6
    )
    assert refitted["bias"] == pytest.approx(arrays["refitted"].mean() - 0.362738, abs=1e-6)
    assert refitted["excess_risk"] == pytest.approx(refitted["risk"] - modelled["risk"])


@pytest.mark.slow
def test_the_check_of_the_starts_catches_a_poor_search(monkeypatch):
    def poor_study(design, seed):
        study = simulation.fitting_of(design, seed)
        study.estimator = MinimaSearch(study.model, [(0.05, 0.98)])
        return study

    good = search.against_dense_starts(DESIGN, range(40), seed=5)["shortfall"]
    monkeypatch.setattr(search, "fitting_of", poor_study)
    poor = search.against_dense_starts(DESIGN, range(40), seed=5)["shortfall"]
    assert np.mean(good > 0.01) <= 0.05 < np.mean(poor > 0.01)


def test_the_full_search_takes_no_notice_of_the_parent():
    study = simulation.fitting_of(DESIGN, 5)
    sample = study.design.samples(range(30))
    cold = study.estimator.fit(sample)
    found = search.FullSearch(study.model).fit(sample, cold.point[::-1])
    np.testing.assert_array_equal(found.value, cold.value)
