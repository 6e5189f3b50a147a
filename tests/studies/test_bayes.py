import numpy as np
import pytest
from scipy import stats

from stress_strength import InputError, run_study
from stress_strength.io.study import file as study_file

LIVES = {
    "model": "known-stress",
    "strength": {"family": "exponential", "scale": 10},
    "stress": 1,
    "n": 8,
    "method": "bayes",
    "replications": 6,
}


def procedure(**changes):
    return study_file.read({"studies": {"lives": LIVES | changes}}).procedures[0]


def test_each_replication_has_its_own_conjugate_posterior():
    prior = {"scale": "scipy:invgamma:a=3,scale=20"}
    sampling = procedure(prior=prior, intervals=["equal-tailed"], loss="absolute", draws=4000)
    results, sample = sampling.run(range(6)), sampling.design.samples(range(6))
    exact = stats.invgamma(11, scale=20 + sample["strength"].on_scale(False).lower.sum(axis=1))
    assert exact.cdf(results["estimate"]["strength.scale"]) == pytest.approx(0.5, abs=0.03)
    bound = results["equal-tailed"]["reliability"]["lower_bound"]
    assert exact.cdf(-1 / np.log(bound)) == pytest.approx(0.05, abs=0.013)


def test_no_result_depends_on_the_batch():
    sampling = procedure(censoring={"strength": {"limit": 15}})
    whole, part = sampling.run(range(4)), sampling.run(range(2, 3))
    assert whole["hpd"][2] == part["hpd"][0]


def test_each_method_gets_the_intervals_that_apply_to_it():
    study = LIVES | {"method": ["mle", "bayes"], "intervals": ["default", "wald", "equal-tailed"]}
    rows = run_study({"studies": {"lives": study}}).summary.query("quantity == 'reliability'")
    assert list(zip(rows.method, rows.interval, strict=True)) == [
        ("mle", "default"),
        ("mle", "wald"),
        ("bayes", "default"),
        ("bayes", "equal-tailed"),
    ]
    assert rows.kind.iloc[2] == "hpd"
    assert not rows.failed.any()


def test_a_replication_with_no_fit_is_counted_as_failed():
    sampling = procedure(censoring={"strength": {"limit": 1}})
    results, sample = sampling.run(range(8)), sampling.design.samples(range(8))
    no_failure = np.isinf(sample["strength"].upper).all(axis=1)
    assert no_failure.any()
    assert results["failed"][no_failure].all()
    assert np.isnan(results["hpd"]["reliability"]["lower"][no_failure]).all()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"prior": {"rate": "gamma:shape=1,scale=1"}}, "lives.prior: there is no 'rate'"),
        ({"prior": {"scale": "gamma"}}, "lives.prior: the prior of scale"),
        ({"loss": "linear"}, "lives.loss: must be one of"),
        ({"groups": {"size": 2, "correlation": 0.5}}, "bayes needs independent units"),
        ({"method": "mle", "draws": 500}, "lives.draws: only the method bayes"),
        ({"method": "mle", "intervals": ["hpd"]}, "needs the method bayes"),
    ],
)
def test_a_slip_is_refused_before_any_work(changes, message):
    with pytest.raises(InputError, match=message):
        procedure(**changes)
