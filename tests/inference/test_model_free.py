from itertools import combinations

import numpy as np
import pytest
from scipy import stats

from stress_strength.data.samples import variable
from stress_strength.inference.model_free import (
    of_known_stress,
    of_pairs,
    of_systems,
    of_two_samples,
)


def exactly(values, groups=None):
    return variable(values, group=groups)


def interval(outcomes):
    return outcomes.bound(0.025), outcomes.bound(0.975)


def between(*ends):
    lower, upper = np.array(ends, float).T
    return variable(lower, upper, np.ones(len(lower)))


@pytest.mark.parametrize(("held", "n"), [(23, 50), (0, 7), (30, 30), (499, 500), (1, 1), (1, 2)])
def test_independent_pairs_have_the_exact_binomial_interval(held, n):
    found = of_pairs(exactly(np.where(np.arange(n) < held, 2.0, 0.0)), exactly(np.ones(n)))
    assert found.least.value == held / n
    assert found.rarer == pytest.approx(min(held, n - held))
    assert interval(found) == pytest.approx(tuple(stats.binomtest(held, n).proportion_ci()))


def test_a_tie_counts_as_half():
    found = of_pairs(exactly(np.array([1.0, 2, 3, 4])), exactly(np.array([0.0, 2, 5, 1])))
    assert (found.least.value, found.tied, found.decided) == (0.625, 0.25, True)


@pytest.mark.parametrize("seed", range(5))
def test_two_samples_have_mann_and_whitneys_share_and_delongs_variance(seed):
    random = np.random.default_rng(seed)
    x, y = random.normal(1, 2, 17).round(), random.normal(0, 1, 29).round()
    wins = (x[:, None] > y) + (x[:, None] == y) / 2
    found = of_two_samples(exactly(x), exactly(y))
    assert found.decided
    assert found.least.value == pytest.approx(stats.mannwhitneyu(x, y).statistic / wins.size)
    delong = wins.mean(axis=1).var(ddof=1) / 17 + wins.mean(axis=0).var(ddof=1) / 29
    assert found.least.variance == pytest.approx(delong)
    assert found.tied == pytest.approx(np.mean(x[:, None] == y))


def test_complete_separation_is_worth_as_many_trials_as_the_smaller_sample():
    found = of_two_samples(exactly(np.arange(100.0, 110)), exactly(np.arange(30.0)))
    assert found.least.value == 1
    assert interval(found) == pytest.approx((0.025 ** (1 / 10), 1))


@pytest.mark.parametrize("layout", [of_pairs, of_two_samples])
def test_a_count_is_as_many_rows(layout):
    random = np.random.default_rng(1)
    x, y, counts = random.normal(1, 1, 12), random.normal(0, 1, 12), random.integers(1, 9, 12)
    counted = layout(variable(x, x, counts), variable(y, y, counts))
    repeated = layout(exactly(x.repeat(counts)), exactly(y.repeat(counts)))
    assert interval(counted) == pytest.approx(interval(repeated))


def test_copies_within_a_group_add_almost_nothing():
    x, y = np.random.default_rng(2).normal([[1], [0]], 1, (2, 40))
    groups = np.arange(40).repeat(10)
    copies = of_pairs(exactly(x.repeat(10), groups), exactly(y.repeat(10), groups))
    assert interval(copies) == pytest.approx(interval(of_pairs(exactly(x), exactly(y))))


def test_one_group_is_one_trial():
    found = of_pairs(exactly(np.ones(9), np.zeros(9, int)), exactly(np.zeros(9)))
    assert interval(found) == pytest.approx((0.025, 1))


def test_censoring_decides_some_pairs_and_leaves_others_open():
    strength = between((5, np.inf), (5, np.inf), (-np.inf, 2), (3, 4), (5, np.inf))
    found = of_pairs(strength, exactly(np.array([5.0, 1, 2, 3.5, 6])))
    assert (found.least.value, found.most.value, found.tied) == (0.4, 0.8, 0)
    assert not found.decided
    assert found.bound(0.025) == pytest.approx(stats.binomtest(2, 5).proportion_ci().low)
    assert found.bound(0.975) == pytest.approx(stats.binomtest(4, 5).proportion_ci().high)
    assert not of_pairs(between((1, np.inf)), between((2, 3))).informative


@pytest.mark.parametrize("seed", range(5))
def test_two_censored_samples_are_all_their_pairings(seed):
    random = np.random.default_rng(seed)

    def censored(count):
        values = random.integers(0, 6, count)
        below, above = random.choice([0, 0, 0, 1, np.inf], (2, count))
        return variable(values - below, values + above, np.ones(count))

    x, y = censored(11), censored(7)
    rows, columns = np.indices((11, 7)).reshape(2, -1)
    found, pairings = of_two_samples(x, y), of_pairs(x.take(rows), y.take(columns))
    assert found.least.value == pytest.approx(pairings.least.value)
    assert found.most.value == pytest.approx(pairings.most.value)


def test_a_known_stress():
    x = np.array([1.0, 2, 3, 4])
    assert of_known_stress(exactly(x), 1.5).least.value == 0.75
    cdf = stats.norm(2).cdf
    assert of_known_stress(exactly(x), cdf).least.value == pytest.approx(cdf(x).mean())
    open_ended = of_known_stress(between((2, np.inf), (-np.inf, 2)), cdf)
    assert (open_ended.least.value, open_ended.most.value) == (0.25, 0.75)


@pytest.mark.parametrize(("s", "k"), [(2, 5), (1, 3), (3, 3)])
def test_systems_count_every_set_of_k_components(s, k):
    random = np.random.default_rng(3)
    (first, second), stress = random.normal(1, 1, (2, 20, 5)), random.normal(0, 1, 20)
    survives = np.minimum(first, second) > stress[:, None]
    expected = np.mean([survives[:, some].sum(axis=1) >= s for some in combinations(range(5), k)])
    arguments = [exactly(first), exactly(second)], exactly(stress), np.arange(20).repeat(5)
    assert of_systems(*arguments, s, k).least.value == pytest.approx(expected)
    assert of_systems(*arguments, s, 6) is None


def coverage(draw, reliability, replications=300):
    ends = np.array([interval(draw()) for _ in range(replications)])
    return np.mean((ends[:, 0] <= reliability) & (reliability <= ends[:, 1]))


@pytest.mark.parametrize(("m", "n", "mean"), [(5, 5, 2), (10, 30, 2), (30, 30, 7), (60, 60, 1)])
def test_two_samples_of_unequal_spread_are_covered(m, n, mean):
    random = np.random.default_rng(4)

    def draw():
        return of_two_samples(exactly(random.normal(mean, 3, m)), exactly(random.normal(0, 0.3, n)))

    assert coverage(draw, stats.norm.cdf(mean / np.hypot(3, 0.3))) >= 0.925


@pytest.mark.parametrize("mean", [0, 1.6])
def test_groups_restore_the_coverage_that_their_likeness_takes(mean):
    random, groups = np.random.default_rng(5), np.arange(20).repeat(10)

    def draw(labels):
        margin = mean + 0.8 * random.normal(size=20)[groups] + 0.6 * random.normal(size=200)
        return of_known_stress(exactly(margin, labels), 0.0)

    assert coverage(lambda: draw(groups), stats.norm.cdf(mean)) >= 0.925
    assert coverage(lambda: draw(None), stats.norm.cdf(mean)) < 0.85
