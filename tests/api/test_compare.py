"""`compare` with lists of margins."""

import numpy as np
import pytest
from scipy import stats

import stress_strength as ss

X, Y = ss.Pair(ss.Normal(50, 9), ss.Lognormal(3, 0.6), ss.Frank(5)).sample(200, seed=1)


def test_each_variable_takes_each_margin_and_aic_is_on_the_datas_scale():
    ranked = ss.compare(
        ss.PairModel(), X, Y, margins=["normal", "lognormal"], copulas="independence"
    )

    def best(x, name):
        fitted = stats.norm(x.mean(), x.std())
        if name == "lognormal":
            fitted = stats.lognorm(np.log(x).std(), scale=stats.gmean(x))
        return fitted.logpdf(x).sum()

    frame = ranked.to_frame()
    assert frame.index.names == ["strength", "stress", "copula"]
    assert len(frame) == 4
    assert frame.aic.is_monotonic_increasing
    for (strength, stress, _), aic in frame.aic.items():
        assert aic == pytest.approx(8 - 2 * (best(X, strength) + best(Y, stress)))
    assert ranked.names[0] == "normal/lognormal/independence"
    assert str(ranked).splitlines()[2].split()[:3] == ["strength", "stress", "copula"]


def test_one_variable_may_have_its_own_list():
    options = {"margins": "normal", "stress_margins": [ss.Gamma, stats.lognorm]}
    ranked = ss.compare(ss.PairModel(), X, Y, copulas=["frank", "joe"], **options)
    assert ranked.names[0] == "normal/scipy:lognorm/frank"
    assert {name.split("/")[0] for name in ranked.names} == {"normal"}
    assert len(ranked) == 4


def test_a_margin_under_two_names_is_listed_once():
    names = ["weibull", ss.Weibull, "scipy:weibull_min"]
    ranked = ss.compare(ss.PairModel(), X, Y, margins=names, copulas=["frank", "frank-180"])
    assert ranked.names == ("weibull/weibull/frank",)


@pytest.mark.slow
def test_a_margin_that_cannot_take_the_data_is_reported_once():
    model, copulas = ss.PairModel("normal"), ["frank", "joe"]
    with pytest.warns(ss.FitWarning, match="normal/weibull has no fit"):
        ranked = ss.compare(model, X, Y - 20, stress_margins=["normal", "weibull"], copulas=copulas)
    assert (len(ranked), list(ranked.failures)) == (2, ["normal/weibull"])
    with pytest.raises(ss.InputError, match="under a gamma margin"):
        ss.compare(model, X, Y - 20, stress_margins=["gamma", "weibull"], copulas=copulas)
    with pytest.raises(ss.InputError, match="stress_margins must name at least one"):
        ss.compare(model, X, Y, stress_margins=[])


def test_a_system_compares_margins_too(shasta):
    data = {"x1": shasta.x1, "x2": shasta.x2, "stress": shasta.stress}
    ranked = ss.compare(ss.SystemModel(2), **data, margins=["weibull", "gamma"], copulas="clayton")
    fits = dict(zip(ranked.names, ranked, strict=True))
    assert len(fits) == 4
    assert fits["weibull/weibull/clayton"].reliability == pytest.approx(0.54395, abs=1e-5)


def test_a_fixed_parameter_is_held_in_the_models_that_have_it():
    ranked = ss.compare(
        ss.PairModel(stress="lognormal"),
        X,
        Y,
        strength_margins=["normal", "gamma"],
        copulas=["student", "frank"],
        fix={"df": 4, "strength.sigma": 9},
    )
    assert not ranked.failures
    assert {name: fit.fixed for name, fit in zip(ranked.names, ranked, strict=True)} == {
        "normal/lognormal/student": {"strength.sigma": 9, "df": 4},
        "normal/lognormal/frank": {"strength.sigma": 9},
        "gamma/lognormal/student": {"df": 4},
        "gamma/lognormal/frank": {},
    }


def test_a_fixed_parameter_that_no_model_has_is_refused():
    with pytest.raises(ss.InputError, match=r"cannot fix 'dof'.* theta, df"):
        ss.compare(ss.PairModel("normal", "normal"), X, Y, copulas=["student"], fix={"dof": 4})
