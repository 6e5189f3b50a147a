import numpy as np
import pytest
from scipy import stats

from stress_strength.numerics.importance import Mixture, sample_density


def near(centre, sd=1.0):
    return Mixture.of(np.ones(1), np.array([centre], float), sd**2 * np.eye(len(centre))[None])


def draws_of(log_density, start, count=4000, seed=1, **options):
    found = sample_density(log_density, start, count, np.random.default_rng(seed), **options)
    return found.points[found.order], found


def banana(points):
    return -(points[:, 0] ** 2) / 2 - ((points[:, 1] - points[:, 0] ** 2) / 0.3) ** 2 / 2


def test_a_mixtures_density_is_scipys():
    covariances = np.array([[[2.0, 0.5], [0.5, 1.0]], [[0.3, 0.0], [0.0, 4.0]]])
    mixture = Mixture.of(
        np.array([1.0, 3.0]), np.array([[0.0, 1], [4, -2]]), covariances
    ).defended()
    points = mixture.draw(50, np.random.default_rng(1))
    parts = zip(mixture.shares, mixture.centres, mixture.covariances, mixture.freedom, strict=True)
    expected = sum(share * stats.multivariate_t(c, v, df).pdf(points) for share, c, v, df in parts)
    assert np.exp(mixture.densities(points)[0]) == pytest.approx(expected, rel=1e-10)


def test_a_curved_ridge_gets_its_own_distribution():
    draws, found = draws_of(banana, near([0, 0]))
    assert found.converged
    assert len(draws) == 4000
    for standard in draws[:, 0], (draws[:, 1] - draws[:, 0] ** 2) / 0.3:
        assert stats.kstest(standard, "norm").statistic < 2 / np.sqrt(found.effective_size)


def test_two_modes_get_their_own_shares():
    def density(points):
        first, second = stats.norm(-3, 0.3).logpdf(points), stats.norm(3, 1).logpdf(points)
        return np.logaddexp(np.log(0.2) + first.sum(axis=1), np.log(0.8) + second.sum(axis=1))

    start = Mixture.of(np.ones(2), np.array([[-3.0, -3], [3, 3]]), np.array([np.eye(2)] * 2))
    assert (draws_of(density, start)[0][:, 0] < -1).mean() == pytest.approx(0.2, abs=0.025)


def test_a_rough_density_that_is_wrong_does_not_bias_the_draws():
    draws, _ = draws_of(
        lambda x: -(x[:, 0] ** 2) / 2, near([1]), rough=lambda x: -((x[:, 0] - 1) ** 2) / 2
    )
    assert draws.mean() == pytest.approx(0, abs=0.06)


@pytest.mark.slow
def test_the_effective_size_is_what_the_spread_over_seeds_shows():
    runs = [draws_of(banana, near([0, 0]), 600, seed) for seed in range(40)]
    scores = [draws[:, 0].mean() * np.sqrt(found.effective_size) for draws, found in runs]
    assert 0.65 < np.std(scores) < 1.45


def test_a_density_that_no_mixture_can_follow_is_not_called_converged():
    def comb(points):
        return np.where(points[:, 0] * 1e4 % 1 < 0.002, -(points[:, 0] ** 2) / 2, -np.inf)

    assert not draws_of(comb, near([0]))[1].converged


def test_a_density_that_is_nowhere_positive_gives_nothing():
    generator = np.random.default_rng(1)
    assert sample_density(lambda x: np.full(len(x), np.nan), near([0]), 100, generator) is None
