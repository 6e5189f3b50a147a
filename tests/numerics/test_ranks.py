import numpy as np
import pytest
from scipy import stats

from stress_strength.numerics.ranks import (
    joint_ecdf,
    kendall_tau,
    mid_joint_ecdf,
    pseudo_observations,
)


@pytest.fixture(params=[3, 200, 201, 256, 1000])
def length(request):
    return request.param


@pytest.fixture(params=[1, 12], ids=["tied", "distinct"])
def pairs(request, length):
    x, noise = np.random.default_rng(length).normal(size=(2, 3, length))
    return x.round(request.param), (x + noise).round(request.param)


def test_joint_ecdf_is_the_count_over_all_pairs(pairs):
    x, y = pairs
    expected = ((x[:, None] <= x[..., None]) & (y[:, None] <= y[..., None])).mean(axis=2)
    np.testing.assert_allclose(joint_ecdf(x, y), expected, rtol=1e-14)


def test_ties_count_half(pairs, length):
    x, y = (0.5 + np.sign(values[..., None] - values[:, None]) / 2 for values in pairs)
    np.testing.assert_allclose(mid_joint_ecdf(*pairs), ((x * y).sum(axis=2) + 0.75) / length)


def test_kendall_tau_is_scipys(pairs):
    expected = [stats.kendalltau(x, y).statistic for x, y in zip(*pairs, strict=True)]
    np.testing.assert_allclose(kendall_tau(*pairs), expected, atol=1e-13)


def test_pseudo_observations_are_mid_ranks(pairs, length):
    expected = stats.rankdata(pairs[0], axis=1) / (length + 1)
    np.testing.assert_allclose(pseudo_observations(pairs[0]), expected)
