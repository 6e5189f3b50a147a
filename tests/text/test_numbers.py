import numpy as np
import pytest

from stress_strength.text.numbers import DOWN, UP, number_text, probability_text, range_text


@pytest.mark.parametrize(
    ("value", "down", "up"),
    [
        (0.998959, "0.9989", "0.999"),
        (0.95, "0.95", "0.95"),
        (0.99999996, "0.99999996", "0.99999996"),
        (1 - 2**-53, "0.999999999999999", "1"),
        (1e-20, "0", "1e-15"),
        (0.0, "0", "0"),
        (np.nan, "-", "-"),
    ],
)
def test_a_bound_for_a_probability(value, down, up):
    assert (probability_text(value, 4, DOWN), probability_text(value, 4, UP)) == (down, up)


def test_a_printed_interval_holds_the_one_that_was_found():
    random = np.random.default_rng(1)
    for value in random.normal(size=300) * 10.0 ** random.integers(-200, 200, 300):
        lower, upper = map(float, range_text([value, value], 4, number_text).split(" to "))
        assert lower <= value <= upper <= lower + 1.01e-3 * abs(value)
    assert range_text([-np.inf, np.inf], 4, number_text) == "-inf to inf"
