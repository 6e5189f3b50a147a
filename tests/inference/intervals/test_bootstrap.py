from types import SimpleNamespace

import numpy as np
import pytest
from scipy import stats

from stress_strength import (
    Clayton,
    FitError,
    Gaussian,
    MarginModel,
    ModifiedWeibull,
    Normal,
    Pair,
    PairModel,
    System,
    SystemModel,
    Weibull,
)
from stress_strength.inference.estimators.two_step import JointMaximum
from stress_strength.inference.intervals import bootstrap
from stress_strength.models.pair import pair_plan
from stress_strength.models.system import system_plan
from stress_strength.numerics import parallel
from stress_strength.numerics.streams import Stream
from stress_strength.studies.design import Design
from stress_strength.studies.procedures import Fitting

PAIR = Pair(ModifiedWeibull(0.75, 1.5, 0.6), ModifiedWeibull(1.2, 0.5, 0.9), Clayton(3))
SYSTEM = System(Weibull(7, 3), Weibull(4, 3), Weibull(4, 3), Clayton(2), 2, 4)
SKEWED = Weibull(1, 0.8).sample(40, seed=1)


def test_draws_of_a_normal_fit_have_their_exact_distributions():
    draws = MarginModel(Normal).fit(SKEWED).bootstrap(3000, seed=1).draws
    means = stats.norm(SKEWED.mean(), SKEWED.std() / np.sqrt(40))
    assert stats.kstest(draws["mu"], means.cdf).pvalue > 0.001
    assert stats.kstest(40 * draws["sigma"] ** 2 / SKEWED.var(), stats.chi2(39).cdf).pvalue > 0.001


@pytest.mark.parametrize("kind", ["percentile", "bca"])
def test_intervals_are_scipys_on_the_same_draws(kind):
    ours = MarginModel(Normal).fit(SKEWED).bootstrap(500, seed=2)
    earlier = SimpleNamespace(bootstrap_distribution=ours.draws["sigma"])
    theirs = stats.bootstrap(
        (SKEWED,), np.std, n_resamples=0, method=kind, bootstrap_result=earlier
    )
    np.testing.assert_allclose(ours.interval("sigma", kind), theirs.confidence_interval, rtol=1e-6)


def test_the_bias_correction_is_the_papers():
    found = MarginModel(Normal).fit(SKEWED).bootstrap(500, seed=2)
    draws = found.draws["sigma"]
    bias = stats.norm.ppf(np.mean(draws < SKEWED.std()))
    expected = np.quantile(draws, stats.norm.cdf(2 * bias + stats.norm.ppf([0.05, 0.95])))
    np.testing.assert_allclose(found.interval("sigma", "bias-corrected", 0.9), expected)
    assert found.lower_bound("sigma", "bias-corrected") == pytest.approx(expected[0])


def test_a_draw_that_equals_the_estimate_counts_half_in_the_bias_correction():
    draws = np.r_[np.linspace(0, 0.9, 20), np.ones(30), np.linspace(1.1, 9, 50)]
    expected = np.quantile(draws, stats.norm.cdf(2 * stats.norm.ppf(0.35) + stats.norm.ppf(0.95)))
    found = bootstrap.corrected_bound(draws[:, None], np.ones(1), 0.95)
    assert found[0] == pytest.approx(expected)


def test_groups_are_drawn_whole():
    x, groups = np.array([0, 10, 1, 100, 11, 12.0]), list("abacbb")
    draws = MarginModel(Normal).fit(x, group=groups).bootstrap(400, seed=3)
    counts = [(a, b, 3 - a - b) for a in range(4) for b in range(4 - a)]
    possible = {(a + 33 * b + 100 * c) / (2 * a + 3 * b + c) for a, b, c in counts} - {100}
    # Three copies of the single value 100 are constant: that draw has no fit, and is counted.
    means = draws.draws["mu"][~np.isnan(draws.draws["mu"])]
    matches = np.isclose(means[:, None], list(possible), rtol=1e-4)
    assert matches.any(axis=0).all()
    assert matches.any(axis=1).all()
    assert 0 < draws.failures == np.isnan(draws.draws["mu"]).sum() < 40
    assert f"{draws.failures} of the 400 resamples could not be fitted" in draws.warnings[0]


@pytest.mark.slow
def test_grouped_systems_of_unequal_sizes_keep_their_components():
    x1, x2, stress = SYSTEM.sample(90, seed=1)
    keep = np.arange(360) % 7 > 0
    owner = np.repeat(np.arange(90), 4)[keep]
    columns = {"x1": x1.ravel()[keep], "x2": x2.ravel()[keep], "stress": stress[owner]}
    fit = SystemModel(2, k=4).fit(**columns, system=owner, group=owner // 3)
    spread = fit.bootstrap(150, seed=1).draws["reliability"].std()
    assert spread == pytest.approx(fit.standard_errors()["reliability"], rel=0.2)


def test_draws_with_theta_on_its_bound_are_kept():
    x, y = Pair(Weibull(1, 2), Weibull(2, 2), Gaussian(-0.3)).sample(40, seed=1)
    found = PairModel(Weibull, Weibull).fit(x, y).bootstrap(300, seed=1)
    at_zero = int((found.draws["theta"] == 0).sum())
    assert (found.failures, at_zero > 100) == (0, True)


def test_a_bootstrap_with_no_fit_at_all_is_an_error(monkeypatch):
    fit, real = MarginModel(Normal).fit(SKEWED), JointMaximum.fit
    monkeypatch.setattr(
        JointMaximum, "fit", lambda *given: real(*given)._replace(converged=np.zeros(20, bool))
    )
    with pytest.raises(FitError, match="none of the 20 resamples"):
        fit.bootstrap(20, seed=1)


@pytest.mark.parametrize("group", [None, np.arange(30) // 2])
def test_cores_and_batches_change_no_digit(monkeypatch, group):
    fit = PairModel().fit(*PAIR.sample(30, seed=1), group=group)
    finished = []
    first = fit.bootstrap(60, seed=None, progress=finished.append)
    assert sum(finished) == 60
    others = [fit.bootstrap(60, first.seed, cores=2)]
    monkeypatch.setattr(parallel, "sys", SimpleNamespace(platform="darwin"))
    others.append(fit.bootstrap(60, first.seed, cores=2))
    monkeypatch.setattr(bootstrap, "batch_rows", lambda _: 7)
    others.append(fit.bootstrap(60, first.seed))
    for other in others:
        np.testing.assert_equal(other.draws, first.draws)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("truth", "plan", "options"),
    [
        (PAIR, pair_plan(15), {}),
        (SYSTEM, system_plan(15, SYSTEM.k, ("z",)), {"also_ignored": True}),
        (SYSTEM, system_plan(15, SYSTEM.k, ("x1", "x2")), {}),
    ],
    ids=["pair", "minima", "elements"],
)
def test_a_replication_is_the_same_in_any_chunk(truth, plan, options):
    design, kinds = Design(truth, plan, Stream(1)), ["wald", "logit-jackknife", "profile", "bca"]
    fitting = Fitting(design, design.model(**options), "joint", kinds, resamples=10)
    whole = fitting.run(range(5))
    for first, last in [(1, 2), (2, 5)]:
        for key, values in fitting.run(range(first, last)).items():
            assert values.tobytes() == whole[key][first:last].tobytes(), key


def test_a_study_counts_the_samples_that_its_family_cannot_fit():
    truth = Pair(Normal(2, 1), Normal(5, 1), Clayton(1))
    found = PairModel(Weibull, Weibull).simulate(truth, 20, 50, seed=1)
    x = Design(truth, pair_plan(20), Stream(1)).samples(range(50)).arrays[0]
    np.testing.assert_array_equal(found["failed"], (x <= 0).any(axis=1))
    np.testing.assert_array_equal(found["reliability"].isna(), found["failed"])
    assert 0 < found["failed"].sum() < 50


@pytest.mark.parametrize(("estimate", "share"), [(-1, 0.5 / 100), (200, 99.5 / 100)])
def test_an_estimate_beyond_all_its_draws_still_has_a_bias_corrected_bound(estimate, share):
    draws, tail = np.arange(100.0), 0.999 if estimate < 0 else 0.001
    level = stats.norm.cdf(2 * stats.norm.ppf(share) + stats.norm.ppf(tail))
    found = bootstrap.corrected_bound(draws[:, None], np.array([estimate]), tail)
    assert found[0] == pytest.approx(np.quantile(draws, level))
