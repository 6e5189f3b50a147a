"""Fits with no ordinary optimum: runaway parameters, unbounded likelihoods, moving supports."""

import numpy as np
import pytest
from scipy import optimize, stats

import stress_strength as ss


def said(model, *data, **options):
    """All that a fit tells its user, whether it succeeds or not."""
    try:
        return " ".join(model.fit(*data, **options).warnings)
    except ss.FitError as error:
        return str(error)


@pytest.mark.slow
def test_burr_on_shasta_ends_at_the_weibull_and_names_what_ran_away(own, shasta):
    x1, x2 = shasta.x1.ravel(), shasta.x2.ravel()
    fit = ss.MarginModel(own.Burr).fit(x1)
    limit = stats.weibull_min(*stats.weibull_min.fit(x1, floc=0))
    assert fit.loglik == pytest.approx(limit.logpdf(x1).sum(), abs=1e-4)
    assert fit.derived["B10"] == pytest.approx(limit.ppf(0.1), rel=1e-3)
    assert "k, scale run away (k = " in fit.warnings[0]
    for method in "mle", "joint", "mps":
        assert "stress.k, stress.scale run away" in said(
            ss.PairModel(own.Burr, own.Burr), x1, x2, method
        )
    system = ss.SystemModel(2, strength="scipy:burr12")
    assert "x1.d, x1.scale" in said(system, x1=shasta.x1, x2=shasta.x2, stress=shasta.stress)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_burr_runs_away_just_when_it_does_no_better_than_the_weibull(own, seed):
    x = ss.Weibull(shape=8, scale=500).sample(30 * (1 + seed), seed)
    # Burr XII leaves the Weibull as 1/k leaves 0, and this is the slope of log L in 1/k there.
    hazard = ss.MarginModel("weibull").fit(x).distribution.cumulative_hazard(x)
    slope = np.sum(hazard**2 / 2 - hazard)
    assert ("run away" in said(ss.MarginModel(own.Burr), x)) == (slope < 0)


@pytest.mark.slow
def test_other_limits_are_named_too(own):
    light = stats.uniform(1, 1).rvs(40, random_state=1)
    assert "df runs away" in said(ss.MarginModel(stats.t), light)
    leaning_left = ss.Weibull(shape=10, scale=500).sample(80, seed=1)
    assert "threshold run away" in said(ss.MarginModel(own.Shifted), leaning_left)


@pytest.mark.parametrize("mean", [0, 3, 300])
def test_a_location_near_zero_does_not_run_away(own, mean):
    x = stats.norm(0, 1e5).rvs(30, random_state=1)
    assert said(ss.MarginModel(own.Bell), x - x.mean() + mean) == ""


def profile_of_the_threshold(x, gap):
    """Weibull log L of x − threshold, for a threshold `gap` below the least value."""
    y = x - x.min() + gap
    logs = np.log(y / y.max())

    def score(shape):
        return 1 / shape + logs.mean() - np.average(logs, weights=np.exp(shape * logs))

    shape = optimize.brentq(score, 0.01, 1e4)
    scale = y.max() * np.exp(shape * logs).mean() ** (1 / shape)
    return stats.weibull_min.logpdf(y, shape, scale=scale).sum()


@pytest.mark.slow
@pytest.mark.parametrize("shape", [0.6, 1.2, 1.5, 2.5])
@pytest.mark.parametrize("seed", range(3))
def test_weibull3_takes_the_interior_maximum_or_points_to_mps(shape, seed):
    x, model = ss.Weibull3(shape, 100, 400).sample(30, seed), ss.MarginModel("weibull3")
    curve = np.array([profile_of_the_threshold(x, gap) for gap in np.geomspace(1e-4, 1e3, 100)])
    peaks = curve[1:-1][(curve[1:-1] > curve[:-2]) & (curve[1:-1] > curve[2:])]
    if peaks.size:
        assert model.fit(x).loglik == pytest.approx(peaks.max(), abs=5e-3)
    else:
        with pytest.raises(ss.FitError, match=r"no interior maximum.*method='mps'"):
            model.fit(x)
    assert model.fit(x, "mps").parameters["threshold"] < x.min()


def test_the_uniform_ends_at_the_largest_value_and_says_that_its_support_moves():
    x = stats.uniform(0, 50).rvs(40, random_state=1)
    fit = ss.MarginModel(stats.uniform).fit(x)
    assert fit.parameters["scale"] == pytest.approx(x.max(), rel=1e-6)
    assert "at its upper end. The usual intervals" in fit.warnings[0]
    held = ss.MarginModel("weibull3").fit(x, fix={"threshold": -1})
    assert not any("support" in text for text in held.warnings)


def test_shape_and_scale_serve_as_starts_and_bounds():
    x, model = ss.Weibull(shape=50, scale=5e8).sample(30, seed=1), ss.MarginModel("weibull")
    started = model.fit(x, start={"shape": 20, "scale": 4e8})
    assert started.derived == pytest.approx(model.fit(x).derived, rel=1e-5)
    held = model.fit(x, bounds={"scale": (None, 4.9e8)})
    assert (held.derived["scale"], held.on_bound) == (pytest.approx(4.9e8), ("scale",))
    assert "scale is on a bound of its search range." in held.warnings


@pytest.mark.slow
@pytest.mark.parametrize("n", [40, 41])
def test_a_corner_is_reached_and_reported(n):
    x = stats.laplace(500, 30).rvs(n, random_state=1)
    fit = ss.MarginModel(stats.laplace).fit(x)
    assert fit.loglik == pytest.approx(-stats.laplace.nnlf(stats.laplace.fit(x), x), abs=1e-3)
    assert "has a corner" in fit.warnings[0]
    assert "corner" not in said(ss.MarginModel(stats.cauchy), x)


@pytest.mark.slow
@pytest.mark.parametrize(
    "truth", [("laplace_asymmetric", 2), ("gennorm", 1.3), ("dpareto_lognorm", 3, 1.2, 1.5, 2)]
)
def test_awkward_families_of_scipys_do_at_least_as_well_as_the_truth(truth):
    known = getattr(stats, truth[0])(*truth[1:], scale=40)
    x = known.rvs(80, random_state=1)
    assert ss.MarginModel(known.dist).fit(x).loglik > known.logpdf(x).sum()
