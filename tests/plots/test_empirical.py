import numpy as np
import pytest
from scipy import optimize, stats

from stress_strength.data.samples import variable
from stress_strength.plots.empirical import Empirical, band


def right_censored(seed, n=40):
    random = np.random.default_rng(seed)
    life, limit = random.weibull(2, (2, n)).round(1) + 0.1
    lower = np.minimum(life, limit)
    return variable(lower, np.where(life > limit, np.inf, life), random.integers(1, 4, n))


def scipys_estimate(values, x):
    lower, exact = values.lower.repeat(values.count), values.exact.repeat(values.count)
    return stats.ecdf(stats.CensoredData(lower[exact], right=lower[~exact])).cdf.evaluate(x)


@pytest.mark.parametrize("seed", range(3))
def test_right_censored_values_with_counts_have_kaplan_and_meiers_estimate(seed):
    values = right_censored(seed)
    x = np.linspace(0, values.lower.max(), 50)
    assert Empirical.of(values).cdf(x) == pytest.approx(scipys_estimate(values, x))


def test_left_censoring_is_the_mirror_image_of_right_censoring():
    values = right_censored(1)
    mirrored = Empirical.of(
        variable(-values.upper, -values.lower - 1e-9 * ~values.exact, values.count)
    )
    x = np.arange(0.15, values.lower.max(), 0.1)
    assert 1 - mirrored.cdf(-x) == pytest.approx(scipys_estimate(values, x), abs=1e-4)


def test_one_inspection_of_each_unit_gives_the_isotonic_regression():
    random = np.random.default_rng(2)
    times = np.sort(random.random(30))
    failed = random.random(30) < times
    values = variable(
        np.where(failed, -np.inf, times), np.where(failed, times, np.inf), np.ones(30)
    )
    expected = optimize.isotonic_regression(failed * 1.0).x
    assert Empirical.of(values).cdf(times) == pytest.approx(expected, abs=2e-3)


def test_exact_values_are_plotted_at_the_middle_of_their_steps_and_bins_at_their_tops():
    x, probability = Empirical.of(variable(np.array([3.0, 1, 2, 2]))).positions()
    assert (x.tolist(), probability.tolist()) == ([1, 2, 3], [0.125, 0.5, 0.875])
    bins = Empirical.of(variable(np.array([0.0, 1, 2]), np.array([1.0, 2, 3]), np.array([1, 2, 1])))
    assert np.array(bins.positions()) == pytest.approx(np.array([[1, 2], [0.25, 0.75]]))
    assert bins.cdf(np.array([-1, 0.5, 1.5, 4])) == pytest.approx([0, 0.125, 0.5, 1])


def test_the_band_holds_the_truth_under_censoring():
    random, inside = np.random.default_rng(3), []
    for _ in range(60):
        life, limit = random.exponential(1, (2, 60))
        values = variable(
            np.minimum(life, limit), np.where(life > limit, np.inf, life), np.ones(60)
        )
        x, probability = Empirical.of(values).positions()
        lower, upper = band(values, x, probability, 0.95)
        inside += [np.mean((lower <= stats.expon.cdf(x)) & (stats.expon.cdf(x) <= upper))]
    assert 0.92 < np.mean(inside) < 0.995
