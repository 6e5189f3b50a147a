import numpy as np
import pytest
from scipy import stats
from statsmodels.stats.diagnostic import lilliefors

from stress_strength import (
    Clayton,
    Gumbel,
    InputError,
    MarginModel,
    Normal,
    Pair,
    PairModel,
    System,
    SystemModel,
    Weibull,
)


@pytest.mark.parametrize(
    ("name", "estimates", "distance", "exact", "allowing_for_the_fit"),
    [
        ("x1", (6.228912, 4.002481), 0.171673, 0.303688, 0.02),
        ("x2", (7.550728, 3.907037), 0.166009, 0.341666, 0.02),
        ("stress", (17.840763, 7.549248), 0.204664, 0.921191, 0.67),
    ],
)
def test_shastas_weibull_fits(shasta, name, estimates, distance, exact, allowing_for_the_fit):
    fit = MarginModel(Weibull).fit(getattr(shasta, name).ravel())
    assert tuple(fit.parameters.values()) == pytest.approx(estimates, rel=1e-4)
    assert fit.ks_test(None)["x"][:2] == pytest.approx((distance, exact), abs=5e-5)
    error = np.sqrt(2 * allowing_for_the_fit * (1 - allowing_for_the_fit) / 999)
    assert fit.ks_test(999, seed=1)["x"].p_value == pytest.approx(
        allowing_for_the_fit, abs=3 * error
    )


@pytest.mark.slow
def test_the_bootstrap_ks_test_of_a_normal_is_lilliefors():
    x = Weibull(1, 2).sample(200, seed=1)
    found = MarginModel(Normal).fit(x).ks_test(3000, seed=1)["x"]
    assert found.p_value == pytest.approx(lilliefors(x)[1], abs=0.04)


def test_minima_are_tested_against_their_own_distribution(shasta):
    z = np.minimum(shasta.x1, shasta.x2)
    fit = SystemModel(2).fit(z=z, stress=shasta.stress)
    expected = stats.kstest(z.ravel(), fit.distribution.component_cdf)
    assert fit.ks_test(None)["z"][:2] == pytest.approx((expected.statistic, expected.pvalue))
    with pytest.raises(InputError, match="needs both elements"):
        fit.copula_test()


def test_shastas_correlation(shasta):
    fit = SystemModel(2).fit(x1=shasta.x1, x2=shasta.x2, stress=shasta.stress)
    assert fit.pearson_test().statistic == pytest.approx(0.991791, abs=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("digits", [12, 1], ids=["distinct", "rounded"])
def test_the_copula_test_holds_its_level(digits):
    truth, model = Pair(Normal(0, 1), Normal(0, 1), Clayton(2)), PairModel(Normal, Normal)
    samples = (np.round(truth.sample(40, seed), digits) for seed in range(40))
    p_values = [model.fit(x, y).copula_test(49, seed=i).p_value for i, (x, y) in enumerate(samples)]
    assert np.mean(p_values) == pytest.approx(0.5, abs=0.15)


def test_the_copula_test_rejects_the_wrong_tail():
    x, y = Pair(Weibull(1, 2), Weibull(1, 2), Gumbel(2.5)).sample(150, seed=1)
    assert PairModel(Weibull, Weibull, Clayton).fit(x, y).copula_test(199, 1).p_value == 1 / 200


@pytest.mark.slow
def test_a_systems_copula_is_tested_on_the_survival_functions():
    x1, x2, stress = System(*[Weibull(1, 2)] * 3, Clayton(3), 1, 5).sample(30, seed=1)
    fits = [
        SystemModel(1, copula=c).fit(x1=x1, x2=x2, stress=stress)
        for c in ("clayton", "clayton-180")
    ]
    right, wrong = (fit.copula_test(199, seed=1).p_value for fit in fits)
    assert wrong == 1 / 200 < right
