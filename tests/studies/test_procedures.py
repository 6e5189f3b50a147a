"""A procedure gives what a user's own call gives on the same sample."""

import numpy as np
import pytest

import stress_strength as ss
from stress_strength.io.study.file import read
from stress_strength.studies.procedures import joined

WEIBULLS = {"strength": "weibull:shape=2,scale=2", "stress": "weibull:shape=2,scale=1", "n": 25}
PAIR = WEIBULLS | {"model": "pair", "copula": "clayton:theta=2"}
UNPAIRED = WEIBULLS | {"model": "unpaired"}
MINIMA = {"model": "system", "first": "weibull:a=7,b=3", "second": "weibull:a=4,b=3", "s": 2}
MINIMA |= {"stress": "weibull:a=4,b=3", "copula": "clayton:theta=2", "k": 4, "n": 20}
MINIMA |= {"minima_only": True}


def procedure(study, **more):
    [only] = read({"resamples": 12, "studies": {"mine": study | more}}).procedures
    return only


def values(design, number, name):
    """One variable of a replication, as a user would give it."""
    sample = design.samples(range(number, number + 1))
    lower, upper = (end[0] for end in sample[name].on_scale(False).ends)
    counts = sample.block_of(name).weights[0].astype(int)
    lower, upper = np.repeat(lower, counts), np.repeat(upper, counts)
    ends = zip(lower.tolist(), upper, strict=True)
    return [f">{low!r}" if low < high else repr(low) for low, high in ends]


def assert_is(found, kind, result, **tolerance):
    expected = *result.interval(), result.lower_bound()
    assert found["estimate"]["reliability"] == pytest.approx(result.reliability, **tolerance)
    assert found[kind]["reliability"].tolist() == pytest.approx(expected, **tolerance)


def row(results, number=0):
    return {key: each[number] for key, each in results.items()}


@pytest.mark.parametrize("study", [PAIR, UNPAIRED], ids=["pair", "unpaired"])
@pytest.mark.parametrize(
    "scheme", [{}, {"limit": 2}, {"failures": 0.6, "withdraw": "evenly", "limit": 1.8}]
)
def test_a_fit_is_a_user_s(study, scheme):
    own = procedure(study, censoring={"strength": scheme})
    x, y = (values(own.design, 3, name) for name in ("strength", "stress"))
    fit = ss.PairModel("weibull", "weibull").fit(x, y, unpaired=study is UNPAIRED, rivals=False)
    found = row(own.run(range(3, 4)))
    assert own.kinds == {"default": fit.interval_kind}
    # r* repeats the plan, and a user's data do not show a hybrid one.
    is_hidden = fit.interval_kind == "r-star" and "failures" in scheme
    assert_is(found, fit.interval_kind, fit, abs=5e-3 if is_hidden else 2e-5)
    assert found["estimate"]["stress.b"] == pytest.approx(fit.parameters["stress.b"], rel=1e-4)


def test_a_thorough_search_of_minima_is_a_user_s():
    own = procedure(MINIMA, thorough=True)
    for number in range(2):
        z, stress = (np.array(values(own.design, number, n), float) for n in ("z", "stress"))
        fit = ss.SystemModel(2).fit(z=z.reshape(20, 4), stress=stress, rivals=False)
        assert_is(row(own.run(range(number, number + 1))), "logit", fit, abs=2e-5)


@pytest.mark.slow
@pytest.mark.parametrize(
    "study",
    [PAIR | {"n": 40}, UNPAIRED | {"strength": "weibull:shape=2,scale=3"}],
    ids=["pair", "unpaired"],
)
def test_analyse_is_a_user_s(study):
    own = procedure(study, method="analyse")
    results = own.run(range(12))
    for basis, by_data in ("data", True), ("models", False):
        number = int(np.flatnonzero(results["by_data"] == by_data)[0])
        x, y = (values(own.design, number, name) for name in ("strength", "stress"))
        answer = ss.analyse(x, y, unpaired=study["model"] == "unpaired")
        assert answer.basis == basis
        assert_is(row(results, number), "headline", answer, abs=1e-4)


@pytest.mark.parametrize(
    "study",
    [
        PAIR | {"intervals": ["default", "bca"], "censoring": {"stress": {"failures": 20}}},
        MINIMA | {"intervals": ["wald", "percentile"]},
        pytest.param(UNPAIRED | {"intervals": "profile"}, marks=pytest.mark.slow),
        pytest.param(UNPAIRED | {"method": "analyse"}, marks=pytest.mark.slow),
    ],
)
def test_any_cut_gives_the_same_bits(study):
    own = procedure(study)
    whole, parts = own.run(range(4)), joined([own.run(range(1)), own.run(range(1, 4))])
    for key in whole:
        assert whole[key].tobytes() == parts[key].tobytes(), key


def test_only_a_parameter_of_the_true_family_has_a_truth():
    truths = procedure(PAIR, fit="frank", fit_stress="gamma", derived=["tau", "stress.mean"]).truths
    assert (truths["strength.a"], truths["strength.b"]) == pytest.approx((0.25, 2))
    assert (truths["tau"], truths["stress.mean"]) == pytest.approx((0.5, np.pi**0.5 / 2))
    assert np.isnan([truths["theta"], truths["stress.shape"]]).all()
    assert np.isnan(procedure(MINIMA, stress="weibull:a=4,b=2").truths["alpha"])
