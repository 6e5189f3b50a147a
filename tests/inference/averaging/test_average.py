"""The average over candidate models, against single fits and SciPy."""

import numpy as np
import pytest
from scipy import optimize, stats
from scipy.special import expit, logit

from stress_strength import Censored, Clayton, Gaussian, Gumbel, Lognormal, Normal, Pair, PairModel
from stress_strength.data.samples import observed, variable
from stress_strength.inference.averaging.average import Average, fit_plausible
from stress_strength.inference.averaging.candidates import Candidates
from stress_strength.inference.averaging.screening import screen
from stress_strength.inference.intervals.delta import Delta
from stress_strength.models.model import COPULA
from stress_strength.models.pair import pair_plan
from stress_strength.numerics.streams import Stream

FEW = {"strengths": ["normal", "weibull"], "stresses": ["normal", "lognormal"]}


def drawn(truth, n, count=1):
    plan = pair_plan(n)
    return plan.draw(truth.joint, Stream(3, "test").uniforms(0, count, plan.uniforms))


def average_of(candidates, sample):
    return Average.of(fit_plausible(screen(candidates, sample)[0], sample), sample)


def by_hand(aic, log_odds, error, freedom=19):
    return Average(*(np.array([row], float) for row in (aic, log_odds, error)), freedom)


def test_one_candidate_gives_that_fits_own_answer():
    sample = drawn(Pair(Normal(500, 20), Normal(450, 30), Gaussian(0.4)), 40)
    average = average_of(Candidates.of(sample, ["normal"], ["normal"], ["gaussian"]), sample)
    values = (sample[name].on_scale(False).lower[0] for name in sample.variables)
    fit = PairModel("normal", "normal", "gaussian").fit(*values)
    assert expit(average.estimate[0]) == pytest.approx(fit.reliability, abs=1e-5)
    assert average.aic[0, 0] == pytest.approx(fit.aic, abs=1e-5)
    ends = [average.bound(tail)[0] for tail in (0.025, 0.975)]
    error = np.ptp(logit(fit.interval(kind="logit-jackknife"))) / 2 / stats.t.ppf(0.975, 39)
    assert average.error[0, 0] == pytest.approx(error, rel=1e-3)
    assert ends == pytest.approx([average.own_bounds(tail)[0, 0] for tail in (0.025, 0.975)])
    assert ends == pytest.approx(fit.interval(), abs=0.02)


def test_the_upper_bound_is_where_the_weighted_tail_areas_add_up():
    aic, log_odds, errors = np.array([0] + [8] * 30), -np.array([3] + [2] * 30), np.full(31, 0.5)
    scale = np.arcsinh(log_odds / 2), errors / np.sqrt(4 + log_odds**2)
    expected = optimize.brentq(
        lambda x: np.average(stats.t.cdf(x, 19, *scale), weights=np.exp(-aic / 2)) - 0.975, -9, 9
    )
    found = by_hand(aic, log_odds, errors).bound(0.975)[0]
    assert found == pytest.approx(expit(2 * np.sinh(expected)))


def test_a_bound_reaches_a_model_that_is_outvoted():
    aic, log_odds, errors = [0] * 30 + [2], np.array([3] * 30 + [8]), [0.2] * 30 + [1.0]
    farthest = 2 * np.sinh(np.arcsinh(4) + np.sqrt((stats.t.ppf(0.975, 19) ** 2 - 1) / 68))
    assert logit(by_hand(aic, log_odds, errors).bound(0.975)[0]) == pytest.approx(farthest)
    its_own = 2 * np.sinh(np.arcsinh(4) + stats.t.ppf(0.975, 19) / np.sqrt(68))
    assert logit(by_hand(aic, -log_odds, errors).bound(0.025)[0]) == pytest.approx(-its_own)


def test_a_model_with_next_to_no_failures_leaves_the_lower_bound_useful():
    assert by_hand([0, 0], [9, 60], [1, 40]).bound(0.025)[0] > 0.99


def test_one_absurd_error_leaves_the_lower_bound_useful():
    assert by_hand([0, 1, 1, 2], [9, 10, 11, 17], [1.5, 2, 2, 250]).bound(0.025)[0] > 0.98


def test_without_any_fit_there_is_no_answer():
    nothing = by_hand([np.inf], [0], [1])
    assert np.isnan([nothing.estimate, nothing.bound(0.025), nothing.bound(0.975)]).all()


def test_a_sample_has_the_same_answer_in_a_batch_and_alone():
    sample = drawn(Pair(Normal(500, 20), Lognormal(6, 0.1), Gumbel(2)), 60, 3)
    candidates = Candidates.of(sample.take(slice(0, 1)), **FEW, copulas=["gumbel", "frank"])
    alone = average_of(candidates, sample.take(slice(2, 3)))
    assert average_of(candidates, sample).bound(0.025)[2] == pytest.approx(alone.bound(0.025)[0])


@pytest.mark.parametrize(
    ("copula", "turns"), [(Clayton(2), {"", "180"}), (Gaussian(-0.6), {"90", "270"})]
)
def test_only_rotations_of_the_samples_sign_and_hopeful_margins_are_tried(copula, turns):
    sample = drawn(Pair(Normal(500, 20), Lognormal(5, 0.6), copula), 300)
    screened, failed = screen(Candidates.of(sample, **FEW), sample)
    names = {each.model.parts[COPULA].family.name for each in screened}
    assert {name.partition("-")[2] for name in names if name.startswith("gumbel")} == turns
    running = [each.model for each in screened if np.isfinite(each.aic[0])]
    assert {model.parts["stress"].family for model in running} == {Lognormal}
    assert not failed


def test_the_quick_aic_of_independent_margins_is_scipys():
    sample = drawn(Pair(Normal(500, 20), Normal(450, 30)), 40)
    candidates = Candidates.of(sample, ["normal"], ["normal"], ["independence"])
    [screened], _ = screen(candidates, sample)
    values = [sample[name].on_scale(False).lower[0] for name in sample.variables]
    loglik = sum(stats.norm(x.mean(), x.std()).logpdf(x).sum() for x in values)
    assert screened.aic[0] == pytest.approx(8 - 2 * loglik)
    assert average_of(candidates, sample).freedom == 39


def test_only_the_models_that_hold_the_weight_are_fitted_in_full():
    sample = drawn(Pair(Normal(500, 20), Normal(450, 30)), 40, 2)
    [one], _ = screen(Candidates.of(sample, ["normal"], ["normal"], ["independence"]), sample)
    aics = np.array([[30.0, 0.0], [0.0, 30.0], [1.0, 30.0], [40.0, 40.0]])
    members = fit_plausible([one._replace(aic=aic) for aic in aics], sample)
    assert [member.rows.tolist() for member in members] == [[1], [0], [0]]


@pytest.mark.slow
def test_a_censored_pair_is_averaged_at_its_joint_maximum():
    x, y = Pair(Normal(500, 20), Normal(470, 30), Gaussian(0.8)).sample(50, seed=1)
    ends = np.minimum(x, 500), np.where(x > 500, np.inf, x)
    sample = observed({"strength": variable(*ends), "stress": variable(y)})
    average = average_of(Candidates.of(sample, ["normal"], ["normal"], ["gaussian"]), sample)
    fit = PairModel("normal", "normal", "gaussian").fit(Censored(*ends), y, "joint")
    assert average.aic[0, 0] == pytest.approx(fit.aic, abs=1e-5)


def test_a_model_that_has_no_standard_error_gets_no_weight(monkeypatch):
    sample = drawn(Pair(Normal(500, 20), Normal(450, 30)), 40)
    monkeypatch.setattr(Delta, "linked_error", lambda self, jackknife: self.estimate * np.nan)
    average = average_of(Candidates.of(sample, ["normal"], ["normal"], ["independence"]), sample)
    assert not average.weights.any()
