from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from stress_strength import Independence, Weibull
from stress_strength.data.samples import observed, variable
from stress_strength.models.joint import Joint
from stress_strength.models.pair import FixedLoad
from stress_strength.models.plan import Gauge
from stress_strength.models.sample import Values
from stress_strength.numerics.streams import Stream

INF = np.inf
EXPONENTIAL = Joint({"x": Weibull(1, 1)}, Independence())


def recorded(lower, upper, **more):
    more = {name: np.array(values) for name, values in more.items()}
    return observed({"x": replace(variable(lower, upper), **more).unfolded()})


def again(sample, rows=4000):
    drawn = sample.plan.draw(EXPONENTIAL, Stream(1).uniforms(0, rows, sample.plan.uniforms))
    assert drawn.size == sample.size
    return drawn["x"].on_scale(False).ends


def test_a_progressive_test_is_repeated_as_if_survivors_were_withdrawn_at_random():
    lower, upper = again(recorded([3, 1, 2], [3, 1, 2], removed=[2, 4, 0]))
    lives = np.random.default_rng(1).exponential(size=(4000, 9))
    first = lives.min(axis=1)
    kept = np.sort(lives[lives > first[:, None]].reshape(-1, 8)[:, :4], axis=1)
    for ours, theirs in zip(lower.T, (first, kept[:, 0], kept[:, 1]), strict=False):
        assert stats.ks_2samp(ours, theirs).pvalue > 0.001
    np.testing.assert_array_equal(lower[:, 3:], lower[:, [0, 2]])
    assert (upper[:, 3:] == INF).all()


def test_a_test_that_stopped_at_a_failure_keeps_its_number_of_failures():
    lower, upper = again(recorded([1, 2, 2, 2], [1, 2, INF, INF], count=[1, 1, 3, 5]))
    assert ((lower == upper).sum(axis=1) == 2).all()
    assert lower[:, 1].mean() == pytest.approx(1 / 10 + 1 / 9, rel=0.04)


def test_fixed_limits_are_kept():
    lower, upper = again(recorded([-INF, 0.5, 1, 1.5], [0.2, 0.5, 1, INF], count=[2, 1, 1, 3]))
    assert set(lower[upper == INF]) == {1.5}
    assert set(upper[lower == -INF]) == {0.2}
    assert np.mean(lower == upper) == pytest.approx(np.exp(-0.2) - np.exp(-1.5), abs=0.01)


def test_bins_are_kept_with_any_that_were_empty():
    lower, upper = again(recorded([0, 1, 3], [1, 2, INF], count=[5, 3, 1]))
    assert set(zip(lower.flat, upper.flat, strict=True)) == {(0, 1), (1, 2), (2, 3), (3, INF)}
    assert np.mean(lower == 1) == pytest.approx(np.exp(-1) - np.exp(-2), abs=0.01)


@pytest.mark.parametrize(
    "sample",
    [
        recorded([1, 2, 3, 4], [1, INF, 3, INF]),
        recorded([1, 2, 3.5, 4], [1, 2, INF, INF]),
        recorded([0, 1, 2], [2, 3, 4]),
        recorded([1, 2, 3], [1, 2.5, 3]),
        recorded([1, 2, 3], [1, 2, 3], count=[10**9] * 3),
    ],
    ids=["random", "two limits", "overlapping", "mixed", "huge counts"],
)
def test_no_plan_is_claimed_where_none_shows_or_repeating_it_would_cost_too_much(sample):
    assert sample.plan is None


def test_a_gauge_censors_only_beyond_the_limits_that_it_has():
    values = Values(np.array([[1.0, 5.0, 9.0]]))
    above, below = Gauge(highest=6).read(values), Gauge(lowest=2).read(values)
    assert [end.tolist() for end in above.ends] == [[[1, 5, 6]], [[1, 5, np.inf]]]
    assert [end.tolist() for end in below.ends] == [[[-np.inf, 5, 9]], [[2, 5, 9]]]


def test_a_fixed_load_has_all_its_mass_at_the_load():
    assert FixedLoad(3.0).cdf([2.9, 3.0, 3.1]).tolist() == [0, 1, 1]
