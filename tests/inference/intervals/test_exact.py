"""Tolerance bounds, and the exact bounds for R against a fixed load."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, special, stats

import stress_strength as ss

BASIS = pd.read_csv(Path(__file__).parents[2] / "cli/cases/basis.csv")


def test_the_normal_basis_values_are_those_of_the_noncentral_t():
    fit = ss.MarginModel("normal").fit(BASIS)
    [entry] = fit.to_dict()["fits"]
    assert (entry["b_basis"], entry["a_basis"]) == pytest.approx((267.778, 239.523), abs=1e-3)
    assert fit.lower_bound("B10") == fit.tolerance_bound(0.9) == pytest.approx(entry["b_basis"])
    logs = ss.MarginModel("normal").fit(np.log(BASIS))
    found = ss.MarginModel("lognormal").fit(BASIS).tolerance_bound(0.99, 0.9)
    assert np.log(found) == pytest.approx(logs.tolerance_bound(0.99, 0.9))


def test_the_weibull_basis_values_are_near_those_of_simulated_pivots():
    fit = ss.MarginModel("weibull").fit(BASIS)
    found = fit.tolerance_bound(0.9), fit.tolerance_bound(0.99)
    assert found == pytest.approx((256.5, 209.3), rel=0.01)


@pytest.mark.parametrize("removed", [[0, 0, 0, 0, 0], [0, 0, 0, 0, 15], [4, 0, 2, 0, 1]])
def test_the_weibull_bound_is_the_posteriors_under_the_invariant_prior(removed):
    """Lawless's bound equals that of the prior 1/σ, which is integrated here on its own terms."""
    x, units = np.array([410.0, 455, 470, 498, 530]), 1 + np.array(removed)
    fit = ss.PairModel("weibull").fit(x, known_stress=350, removed=removed, rivals=False)
    assert fit.interval_kind == "conditional"
    t, hazard = np.log(x / 350), -np.log(fit.lower_bound())

    def density(shape):
        return shape**3 * np.exp(shape * t.sum() - 5 * special.logsumexp(shape * t, b=units))

    def below(shape):
        return density(shape) * stats.gamma(5).cdf(hazard * (units @ np.exp(shape * t)))

    part, whole = (integrate.quad(each, 0, 200, epsabs=0)[0] for each in (below, density))
    assert part / whole == pytest.approx(0.95, abs=1e-5)


@pytest.mark.parametrize("family", ["normal", "weibull", "gamma"])
def test_a_load_at_the_b_basis_has_the_lower_bound_90_percent(family):
    load = ss.MarginModel(family).fit(BASIS).tolerance_bound(0.9)
    fit = ss.PairModel(family).fit(BASIS, known_stress=load, rivals=False)
    assert fit.lower_bound() == pytest.approx(0.9, abs=2e-3)
    assert fit.lower_bound("strength.B10") == pytest.approx(load, rel=1e-4)


def test_a_weibull_load_against_a_capacity_has_the_complementary_bounds():
    model, x = ss.PairModel("weibull", "weibull"), BASIS.iloc[:, 0].to_numpy()
    lower, upper = model.fit(x, known_stress=330, rivals=False).interval()
    assert model.fit(stress=x, known_strength=330, rivals=False).interval() == pytest.approx(
        (1 - upper, 1 - lower)
    )


def test_a_test_that_stops_at_a_limit_has_no_exact_bound():
    x = BASIS.iloc[:, 0].to_numpy()
    stopped = ss.Censored.right(np.minimum(x, limit := np.median(x) + 0.01), x > limit)
    fit = ss.PairModel("weibull").fit(stopped, known_stress=250, rivals=False)
    assert fit.interval_kind == "r-star"
    with pytest.raises(ss.InputError, match="content must be in"):
        ss.MarginModel("weibull").fit(stopped).tolerance_bound(90)
