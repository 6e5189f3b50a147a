"""Copulas with several parameters, through both models, comparisons, commands and studies."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy import stats
from scipy.optimize import minimize
from typer.testing import CliRunner

import stress_strength as ss
from stress_strength.cli.main import app
from stress_strength.copulas import find_copula, rotated_copulas

FILE = Path(__file__).parent / "cases/bb1.py"
PlainBB1 = find_copula("bb1", [FILE])


def pairs(copula, n=200, seed=1):
    return ss.Pair(ss.Normal(5, 1), ss.Normal(3.5, 1.3), copula).sample(n, seed)


def model(copula):
    return ss.PairModel(ss.Normal, ss.Normal, copula)


def t_log_density(u, v, rho, df):
    scores = stats.t.ppf(np.column_stack([u, v]), df)
    joint = stats.multivariate_t(shape=[[1, rho], [rho, 1]], df=df).logpdf(scores)
    return joint - stats.t.logpdf(scores, df).sum(axis=1)


def test_the_t_fit_is_scipys_maximum():
    u, v = ss.Student(0.6, 3).sample(150, seed=1)
    best = minimize(lambda p: -t_log_density(u, v, *p).sum(), [0.5, 4], bounds=[(0, 0.9), (1, 50)])
    fit = ss.fit_copula(u, v, "student")
    assert list(fit.parameters.values()) == pytest.approx(best.x, rel=1e-3)
    assert (fit.theta, fit.on_bound) == (fit.parameters["theta"], False)
    assert (fit.aic, fit.bic) == pytest.approx(2 * best.fun + np.array([4, 2 * np.log(150)]))


def test_start_and_bounds_go_by_name():
    u, v = ss.BB1(1, 2).sample(300, seed=2)
    free = ss.fit_copula(u, v, "bb1")
    assert ss.fit_copula(u, v, "bb1", start={"delta": 9}).loglik == pytest.approx(free.loglik)
    held = ss.fit_copula(u, v, "bb1", bounds={"delta": (None, 1.2)})
    assert (held.parameters["delta"], held.on_bound) == (pytest.approx(1.2), True)
    with pytest.raises(ss.InputError, match="each key of start must be one of theta, delta"):
        ss.fit_copula(u, v, "bb1", start={"df": 3})


def test_methods_that_need_one_parameter_say_so():
    (u, v), (x, y) = ss.BB1(1, 2).sample(50, seed=1), pairs(ss.BB1(1, 2), 50)
    for call in (
        lambda: ss.fit_copula(u, v, "bb1", "tau"),
        lambda: ss.fit_copula(u, v, "bb1", "lse", one_step=True),
        lambda: model("bb1").fit(x, y, "wlse", one_step=True),
    ):
        with pytest.raises(ss.InputError, match=r"single parameter.*bb1 copula has 2 \(theta, d"):
            call()
    ranked = ss.compare(model("frank"), x, y, "lse", copulas=["bb1", "frank"], one_step=True)
    assert ([fit.copula for fit in ranked], list(ranked.failures)) == (["frank"], ["bb1"])


@pytest.mark.slow
@pytest.mark.parametrize("method", ["mle", "joint", "lse", "wlse", "mps"])
def test_a_users_bb1_fits_a_pair_as_the_built_in_one_does(method):
    x, y = pairs(ss.BB1(0.8, 1.6))
    plain, exact = (model(family).fit(x, y, method) for family in (PlainBB1, ss.BB1))
    assert plain.parameters == pytest.approx(exact.parameters, rel=1e-3)
    assert exact.distribution.copula.tau() == pytest.approx(ss.BB1(0.8, 1.6).tau(), abs=0.1)
    for kind in exact.interval_kinds:
        assert plain.interval(kind=kind) == pytest.approx(exact.interval(kind=kind), abs=1e-5)


@pytest.mark.slow
@pytest.mark.parametrize("family", [PlainBB1, ss.BB1.rotated(180), ss.Student])
@pytest.mark.parametrize("minima_only", [False, True])
def test_a_system_has_every_interval(family, minima_only):
    truth = ss.System(*(ss.Weibull(a, 3) for a in (7, 4, 4)), ss.BB1(1, 1.5), s=2, k=4)
    x1, x2, stress = truth.sample(40, seed=1)
    system = ss.SystemModel(2, copula=family)
    fit = system.fit(x1=x1, x2=x2, stress=stress, minima_only=minima_only)
    assert set(family.parameters) < set(fit.parameters)
    for kind in fit.interval_kinds:
        lower, upper = fit.interval(kind=kind)
        assert fit.reliability - 0.2 < lower < fit.reliability < upper < fit.reliability + 0.2
    assert fit.bootstrap(10, seed=1).failures == 0


@pytest.mark.slow
@pytest.mark.parametrize("method", ["mle", "joint"])
@pytest.mark.parametrize(
    ("family", "truth", "parameter", "simpler"),
    [
        (ss.Student, ss.Gaussian(0.6), "df", "gaussian"),
        (ss.BB1, ss.Joe.rotated(180)(2), "delta", "clayton"),
        (ss.BB1, ss.Joe(2), "theta", "gumbel"),
        (PlainBB1, ss.Joe.rotated(180)(2), "delta", "clayton"),
        (PlainBB1, ss.Joe(2), "theta", "gumbel"),
    ],
)
def test_at_a_limit_r_has_the_simpler_familys_interval(family, truth, parameter, simpler, method):
    # About half of such samples end at the limit, so one of ten will.
    samples = (pairs(truth, 80, seed) for seed in range(10))
    fits = ((model(family).fit(*sample, method), sample) for sample in samples)
    fit, sample = next(found for found in fits if found[0].on_bound == (parameter,))
    limit = model(simpler).fit(*sample, method)
    assert fit.loglik == pytest.approx(limit.loglik, abs=1e-4)
    assert fit.interval() == pytest.approx(limit.interval(), abs=1e-4)
    assert any(f"which makes it the {simpler} copula" in text for text in fit.warnings)


def test_the_interval_for_df_is_symmetric_in_its_reciprocal():
    fit = model("student").fit(*pairs(ss.Student(0.5, 3), 600), "joint")
    df, error = fit.parameters["df"], fit.standard_errors()["df"]
    expected = 1 / df + np.array([1, -1]) * stats.norm.ppf(0.975) * error / df**2
    assert fit.interval("df", "logit") == pytest.approx(1 / expected)
    assert model("student").fit(*pairs(ss.Gaussian(0.5), 60)).interval("df").upper == np.inf


def test_a_name_that_is_taken_gets_a_prefix():
    class Renamed(ss.Copula):
        name = "renamed"
        parameters = {"alpha": ss.Range(0), "upper": ss.Range(1)}

        def cdf(self, u, v):
            return ss.BB1.unchecked(self.alpha, self.upper).cdf(u, v)

        def log_density(self, u, v):
            return ss.BB1.unchecked(self.alpha, self.upper).log_density(u, v)

    truth = ss.System(*(ss.Weibull(a, 3) for a in (7, 4, 4)), ss.BB1(1, 2), s=2, k=4)
    data = dict(zip(("x1", "x2", "stress"), truth.sample(30, seed=1), strict=True))
    row = ss.compare(ss.SystemModel(2), **data, copulas=[Renamed]).to_frame().loc["renamed"]
    fit = ss.SystemModel(2, copula="bb1").fit(**data)
    expected = fit.parameters["theta"], fit.parameters["delta"], fit.interval().upper
    assert list(row[["copula.alpha", "copula.upper", "upper"]]) == pytest.approx(expected, rel=1e-3)


@pytest.mark.slow
def test_a_comparison_lists_each_model_once_and_keeps_a_users_name():
    x, y = pairs(ss.Student(0.5, 2), 150)
    ranked = ss.compare(model("frank"), x, y, copulas=[*rotated_copulas(), PlainBB1])
    fits = {fit.copula: fit for fit in ranked}
    assert len(fits) == len(ranked) == 22
    assert type(fits["bb1"].distribution.copula) is PlainBB1
    frame = ranked.to_frame()
    assert frame.loc["student", "df"] == fits["student"].parameters["df"]
    assert frame["delta"].notna().sum() == 4


def run(*arguments):
    result = CliRunner().invoke(app, list(map(str, arguments)))
    assert result.exit_code == 0, result.output
    return result.stdout


def test_specs_and_json(tmp_path):
    margins = "--strength", "normal:mu=2,sigma=1", "--stress", "normal:mu=0,sigma=1"
    found = json.loads(
        run("reliability", *margins, "--copula", "student:theta=0.5,df=1e8", "--json")
    )
    assert found["reliability"] == pytest.approx(stats.norm.cdf(2), abs=1e-7)

    x, y = pairs(ss.BB1(0.8, 1.6))
    np.savetxt(
        file := tmp_path / "pairs.csv",
        np.c_[x, y],
        "%.17g",
        ",",
        header="strength,stress",
        comments="",
    )
    options = "--margin", "normal", "--family-file", FILE, "--copula"
    [fit] = json.loads(run("pair", file, *options, "bb1", "--json"))["fits"]
    assert fit["parameters"] == pytest.approx(model("bb1").fit(x, y).parameters, rel=1e-4)
    lower, upper = fit["intervals"]["asymptotic"]["delta"]
    assert lower < fit["parameters"]["delta"] < upper
    header = next(
        line
        for line in run("compare", file, *options, "bb1,student").splitlines()
        if "AIC " in line
    )
    assert {"theta", "delta", "df"} < set(header.split())


def test_a_study():
    margin = {"family": "normal", "mu": 0, "sigma": 1}
    study = {"model": "pair", "strength": margin | {"mu": 1}, "stress": margin, "n": [60]}
    study |= {"copula": {"family": "bb1", "theta": 0.5, "delta": 1.5}, "fit": ["bb1", "student"]}
    file = {"replications": 30, "families": [FILE], "studies": {"two": study}}
    found = ss.run_study(file).summary.query("quantity == 'reliability'")
    assert found.failed.tolist() == [0, 0]
    assert (found.coverage >= 0.8).all()


class BB10(ss.Copula):
    """Under strong dependence, delta acts within 1e-5 of 1, where no difference can follow it."""

    name = "bb10"
    parameters = {"theta": ss.Range(0, search=(0.01, 10)), "delta": ss.Range(0, 1, closed="both")}

    def cdf(self, u, v):
        t, d = self.theta, self.delta
        return u * v * (1 - d * (1 - u**t) * (1 - v**t)) ** (-1 / t)

    def log_density(self, u, v):
        t, d = self.theta, self.delta
        product = d * (1 - u**t) * (1 - v**t)
        numerator = (1 - d) * (1 - product) + d * (1 + t) * (u * v) ** t
        return np.log(numerator) - (1 / t + 2) * np.log1p(-product)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["mle", "joint"])
def test_a_parameter_that_acts_next_to_its_bound_is_fitted(method):
    x, y = pairs(ss.Clayton(2), 50)
    fit = model(BB10).fit(x, y, method)
    u, v = fit.distribution.strength.cdf(x), fit.distribution.stress.cdf(y)
    grid = BB10(np.linspace(0.1, 3, 30)[:, None, None], 1 - np.logspace(-9, 0, 19)[:, None])
    best = grid.log_density(u, v).sum(axis=-1).max()
    assert fit.distribution.copula.log_density(u, v).sum() > best - 1e-3
    assert fit.interval().lower < fit.reliability < fit.interval().upper
