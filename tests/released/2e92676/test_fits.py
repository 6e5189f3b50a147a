"""Censored, counted and unpaired data, fixed parameters and derived quantities, in Python."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import stress_strength as ss
from stress_strength.examples import example_path

WEIBULL = ss.MarginModel("weibull")
NORMALS = ss.PairModel("normal", "normal", "gaussian")
APART = ss.PairModel("normal", "normal", "independence")
DELTA_KINDS = ["wald", "log", "logit", "logit-t", "logit-jackknife"]
MEMBERS = ["parameters", "derived", "fixed", "n", "layout", "sizes", "censored", "loglik", "aic"]
HOURS = np.array([12.0, 20, 31, 35, 50, 50])
STOPPED = HOURS == 50


def estimates(fit):
    assert all(isinstance(sentence, str) for sentence in [*fit.notes, *fit.warnings])
    names = [*MEMBERS, "bic"] + ([] if isinstance(fit, ss.MarginFit) else ["reliability"])
    return {name: getattr(fit, name) for name in names}


def named_intervals(fit, kinds):
    """R's interval and bound of each kind. The default kind may change, so it has no values."""
    assert fit.interval() == pytest.approx(fit.interval(kind=fit.interval_kind))
    assert fit.interval().lower <= fit.lower_bound() <= fit.reliability <= fit.interval().upper
    assert set(kinds) <= set(fit.interval_kinds)
    return {kind: [fit.interval(kind=kind), fit.lower_bound(kind=kind)] for kind in kinds}


def same(fits):
    first, *others = [list(fit.parameters.values()) for fit in fits]
    return all(other == pytest.approx(first, rel=1e-4) for other in others)


def test_the_examples(example):
    for name in ["unpaired", "life-test", "censored-minima"]:
        released = example(name)
        pd.testing.assert_frame_equal(pd.read_csv(example_path(name))[released.columns], released)


def test_the_ways_to_give_right_censored_values(held):
    words = np.where(STOPPED, "suspended", "failed")
    fits = [
        WEIBULL.fit(ss.Censored.right(values=HOURS, censored=STOPPED)),
        WEIBULL.fit(ss.Censored(lower=HOURS, upper=np.where(STOPPED, np.inf, HOURS))),
        WEIBULL.fit(ss.Censored(HOURS, np.where(STOPPED, np.nan, HOURS))),
        WEIBULL.fit(ss.Censored(HOURS, [12, 20, 31, 35, None, None])),
        WEIBULL.fit(stats.CensoredData.right_censored(HOURS, STOPPED)),
        WEIBULL.fit([12, 20, 31, 35, ">50", "50+"]),
        WEIBULL.fit(HOURS, status=words),
        WEIBULL.fit(HOURS, status=STOPPED.astype(int), censored_value=1),
        WEIBULL.fit({"hours": HOURS, "status": words}),
        WEIBULL.fit(pd.DataFrame({"hours": HOURS, "end": words}), status="end"),
        WEIBULL.fit([12, 20, 31, 35, ">50"], count=[1, 1, 1, 1, 2]),
    ]
    assert same(fits)
    held(estimates=estimates(fits[0]))
    assert same([WEIBULL.fit({"hours": HOURS, "status": words}, status="none"), WEIBULL.fit(HOURS)])


def test_left_censored_binned_and_withdrawn_values(held):
    table = pd.DataFrame({"hours": HOURS[:4], "other": [1, 3, 2, 9], "out": [2, 0, 0, 3]})
    fits = {
        "left": WEIBULL.fit(ss.Censored.left(values=HOURS, censored=HOURS < 15)),
        "cut": WEIBULL.fit(pd.cut(HOURS, [0, 15, 30, 45, 60])),
        "removed": WEIBULL.fit(HOURS[:4], removed=[2, 0, 0, 3]),
        "columns": WEIBULL.fit("hours", data=table, removed="out", count="other"),
    }
    held(estimates={name: estimates(fit) for name, fit in fits.items()})


def test_missing_values_are_dropped_on_request():
    with pytest.warns(ss.FitWarning):
        fit = WEIBULL.fit([*HOURS, np.nan], drop_missing=True)
    assert same([fit, WEIBULL.fit(HOURS)])


@pytest.mark.parametrize("name", ["life-test", "binned", "progressive"])
def test_one_variable(held, example, name):
    fit = WEIBULL.fit(example(name))
    bootstrap = fit.bootstrap(4, seed=1)
    held(estimates=estimates(fit), draws=[bootstrap.draws, bootstrap.derived_draws], abs_tol=0)
    held(
        errors=fit.standard_errors(derived=True),
        logit=fit.intervals(kind="logit", derived=True),
        profile=fit.interval("B10", kind="profile"),
        bound=fit.lower_bound("B10", kind="wald"),
        rel_tol=5e-3,
    )


def test_derived_quantities(held, pairs):
    fit = ss.PairModel().fit(pairs)
    lower, upper = fit.interval("strength.B10")
    assert lower < fit.derived["strength.B10"] < upper
    assert set(fit.derived) <= set(fit.intervals(derived=True))
    frame = fit.to_frame(derived=True)
    held(derived=fit.derived, labels=[dict.fromkeys(axis, True) for axis in frame.axes])
    held(wald=fit.intervals(kind="wald", level=0.9, derived=True), rel_tol=5e-3)
    answer = fit.model_free
    held(model_free=[answer.reliability, answer.interval(0.9), answer.lower_bound(0.9)])


@pytest.mark.slow
def test_censored_pairs(held, example):
    table = example("censored")
    fit = NORMALS.fit(table)
    stopped = table.strength.str.startswith(">")
    x, words = table.strength.str.lstrip(">").astype(float), np.where(stopped, "S", "F")
    assert same(
        [
            fit,
            NORMALS.fit(ss.Censored.right(x, stopped), table.stress),
            NORMALS.fit(x, table.stress, strength_status=words),
        ]
    )
    swapped = NORMALS.fit(table.stress, x, stress_status=words, method="joint")
    held(estimates=estimates(fit), swapped=estimates(swapped))
    held(intervals=named_intervals(fit, DELTA_KINDS), rel_tol=5e-3)
    held(draws=fit.bootstrap(3, 1).draws["reliability"])
    for refused in [fit.kendall_tau, fit.pearson_test, lambda: NORMALS.fit(table, method="lse")]:
        with pytest.raises(ss.InputError):
            refused()


def test_counted_pairs(pairs):
    rows, count = pairs[:12], np.arange(12) % 3 + 1
    counted = NORMALS.fit(rows.strength, rows.stress, count=count)
    assert counted.n == count.sum()
    assert same([counted, NORMALS.fit(rows.loc[rows.index.repeat(count)])])


@pytest.mark.slow
def test_unpaired_samples(held, example):
    table = example("unpaired")
    x, y = table.strength.dropna(), table.stress
    fit = ss.PairModel("normal", "normal").fit(x, y, unpaired=True)
    long = pd.DataFrame({"kind": ["strength"] * len(x) + ["stress"] * len(y), "mpa": [*x, *y]})
    assert same(
        [
            fit,
            APART.fit(table, unpaired=True),
            APART.fit(x.to_frame(), y.to_frame()),
            APART.fit(long, column="mpa"),
        ]
    )
    counted = APART.fit(x, y[:3], unpaired=True, count={"stress": [3, 1, 2]})
    groups = {"strength": np.arange(len(x)) // 2, "stress": np.arange(len(y)) // 4}
    grouped = APART.fit(x, y, unpaired=True, group=groups)
    held(estimates=estimates(fit), copula=fit.copula, counted=estimates(counted))
    held(
        intervals=named_intervals(fit, [*DELTA_KINDS, "profile"]),
        grouped=named_intervals(grouped, ["logit-jackknife"]),
        rel_tol=5e-3,
    )


@pytest.mark.parametrize(
    ("stress", "kinds"),
    [
        (480, ["noncentral-t", "logit-t", "profile"]),
        (ss.Normal(440, 30), ["logit-t", "profile"]),
        (stats.gumbel_r(430, 20), ["logit-t"]),
    ],
    ids=["load", "margin", "scipy"],
)
def test_a_known_stress(held, example, stress, kinds):
    fit = ss.PairModel("lognormal").fit(example("strengths").strength, known_stress=stress)
    held(estimates=estimates(fit), draws=fit.bootstrap(3, 1).draws["reliability"])
    held(intervals=named_intervals(fit, kinds), rel_tol=2e-3)


def test_censored_systems(held):
    truth = ss.System(*[ss.Weibull(a, 3) for a in (7, 4, 4)], ss.Clayton(2), s=2, k=4)
    x1, x2, stress = truth.sample(20, seed=4)
    stopped = ss.Censored.right(x1.clip(max=0.6), x1 > 0.6)
    fit = ss.SystemModel(2).fit(x1=stopped, x2=x2, stress=stress)
    held(estimates=estimates(fit))
    held(intervals=named_intervals(fit, ["wald", "logit"]), rel_tol=5e-3)


@pytest.mark.slow
def test_fixed_and_shared_parameters(held, pairs, systems):
    weibulls = ss.PairModel("weibull", "weibull")
    fits = {
        "margin": WEIBULL.fit(HOURS, fix={"shape": 3}),
        "scale": WEIBULL.fit(HOURS, fix={"scale": 40}),
        "one": NORMALS.fit(pairs, fix={"strength.sigma": 0.4}),
        "both": weibulls.fit(pairs, fix={"shape": 1.5, "theta": 2}),
        "common": ss.PairModel("weibull", "weibull", common_shape=True).fit(pairs),
        "system": ss.SystemModel(2).fit(systems, fix={"alpha": 4}),
    }
    held(estimates={name: estimates(fit) for name, fit in fits.items()})
    held(interval=named_intervals(fits["one"], ["logit"]), rel_tol=5e-3)


def test_comparing_margins(held, pairs):
    model = ss.PairModel()
    ranked = [
        ss.compare(model, pairs, margins=["weibull", ss.Gamma], copulas=["frank"]),
        ss.compare(
            model,
            pairs,
            strength_margins=["normal", "weibull"],
            stress_margins=["exponential"],
            copulas=["student", "frank"],
            fix={"df": 4},
        ),
    ]
    held(ranked=[list(zip(r.names, [fit.aic for fit in r], strict=True)) for r in ranked])
    held(columns=dict.fromkeys(ranked[0].to_frame(), True))
