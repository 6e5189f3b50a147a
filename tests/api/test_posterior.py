import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from stress_strength import (
    Clayton,
    FitWarning,
    Gamma,
    InputError,
    MarginModel,
    Pair,
    PairModel,
    Posterior,
    Weibull,
)
from stress_strength.models.likelihood import Likelihood

X, Y = Pair(Weibull(shape=6, scale=500), Weibull(shape=4, scale=330), Clayton(1)).sample(40, 1)
MODEL = PairModel("weibull", "weibull")


@pytest.fixture(scope="module")
def fit():
    return MODEL.fit(X, Y, rivals=False)


@pytest.fixture(scope="module")
def posterior(fit):
    return fit.posterior(seed=1)


def test_a_seed_repeats_the_draws_and_is_kept(fit):
    first = fit.posterior(draws=600)
    again, other = (fit.posterior(draws=600, seed=first.seed + step) for step in (0, 1))
    assert isinstance(first, Posterior)
    assert list(first.draws) == [*fit.parameters, "reliability"]
    assert np.array_equal(first.draws["theta"], again.draws["theta"])
    assert not np.array_equal(first.draws["theta"], other.draws["theta"])


def test_each_draws_r_is_that_of_its_parameters(posterior):
    a, b, c, d, theta, reliability = (draws[7] for draws in posterior.draws.values())
    known = Pair(Weibull(a, b), Weibull(c, d), Clayton(theta))
    assert reliability == pytest.approx(known.reliability().value, abs=1e-6)
    assert posterior.derived_draws["strength.B10"][7] == pytest.approx(known.strength.quantile(0.1))


@pytest.mark.parametrize("quantity", ["reliability", "theta", "strength.B10"])
def test_the_intervals_hold_their_probability_and_the_hpd_is_the_shortest(posterior, quantity):
    draws = np.sort((posterior.draws | posterior.derived_draws)[quantity])
    hpd, equal = (posterior.interval(quantity, kind, 0.9) for kind in (None, "equal-tailed"))
    assert equal == pytest.approx(np.quantile(draws, [0.05, 0.95]))
    assert ((hpd.lower <= draws) & (draws <= hpd.upper)).mean() == pytest.approx(0.9, abs=0.002)
    assert hpd.length == pytest.approx((draws[3600:] - draws[:400]).min(), rel=0.005)
    assert hpd.length <= equal.length
    for kind in "hpd", "equal-tailed":
        assert posterior.lower_bound(quantity, kind) == pytest.approx(equal.lower)
    assert posterior.probability(equal.lower, quantity) == pytest.approx(0.95, abs=0.002)


def test_a_positive_asymmetry_lowers_the_estimate(posterior):
    mean = posterior.estimate()
    assert posterior.estimate(loss="linex", a=5) < mean < posterior.estimate(loss="linex", a=-5)
    assert posterior.estimate(loss="entropy", a=-1) == pytest.approx(mean)
    assert np.isfinite(posterior.estimate("strength.scale", "linex", -50))


def test_a_prior_may_be_text_a_margin_or_scipys(fit):
    priors = "gamma:shape=4,scale=2", Gamma(4, 2), stats.gamma(4, scale=2)
    first, *others = (fit.posterior({"shape": each}, 600, seed=1) for each in priors)
    assert first.prior["strength.b"] == first.prior["stress.b"] == "gamma:shape=4,scale=2"
    for other in others:
        assert other.draws["reliability"] == pytest.approx(first.draws["reliability"], rel=1e-4)
    cut = fit.posterior({"theta": stats.Normal(mu=0, sigma=3)}, 600, seed=1)
    assert cut.prior["theta"].endswith("cut to (0, inf)")


def test_the_method_of_the_fit_plays_no_part(posterior):
    other = MODEL.fit(X, Y, method="lse", rivals=False).posterior(seed=1)
    assert np.array_equal(other.draws["reliability"], posterior.draws["reliability"])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"prior": {"alpha": Gamma(1, 1)}}, "no 'alpha' to give a prior; .* strength.a"),
        ({"prior": Gamma(1, 1)}, "by name"),
        ({"prior": {"theta": 3}}, "the prior of theta must be a margin"),
        ({"prior": {"theta": stats.gamma}}, "the prior of theta must be a margin"),
        ({"prior": {"theta": stats.poisson(3)}}, "the prior of theta must be a margin"),
        ({"prior": {"theta": stats.gamma([1, 2])}}, "one number for each parameter"),
        ({"prior": {"theta": "gamma:shape=2"}}, "the prior of theta: gamma takes"),
        ({"prior": {"theta": stats.uniform(-3, 1)}}, "has no value from 0 to inf"),
        ({"prior": {"stress.b": Gamma(1, 1), "shape": Gamma(2, 1)}}, "two priors"),
        ({"prior": {"stress.a": Gamma(1, 1), "stress.scale": Gamma(2, 1)}}, "the same thing"),
        ({"draws": 1}, "draws must be a whole number"),
    ],
)
def test_a_slip_is_named(fit, arguments, message):
    with pytest.raises(InputError, match=message):
        fit.posterior(**arguments)


def test_other_slips_are_named(posterior):
    with pytest.raises(InputError, match="b is fixed, so it cannot have a prior"):
        MarginModel("weibull").fit(X, fix={"shape": 6}).posterior({"shape": Gamma(2, 1)})
    with pytest.raises(InputError, match="loss must be one of"):
        posterior.estimate(loss="quadratic")
    with pytest.raises(InputError, match="other than 0"):
        posterior.estimate(loss="linex", a=0)
    with pytest.raises(InputError, match=r"above must be in \[0, 1\]"):
        posterior.probability(95)
    with pytest.raises(InputError, match="hpd, equal-tailed"):
        posterior.interval(kind="bca")


def test_groups_are_refused():
    frame = pd.DataFrame({"strength": X, "stress": Y, "batch": np.arange(40) // 2})
    with pytest.raises(InputError, match="too narrow for rows in groups"):
        MODEL.fit(frame, group="batch", rivals=False).posterior()


def test_few_draws_and_an_overwhelming_prior_are_warned_of(fit, posterior):
    assert not posterior.warnings
    with pytest.warns(FitWarning) as caught:
        fit.posterior({"theta": Gamma(1000, 0.001)}, draws=300, seed=1)
    assert [each.message.code for each in caught] == ["low-effective-size", "prior-dominates"]


def test_a_likelihood_that_the_sampler_cannot_follow_is_warned_of(fit, monkeypatch):
    def comb(self, point):
        return np.where(point[:, 0] * 1e5 % 1 < 0.004, 0.0, -np.inf)

    smooth = Likelihood.value
    monkeypatch.setattr(Likelihood, "value", lambda *given: smooth(*given) + comb(*given))
    with pytest.warns(FitWarning) as caught:
        MarginModel("normal").fit(X[:20]).posterior(seed=1)
    assert "not-converged" in [each.message.code for each in caught]


def test_it_is_a_result_like_any_other(fit, posterior):
    row = posterior.to_frame(0.9).loc["reliability"]
    assert list(row) == [pytest.approx(posterior.estimate()), *posterior.interval(0.9)]
    assert "Prior of theta: Kendall's tau is uniform" in repr(posterior)
    document = posterior.to_dict()
    assert json.dumps(document) == json.dumps(fit.to_dict(bayes=True, seed=1))
    [entry] = document["fits"]
    assert entry["posterior"]["mean"]["tau"] == pytest.approx(posterior.estimate("tau"))
    assert entry["intervals"]["hpd"]["reliability"] == list(posterior.interval())
    assert entry["lower_bounds"]["equal-tailed"] == posterior.lower_bound()
    assert entry["recommended_interval"] == "asymptotic"


@pytest.mark.slow
def test_a_plot_sets_each_prior_against_its_posterior(fit):
    posterior = fit.posterior({"strength.shape": Gamma(6, 1)}, seed=1)
    assert [axes.get_xlabel() for axes in posterior.plot().axes] == ["R", *posterior.prior]
    [axes] = posterior.plot("strength.shape").axes
    [(heights, edges, _)] = [
        each.get_data() for each in axes.patches if each.get_label() == "Prior"
    ]
    assert heights == pytest.approx(np.diff(stats.gamma(6).cdf(edges)) / np.diff(edges), abs=0.05)
