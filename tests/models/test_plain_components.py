"""Systems whose components each have one strength, and parameters that margins share."""

from math import comb

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

import stress_strength as ss
from stress_strength.examples import example_path

SHASTA = pd.read_csv(example_path("shasta"))
PLAIN = pd.read_csv(example_path("plain-components"))


def test_r_has_bhattacharyya_and_johnsons_closed_form():
    s, k, ratio = 2, 5, 3 / 2
    exact = sum(
        comb(k, i) * comb(k - i, j) * (-1) ** j * ratio / (ratio + i + j)
        for i in range(s, k + 1)
        for j in range(k - i + 1)
    )
    system = ss.System.plain(ss.Weibull(2, 4), ss.Weibull(3, 4), s, k)
    assert system.reliability().value == pytest.approx(exact, rel=1e-9)
    strength, stress = system.sample(20_000, seed=1)
    assert np.mean((strength > stress[:, None]).sum(axis=1) >= s) == pytest.approx(exact, abs=0.012)


@pytest.mark.parametrize(
    ("separate", "scales", "loglik", "reliability"),
    [
        (False, (0.600389, 0.664219), 17.02100, 0.530066),
        (True, (0.595671, 0.682705), 18.30976, 0.416961),
    ],
)
def test_shastas_minima_as_plain_components(separate, scales, loglik, reliability):
    fit = ss.SystemModel(2, separate_shape=separate, elements=1).fit(SHASTA, rivals=False)
    assert (fit.derived["strength.scale"], fit.derived["stress.scale"]) == pytest.approx(
        scales, 1e-5
    )
    assert (fit.loglik, fit.reliability) == pytest.approx((loglik, reliability), abs=1e-5)
    assert fit.aic == pytest.approx(2 * (3 + separate) - 2 * loglik, abs=1e-4)
    assert fit.common_shape_test().statistic == pytest.approx(2 * (18.30976 - 17.02100), abs=1e-4)


def test_every_way_in_takes_plain_components():
    fit = ss.SystemModel(2).fit(PLAIN)
    assert (fit.elements, fit.copula, fit.distribution.second) == (1, "independence", None)
    arrays = {"strength": PLAIN.strength.to_numpy().reshape(-1, 4), "stress": PLAIN.stress[::4]}
    assert ss.SystemModel(2).fit(**arrays, rivals=False).loglik == pytest.approx(fit.loglik)
    assert fit.bootstrap(300, 1).interval() == pytest.approx(fit.interval(), abs=0.04)
    ranked = ss.compare(ss.SystemModel(2), PLAIN, margins=["weibull", "gamma"])
    assert len(ranked) == 4
    assert "some-share-a-shape" in [each.code for each in ranked.warnings]
    result = ss.analyse(s=2, **arrays, margins="weibull")
    assert [each.elements for each in result.fits] == [1, 1]
    assert result.model_free.interval() == fit.model_free.interval()


@pytest.mark.parametrize(
    ("family", "name", "law", "start"),
    [
        ("normal", "sigma", lambda shared, own: stats.norm(own, shared), (1, 5, 4)),
        ("normal", "mu", lambda shared, own: stats.norm(shared, own), (5, 1, 1)),
        ("gamma", "shape", lambda shared, own: stats.gamma(shared, scale=own), (20, 0.3, 0.2)),
        ("weibull", "scale", lambda shared, own: stats.weibull_min(own, scale=shared), (5, 4, 4)),
        ("weibull", "a", lambda a, b: stats.weibull_min(b, scale=a ** (-1 / b)), (1e-3, 4, 4)),
    ],
)
def test_a_shared_parameter(family, name, law, start):
    random = np.random.default_rng(1)
    x, y = random.gamma(25, 0.2, 40), random.gamma(16, 0.25, 30)

    def minus_loglik(logs):
        shared, first, second = np.exp(logs)
        return -law(shared, first).logpdf(x).sum() - law(shared, second).logpdf(y).sum()

    best = optimize.minimize(minus_loglik, np.log(start))
    fit = ss.PairModel(family, family, share=name).fit(x, y, unpaired=True, rivals=False)
    found = fit.parameters | fit.derived
    assert found[f"strength.{name}"] == pytest.approx(found[f"stress.{name}"])
    assert fit.aic == pytest.approx(6 + 2 * best.fun, abs=1e-4)
    assert f"share their {name}" in repr(fit)


def test_a_parameter_that_a_margin_lacks_cannot_be_shared():
    with pytest.raises(ss.InputError, match="the parameters of the gamma margin are shape, scale"):
        ss.SystemModel(2, strength="normal", stress="gamma", share="mu").fit(PLAIN)
