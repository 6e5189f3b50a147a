import math

import pytest

from stress_strength.replication.digits import significant, to_error


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (10.02641, 0.31, "10.03"),
        (572.8827, 27.0, "573"),
        (572.8827, 270.0, "573"),
        (0.530612, 0.00012, "0.5306"),
        (-0.001, 2.0, "0.0"),
        (0.530612, 0.0, "0.5306"),
        (0.530612, math.nan, "0.5306"),
        (None, None, ""),
    ],
)
def test_a_value_is_printed_to_the_second_digit_of_its_error(value, error, text):
    assert to_error(value, error) == text


def test_significant_digits_have_a_limit_on_their_decimals():
    texts = [significant(value, 4) for value in (123.46972, 0.43096, 0.0078712, 0.0, math.inf)]
    assert texts == ["123.5", "0.4310", "0.00787", "0.00000", "inf"]
