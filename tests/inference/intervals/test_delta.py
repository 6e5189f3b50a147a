"""Intervals where a modified Weibull's b is at or near 0."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import optimize

from stress_strength import Clayton, ModifiedWeibull, Pair, PairModel
from stress_strength.inference.intervals.delta import reach, step_inside


@pytest.fixture(scope="module")
def fit():
    data = pd.read_csv(Path(__file__).with_name("interval-0-to-1.csv"))
    return PairModel().fit(data.strength, data.stress)


def test_the_interval_is_near_the_bootstraps_when_both_b_are_on_their_bound(fit):
    assert fit.on_bound == ("strength.b", "stress.b")
    resampled = fit.bootstrap(500, seed=1).interval()
    for kind in (None, "logit", "wald"):
        np.testing.assert_allclose(fit.interval(kind=kind), resampled, atol=0.06, err_msg=kind)


@pytest.mark.parametrize("part", ["strength", "stress"])
def test_no_bound_of_a_needs_a_negative_b(fit, part):
    # With b ≥ 0 and λ ≥ 0, H = a xᵇ exp(λx) is at least a, and H is near 1 in the sample.
    found = fit.interval(f"{part}.a")
    assert found.lower < fit.parameters[f"{part}.a"] < found.upper < 0.01
    assert fit.interval(f"{part}.b").lower == 0


def test_no_ordinary_sample_gets_a_useless_interval():
    margins = (ModifiedWeibull(scale**-10.0, 10, 0) for scale in (520, 450))
    truth = Pair(*margins, Clayton(2))
    found = PairModel().simulate(truth, 30, replications=300, seed=1)
    assert (found.upper - found.lower).max() < 0.7
    assert truth.reliability().value == pytest.approx(found.reliability.mean(), abs=0.02)


@pytest.mark.parametrize("seed", range(6))
def test_the_reach_is_the_maximum_over_the_ellipsoid_short_of_the_end(seed):
    rng = np.random.default_rng(seed)
    root, gradient = rng.normal(size=(3, 3)), rng.normal(size=3)
    room = np.array([np.inf, rng.uniform(0, 0.5), np.inf])
    for side in (-1, 1):
        best = optimize.minimize(
            lambda z, side=side: -side * gradient @ root @ z,
            np.zeros(3),
            constraints=[
                {"type": "ineq", "fun": lambda z: 4 - z @ z},
                {"type": "ineq", "fun": lambda z: root[1] @ z + room[1]},
            ],
        )
        found = reach(side * gradient[None, None], (root @ root.T)[None], room[None, None], 2.0)
        assert found[0, 0] == pytest.approx(-best.fun, rel=1e-4)


def test_only_a_fit_near_the_end_takes_its_slope_elsewhere():
    covariance = np.tile([[4.0, -1.0], [-1.0, 1.0]], (2, 1, 1))
    step = step_inside(covariance, np.array([[0.1, np.inf], [0.6, np.inf]]), [0])
    np.testing.assert_allclose(step, [[0.4, -0.1], [0, 0]])
