"""A bound gets a warning only if it can do harm."""

import numpy as np
import pytest

from stress_strength import Clayton, MarginModel, ModifiedWeibull, Normal, Pair, PairModel, Weibull


def about_bounds(result):
    return [text for text in result.warnings if "on a bound" in text]


@pytest.mark.slow
def test_ordinary_samples_reach_bounds_and_get_no_warning_of_them():
    truth = Pair(Weibull(shape=10, scale=520), Weibull(shape=10, scale=470))
    fits = [PairModel().fit(*truth.sample(30, seed=seed)) for seed in range(12)]
    reached = {name.split(".")[-1] for fit in fits for name in fit.on_bound}
    assert reached == {"b", "lambda", "theta"}
    assert [text for fit in fits for text in about_bounds(fit)] == []


def test_a_large_mass_next_to_zero_gets_a_warning():
    values = np.r_[np.full(8, 0.01), np.linspace(1, 2, 30)]
    fit = MarginModel(ModifiedWeibull).fit(values, method="lse")
    [text] = about_bounds(fit)
    assert f"{100 * -np.expm1(-fit.parameters['a']):.2g}% of that margin's mass" in text


def test_a_users_own_bound_gets_a_warning():
    values = Weibull(1, 3).sample(40, seed=1)
    fit = MarginModel(Weibull).fit(values, bounds={"b": (0.5, 1.5)})
    assert about_bounds(fit) == ["b is on a bound of its search range, 1.5."]


@pytest.mark.parametrize(("theta", "limit", "warned"), [(0.05, 0, False), (95, 100, True)])
def test_a_bootstrap_counts_only_the_draws_that_the_search_held_back(theta, limit, warned):
    x, y = Pair(Normal(1, 1), Normal(0, 1), Clayton(theta)).sample(40, seed=2)
    found = PairModel(Normal, Normal, Clayton).fit(x, y, "joint").bootstrap(200, seed=1)
    count = np.isclose(found.draws["theta"], limit).sum()
    assert count > 0
    text = f"θ is on a bound of its search range in {count} of the 200 resamples"
    assert any(text in each for each in found.warnings) == warned
