import numpy as np
import pytest
from scipy import stats

from stress_strength.errors import InputError
from stress_strength.numerics.streams import Stream


def test_a_replication_is_the_same_in_any_range():
    stream = Stream(5, "design")
    np.testing.assert_array_equal(stream.uniforms(0, 20, 7)[13:15], stream.uniforms(13, 15, 7))


def test_seeds_and_names_give_unrelated_uniforms():
    streams = [Stream(1), Stream(2), Stream(1, "a"), Stream(1).child("a"), Stream(1).child("b")]
    draws = np.concatenate([stream.uniforms(0, 1, 10_000) for stream in streams])
    assert np.abs(np.corrcoef(draws) - np.eye(5)).max() < 0.04
    assert stats.kstest(draws.ravel(), "uniform").pvalue > 0.001


@pytest.mark.parametrize("seed", [-1, 1.5, "1", True])
def test_a_bad_seed_is_named(seed):
    with pytest.raises(InputError, match="seed must be a whole number of at least 0"):
        Stream.seeded(seed)
