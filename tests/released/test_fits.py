"""Fits, bootstraps, comparisons and studies through the Python API."""

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import stress_strength as ss
from stress_strength.examples import example_path

WEIBULLS = ss.PairModel("weibull", "weibull", "clayton")
TRUE_SYSTEM = ss.System(*[ss.Weibull(a, 3) for a in (7, 4, 4)], ss.Clayton(2), s=2, k=4)
DELTA_KINDS = ["asymptotic", "wald", "log", "logit", "logit-t", "logit-jackknife"]


def estimates(fit):
    names = ["parameters", "method", "n", "loglik", "aic", "bic", "on_bound", "interval_kind"]
    if not isinstance(fit, ss.MarginFit):
        names += ["reliability", "failure_probability", "copula"]
    return {name: getattr(fit, name) for name in names}


def uncertainty(fit):
    return {
        "kinds": dict.fromkeys(fit.interval_kinds, True),
        "intervals": fit.intervals(),
        "standard_errors": fit.standard_errors(),
        "singular": fit.information_is_singular,
    }


def resampled(bootstrap):
    assert isinstance(bootstrap, ss.Bootstrap)
    kinds = ["percentile", "bias-corrected", "bca"]
    return {
        "settings": [bootstrap.kind, bootstrap.resamples, bootstrap.seed, bootstrap.failures],
        "draws": {name: draws[:4] for name, draws in bootstrap.draws.items()},
        "default": bootstrap.intervals(),
        "kinds": {kind: bootstrap.intervals(kind=kind, level=0.8) for kind in kinds},
    }


def test_the_examples(pairs, systems):
    for name, released in {"pair": pairs, "shasta": systems}.items():
        pd.testing.assert_frame_equal(pd.read_csv(example_path(name))[released.columns], released)


@pytest.mark.parametrize("method", ["mle", "lse", "wlse", "mps", "joint"])
def test_a_pair_by_each_method(held, pairs, method):
    model = ss.PairModel(strength=ss.ModifiedWeibull, stress=ss.ModifiedWeibull, copula=ss.Clayton)
    fit = model.fit(pairs.strength, pairs.stress, method)
    assert isinstance(fit, ss.PairFit)
    assert fit.distribution.reliability().value == pytest.approx(fit.reliability)
    held(estimates=estimates(fit), draws=fit.bootstrap(4, 1).draws["reliability"])
    held(reliability=fit.reliability, loglik=fit.loglik, rel_tol=2e-5)
    if fit.interval_kind:
        held(uncertainty=uncertainty(fit), rel_tol=5e-3)


@pytest.mark.parametrize(
    "families",
    ["gamma lognormal gumbel-180", "normal weibull frank", "lognormal gamma gaussian"],
)
def test_a_pair_of_other_families(held, pairs, families):
    fit = ss.PairModel(*families.split()).fit(pairs)
    held(estimates=estimates(fit))
    held(uncertainty=uncertainty(fit), rel_tol=5e-3)


@pytest.mark.slow
def test_the_ways_to_give_a_pair(pairs):
    x, y = pairs.strength, pairs.stress
    fits = [
        WEIBULLS.fit(strength=list(x), stress=y.to_numpy()),
        WEIBULLS.fit("limit", "force", data=pd.DataFrame({"force": y, "limit": x})),
        WEIBULLS.fit(pd.DataFrame({"Peak stress": y, "Yield strength": x})),
        WEIBULLS.fit(pd.DataFrame({"a": x, "b": y, "note": "text"})),
        WEIBULLS.fit(data=pairs),
    ]
    assert [fit.reliability for fit in fits] == pytest.approx([WEIBULLS.fit(x, y).reliability] * 5)


def test_the_options_of_a_pairs_fit(held, pairs):
    bounded = WEIBULLS.fit(pairs, start={"theta": 2}, bounds={"stress.b": (1, None)})
    steps = [WEIBULLS.fit(pairs, method=method, one_step=True) for method in ("lse", "wlse")]
    held(bounded=estimates(bounded), one_step=[estimates(fit) for fit in steps])


def test_grouped_rows(held, pairs):
    fit = WEIBULLS.fit(pairs, group="batch")
    assert WEIBULLS.fit(pairs, group=list(pairs.batch)).interval() == pytest.approx(fit.interval())
    held(uncertainty=uncertainty(fit), bootstrap=resampled(fit.bootstrap(30, 2)), rel_tol=5e-3)


def test_each_kind_of_interval(held, pairs):
    fit = WEIBULLS.fit(pairs, method="joint")
    interval = fit.interval(quantity="theta", kind="wald", level=0.9)
    assert isinstance(interval, ss.Interval)
    held(
        theta=[interval.lower, interval.upper, interval.length],
        intervals={kind: fit.intervals(kind=kind, level=0.9) for kind in [*DELTA_KINDS, "profile"]},
        bounds={kind: fit.lower_bound(kind=kind) for kind in [*DELTA_KINDS, "profile"]},
        theta_bound=fit.lower_bound(quantity="theta", level=0.99),
        rel_tol=2e-3,
    )


def test_a_pairs_bootstrap(held, pairs):
    fit, steps = ss.PairModel().fit(pairs), []
    bootstrap = fit.bootstrap(resamples=60, seed=1, cores=1, progress=steps.append)
    assert sum(steps) == 60
    assert fit.bootstrap(60, 1, cores=2).interval() == pytest.approx(bootstrap.interval())
    held(bootstrap=resampled(bootstrap), bound=bootstrap.lower_bound(), rel_tol=5e-3, abs_tol=1e-4)
    fresh = fit.bootstrap(3)
    assert fit.bootstrap(3, fresh.seed).interval() == pytest.approx(fresh.interval())


def test_the_tests_of_fit(held, pairs):
    fit = ss.PairModel().fit(pairs)
    test = fit.copula_test(resamples=19, seed=1)
    assert isinstance(test, ss.Significance)
    held(
        copula=[test.statistic, test.p_value, test.failures],
        ks=fit.ks_test(resamples=19, seed=1),
        exact=fit.ks_test(resamples=None),
        pearson=fit.pearson_test(),
        tau=fit.kendall_tau(),
    )


@pytest.mark.slow
def test_summaries_and_plots(held, pairs):
    fit = WEIBULLS.fit(pairs)
    bootstrap = fit.bootstrap(20, 1)
    for result in fit, bootstrap:
        assert f"{fit.reliability:.3f}" in str(result.summary(level=0.9, digits=3))
        assert "<table" in result.summary()._repr_html_()
        assert isinstance(result.plot(), Figure)
    for caption, figure in fit.plots(labels=["Limit", "Force"]):
        assert isinstance(caption, str)
        assert isinstance(figure, Figure)
    assert isinstance(fit.plot(labels=["Limit", "Force"]), Figure)
    held(frames=[r.to_frame(level=0.9).to_dict("index") for r in (fit, bootstrap)], rel_tol=5e-3)


def test_warnings_are_kept_and_issued(held, pairs):
    with pytest.warns(ss.FitWarning) as issued:
        fit = WEIBULLS.fit(pairs.strength, 1 / pairs.stress)
    assert fit.warnings
    assert set(fit.warnings) <= {str(warning.message) for warning in issued}
    held(estimates=estimates(fit), interval=fit.interval(), rel_tol=2e-3)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"k": 7, "separate_shape": True},
        {"strength": "lognormal", "stress": ss.Gamma, "copula": "gumbel-180"},
    ],
    ids=["default", "separate", "others"],
)
def test_a_system(held, systems, options):
    fit = ss.SystemModel(s=2, **options).fit(systems)
    assert isinstance(fit, ss.SystemFit)
    assert isinstance(fit.distribution, ss.System)
    held(
        estimates=estimates(fit),
        system=[fit.s, fit.k, fit.minima_only, fit.reliability_ignoring_dependence],
    )
    held(uncertainty=uncertainty(fit), rel_tol=5e-3)


def test_a_systems_bootstrap_and_tests(held):
    x1, x2, stress = TRUE_SYSTEM.sample(25, seed=4)
    fit = ss.SystemModel(2).fit(x1=x1, x2=x2, stress=stress)
    held(
        bootstrap=resampled(fit.bootstrap(30, 1)),
        profile=fit.interval(kind="profile"),
        tests=[fit.common_shape_test(), fit.copula_test(9, 1), fit.ks_test(9, 1)],
        dependence=[fit.kendall_tau(), fit.pearson_test()],
        rel_tol=5e-3,
    )


@pytest.mark.slow
def test_minima(held, systems):
    """Minima hardly determine the separate parameters, so only R and log L are held."""
    fit = ss.SystemModel(s=2).fit(systems, minima_only=True)
    z = np.minimum(systems.x1, systems.x2)
    rows = ss.SystemModel(2).fit(z=z, stress=systems.stress, system=systems.system)
    arrays = ss.SystemModel(2).fit(z=z.to_numpy().reshape(6, 5), stress=systems.stress[::5].values)
    assert [rows.reliability, arrays.reliability] == pytest.approx([fit.reliability] * 2)
    held(fit=[fit.minima_only, fit.reliability, fit.loglik], names=sorted(fit.parameters))
    held(
        intervals=[fit.interval(), fit.interval(kind="profile")],
        draws=fit.bootstrap(6, 1).draws["reliability"],
        rel_tol=1e-2,
    )


@pytest.mark.slow
def test_systems_of_different_sizes_in_groups(held, systems):
    table = systems.iloc[2:].assign(site=lambda rows: pd.factorize(rows.system)[0] // 2)
    fit = ss.SystemModel(2, 5).fit(data=table, group="site")
    held(estimates=estimates(fit), interval=fit.interval(), rel_tol=5e-3)


@pytest.mark.parametrize("method", ["mle", "lse", "wlse", "mps"])
@pytest.mark.parametrize("margin", ["weibull", "modified-weibull", "lognormal", "gamma", "normal"])
def test_a_margin(held, pairs, margin, method):
    fit = ss.MarginModel(margin=margin).fit(x=pairs.strength, method=method)
    assert isinstance(fit.distribution, ss.Margin)
    held(estimates=estimates(fit))
    if method == "mle":
        held(uncertainty=uncertainty(fit), rel_tol=5e-3)


def test_the_options_of_a_margins_fit(held, pairs):
    model = ss.MarginModel(ss.Weibull)
    grouped = model.fit("stress", data=pairs, group="batch", start={"b": 1})
    bounded = model.fit(pairs.stress, bounds={"b": (None, 0.5)})
    held(grouped=grouped.intervals(), bounded=estimates(bounded), rel_tol=5e-3)
    held(bootstrap=resampled(model.fit(pairs.stress).bootstrap(30, 1)), rel_tol=5e-3)


@pytest.mark.parametrize(
    "options",
    [
        {"method": "mle", "start": 1.5},
        {"method": "lse"},
        {"method": "wlse", "one_step": True},
        {"method": "tau", "copula": "gumbel"},
        {"bounds": (None, 1.0)},
    ],
    ids=["mle", "lse", "one-step", "tau", "bounded"],
)
def test_a_copula_alone(held, options):
    u, v = ss.Clayton(2).sample(60, seed=5)
    fit = ss.fit_copula(u=u, v=v, **options)
    assert isinstance(fit, ss.CopulaFit)
    distribution, theta, loglik, aic, bic, on_bound = fit
    assert (distribution, theta, loglik) == (fit.distribution, fit.theta, fit.loglik)
    assert (aic, bic, on_bound) == (fit.aic, fit.bic, fit.on_bound)
    held(fit=[distribution.name, theta, loglik, aic, bic, on_bound])


@pytest.mark.slow
def test_comparing_copulas(held, pairs, systems):
    named = ss.compare(WEIBULLS, pairs, copulas=["gumbel", ss.Frank, "joe-180"], by="bic")
    every = ss.compare(WEIBULLS, pairs.strength, pairs.stress, method="mps")
    of_systems = ss.compare(ss.SystemModel(2), systems, copulas=["independence", "clayton"])
    assert isinstance(named, ss.Comparison)
    assert named[0].copula in str(named.summary())
    held(
        order=[[fit.copula for fit in named], [fit.copula for fit in of_systems], len(named)],
        frame=named.to_frame().to_dict("index"),
        every={fit.copula: fit.aic for fit in every},
        failures=len(named.failures),
        rel_tol=2e-3,
    )


def test_simulation_studies(held):
    truth = ss.Pair(ss.Weibull(1, 2), ss.Weibull(3, 2), ss.Gumbel(2))
    system = ss.SystemModel(2)
    held(
        pair=WEIBULLS.simulate(truth=truth, n=30, replications=3, seed=1, level=0.9),
        spacings=WEIBULLS.simulate(truth, 30, 3, 1, method="mps"),
        system=system.simulate(truth=TRUE_SYSTEM, n=20, replications=3, seed=1),
        minima=system.simulate(TRUE_SYSTEM, 40, 3, 1, minima_only=True)[["reliability", "failed"]],
        rel_tol=5e-3,
    )
