"""Each scheme of censoring draws what its name says."""

import numpy as np
import pytest
from scipy import stats

from stress_strength import Clayton, Exponential, Normal, Pair, System, Weibull
from stress_strength.models.pair import pair_plan
from stress_strength.models.system import system_plan
from stress_strength.numerics.streams import Stream
from stress_strength.studies.design import Design
from stress_strength.studies.plans import InGroups, Scheme, censored_plan, separate_plan

LIVES = Pair(Exponential(scale=1), Exponential(scale=1))
SYSTEM = System(Weibull(7, 3), Weibull(4, 3), Weibull(4, 3), Clayton(2), 2, 4)


def drawn(truth, plan, name="strength", count=4000):
    sample = Design(truth, plan, Stream(1)).samples(range(count))
    return *sample[name].on_scale(False).ends, sample.block_of(name).weights


def life_test(paired, n, **scheme):
    schemes = {"strength": Scheme(**scheme)}
    if paired:
        return drawn(LIVES, censored_plan(LIVES.joint, pair_plan(n), schemes))
    return drawn(LIVES, separate_plan(LIVES.joint, {"strength": n}, schemes))


@pytest.mark.parametrize(
    ("scheme", "removed"),
    [
        (Scheme(failures=4), [0, 0, 0, 6]),
        (Scheme(failures=0.35, withdraw="first"), [6, 0, 0, 0]),
        (Scheme(failures=4, withdraw="evenly"), [1, 2, 1, 2]),
        (Scheme(removed=[2, 0, 5]), [2, 0, 5]),
        (Scheme(failures=10), None),
    ],
)
def test_the_withdrawals(scheme, removed):
    np.testing.assert_array_equal(scheme.withdrawals(10), removed)


@pytest.mark.parametrize("paired", [False, True])
def test_a_progressive_test_has_exponential_spacings_over_the_number_at_risk(paired):
    lower, upper, weights = life_test(paired, 10, removed=[3, 0, 2, 1])
    times = np.sort(lower[lower == upper].reshape(-1, 4))
    spacings = np.diff(times, prepend=0) * [10, 6, 5, 2]
    assert min(stats.kstest(each, "expon").pvalue for each in spacings.T) > 0.001
    for time, removed in zip(times.T, [3, 0, 2, 1], strict=True):
        withdrawn = np.isinf(upper) & (lower == time[:, None])
        assert ((weights * withdrawn).sum(axis=1) == removed).all()


@pytest.mark.parametrize("paired", [False, True])
def test_a_hybrid_test_stops_at_whichever_comes_first(paired):
    lower, upper, weights = life_test(paired, 10, failures=4, limit=0.4)
    failures, by_the_limit = (lower == upper).sum(axis=1), stats.binom(10, 1 - np.exp(-0.4))
    expected = [*by_the_limit.pmf(range(4)), by_the_limit.sf(3)]
    assert stats.chisquare(np.bincount(failures), 4000 * np.array(expected)).pvalue > 0.001
    last = np.where(lower == upper, lower, 0).max(axis=1)
    stop = np.where(failures == 4, last, 0.4)[:, None]
    assert ((lower == stop) | (lower == upper)).all()
    assert (weights.sum(axis=1) == 10).all()


def test_a_system_s_components_are_a_test_of_their_own_and_its_stresses_one_test():
    schemes = {"strength": Scheme(failures=3), "stress": Scheme(failures=0.5)}
    minima, both = (
        censored_plan(SYSTEM.joint, system_plan(6, 4, parts), schemes)
        for parts in (("z",), ("x1", "x2"))
    )
    lower, upper, _ = drawn(SYSTEM, minima, "z", 50)
    assert ((lower == upper).reshape(-1, 4).sum(axis=1) == 3).all()
    first, second = (drawn(SYSTEM, both, name, 50) for name in ("x1", "x2"))
    np.testing.assert_array_equal(np.minimum(first[:2], second[:2]), (lower, upper))
    assert (np.isfinite(drawn(SYSTEM, both, "stress", 50)[1]).sum(axis=1) == 3).all()


@pytest.mark.parametrize("side", ["right", "left"])
def test_a_share_of_the_minima_is_censored(side):
    limits = Scheme(censored=0.3, side=side).gauge(SYSTEM.joint, "z", 80)
    below = SYSTEM.component_cdf(limits.lowest if side == "left" else limits.highest)
    assert below == pytest.approx(0.3 if side == "left" else 0.7, abs=1e-12)


def test_groups_share_an_effect_and_keep_their_margins():
    plan = InGroups(pair_plan(6).series, 3, 0.4)
    sample = Design(Pair(Normal(5, 2), Normal(0, 1)), plan, Stream(1)).samples(range(20_000))
    x, y = sample.arrays
    assert sample.groups.tolist() == [0, 0, 0, 1, 1, 1]
    within = np.kron(np.eye(4), np.full((3, 3), 0.4) + 0.6 * np.eye(3))
    np.testing.assert_allclose(np.corrcoef(np.hstack([x, y]).T), within, atol=0.03)
    assert stats.kstest(x[:, 0], stats.norm(5, 2).cdf).pvalue > 0.001
