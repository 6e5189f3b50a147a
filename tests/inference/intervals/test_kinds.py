"""Under a bivariate normal model R = Φ(mean / sd) of the differences, which gives closed forms."""

import numpy as np
import pytest
from scipy import optimize, special, stats

from stress_strength import (
    Clayton,
    Gaussian,
    Independence,
    InputError,
    MarginModel,
    ModifiedWeibull,
    Normal,
    Pair,
    PairModel,
    System,
    SystemModel,
    Weibull,
)
from stress_strength.inference.intervals import covariance as scores
from stress_strength.models import piece

MODEL = PairModel(Normal, Normal, Gaussian)
X, Y = Pair(Normal(2, 1), Normal(1, 1.5), Gaussian(0.5)).sample(60, seed=1)
GAP = X - Y
EFFECT = GAP.mean() / GAP.std()
R, Z = stats.norm.cdf(EFFECT), stats.norm.ppf(0.975)
SCORES = (GAP - GAP.mean()) / GAP.std()
INFLUENCE = stats.norm.pdf(EFFECT) * (SCORES - EFFECT * (SCORES**2 - 1) / 2) / 60


def on_the_logit_scale(error, quantile):
    return special.expit(special.logit(R) + np.array([-1, 1]) * quantile * error / (R * (1 - R)))


def test_delta_intervals_from_the_information():
    fit = MODEL.fit(X, Y, "joint")
    error = stats.norm.pdf(EFFECT) * np.sqrt((1 + EFFECT**2 / 2) / 60)
    expected = {
        "wald": R + np.array([-1, 1]) * Z * error,
        "log": R * np.exp(np.array([-1, 1]) * Z * error / R),
        "logit": on_the_logit_scale(error, Z),
        "logit-t": on_the_logit_scale(error, stats.t.ppf(0.975, 55)),
    }
    for kind, interval in expected.items():
        np.testing.assert_allclose(fit.interval(kind=kind), interval, atol=1e-6, err_msg=kind)


def test_the_two_step_sandwich_is_the_influence_functions_variance():
    error = MODEL.fit(X, Y).standard_errors()["reliability"]
    assert error == pytest.approx(np.sqrt(np.sum(INFLUENCE**2)), rel=1e-5)


@pytest.mark.parametrize("method", ["mle", "joint"])
def test_the_cluster_sandwich_sums_it_by_group(method):
    groups = np.random.default_rng(1).integers(0, 12, 60)
    error = MODEL.fit(X, Y, method, group=groups).standard_errors()["reliability"]
    assert error == pytest.approx(np.sqrt(np.sum(np.bincount(groups, INFLUENCE) ** 2)), rel=1e-5)


@pytest.mark.slow
def test_copies_of_a_row_in_one_group_add_nothing():
    copies = MODEL.fit(np.tile(X, 4), np.tile(Y, 4), group=np.tile(np.arange(60), 4))
    assert copies.interval() == pytest.approx(MODEL.fit(X, Y).interval(), abs=1e-6)


def test_the_jackknife_interval_is_close_to_one_from_real_refits():
    rest = np.array([np.delete(GAP, i) for i in range(60)])
    left_out = special.logit(stats.norm.cdf(rest.mean(axis=1) / rest.std(axis=1)))
    refitted = on_the_logit_scale(
        np.sqrt(59) * left_out.std() * R * (1 - R), stats.t.ppf(0.975, 59)
    )
    fit = MODEL.fit(X, Y)
    assert fit.interval_kind == "logit-jackknife"
    gaps = [np.abs(fit.interval(kind=kind) - refitted).max() for kind in (None, "logit")]
    assert gaps[0] < min(0.003, gaps[1])


def test_the_jackknife_interval_of_a_mean_has_its_closed_form():
    # The mean and σ do not move each other to first order, and each value's leverage is 1/n.
    values = np.array([-3.0, -1.0, -1.0, 1.0, 1.0, 3.0]) + 10
    n, centred = len(values), values - 10
    z = centred / values.std()
    moves = centred / n * (1 + 1 / n + (z**2 - 1) / n)
    half = stats.t.ppf(0.975, n - 1) * np.sqrt((1 - 1 / n) * np.sum(moves**2))
    found = MarginModel(Normal).fit(values).interval("mu", "logit-jackknife")
    np.testing.assert_allclose(found, [10 - half, 10 + half], rtol=1e-6)


def test_a_pairs_default_interval_widens_with_the_level_as_students_t_does():
    fit = MODEL.fit(X[:22], Y[:22])
    wide, narrow = (np.diff(special.logit(fit.interval(level=p)))[0] for p in (0.99, 0.8))
    assert wide / narrow == pytest.approx(stats.t.ppf(0.995, 21) / stats.t.ppf(0.9, 21))


@pytest.mark.slow
def test_large_samples_go_through_in_blocks(monkeypatch):
    groups = np.arange(60) % 17
    whole = [MODEL.fit(X, Y, group=g).standard_errors() for g in (None, groups)]
    monkeypatch.setattr(piece, "BLOCK_ELEMENTS", 7)
    monkeypatch.setattr(scores, "_MOST_LEVERAGES", 10)
    for group, expected in zip((None, groups), whole, strict=True):
        assert MODEL.fit(X, Y, group=group).standard_errors() == pytest.approx(expected)


def test_the_profile_interval_is_where_the_deviance_reaches_its_quantile():
    def deviance(effect):
        def loss(log_sd):
            return -stats.norm.logpdf(GAP, effect * np.exp(log_sd), np.exp(log_sd)).sum()

        top = stats.norm.logpdf(GAP, GAP.mean(), GAP.std()).sum()
        return 2 * (top + optimize.minimize_scalar(loss).fun) - Z**2

    ends = [optimize.brentq(deviance, EFFECT, EFFECT + side) for side in (-1, 1)]
    found = MODEL.fit(X, Y, "joint").interval(kind="profile")
    np.testing.assert_allclose(found, stats.norm.cdf(ends), atol=5e-5)


@pytest.mark.parametrize("kind", ["asymptotic", "wald", "profile"])
def test_a_lower_bound_is_the_end_of_a_two_sided_interval(kind):
    fit = MODEL.fit(X, Y, "joint")
    assert fit.lower_bound(kind=kind) == pytest.approx(fit.interval(kind=kind, level=0.9).lower)


def test_a_margins_interval_for_a_positive_parameter_is_on_the_log_scale():
    found = MarginModel(Normal).fit(X).intervals()
    sides = np.array([-1, 1])
    np.testing.assert_allclose(found["mu"], X.mean() + sides * Z * X.std() / np.sqrt(60), 1e-6)
    np.testing.assert_allclose(found["sigma"], X.std() * np.exp(sides * Z / np.sqrt(120)), 1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("copula", ["clayton", "gumbel", "joe-180"])
def test_theta_at_independence_gives_the_independent_models_interval(copula):
    x, y = Pair(Weibull(1, 2), Weibull(2, 2), Gaussian(-0.6)).sample(50, seed=2)
    fit = PairModel(Weibull, Weibull, copula).fit(x, y)
    assert fit.on_bound == ("theta",)
    expected = PairModel(Weibull, Weibull, Independence).fit(x, y).interval()
    assert fit.interval() == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize(
    ("model", "truth", "options"),
    [
        (PairModel(), Pair(ModifiedWeibull(1, 2, 0), ModifiedWeibull(3, 1, 0), Clayton(0)), {}),
        (SystemModel(2), System(*[Weibull(2, 3)] * 3, Clayton(0), 2, 4), {"minima_only": True}),
    ],
    ids=["pair", "system"],
)
def test_a_truth_on_the_boundary_is_still_covered(model, truth, options):
    found, value = model.simulate(truth, 40, 400, seed=1, **options), truth.reliability().value
    assert found["on_bound"].any()
    assert (found["upper"] - found["lower"]).max(skipna=False) < 0.5
    assert 0.915 < ((found["lower"] < value) & (value < found["upper"])).mean() < 0.985


@pytest.mark.parametrize(
    ("options", "call", "message"),
    [
        ({"method": "lse"}, {}, "use bootstrap"),
        ({}, {"kind": "profile"}, 'method="joint"'),
        ({}, {"kind": "bca"}, "kind must be one of asymptotic, wald"),
        ({}, {"level": 95}, r"level must be in \[0.5, 1\)"),
        ({}, {"quantity": "R"}, "quantity must be one of strength.mu"),
    ],
)
def test_an_interval_that_does_not_exist_says_what_does(options, call, message):
    with pytest.raises(InputError, match=message):
        MODEL.fit(X, Y, **options).interval(**call)
