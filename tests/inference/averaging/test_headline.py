"""The rule that picks the headline."""

import numpy as np
import pytest

from stress_strength.data.samples import variable
from stress_strength.inference.averaging.headline import speak_for_themselves
from stress_strength.inference.model_free import of_known_stress


def counted(failed, n=100):
    return of_known_stress(variable(np.arange(n) * 1.0), failed - 0.5)


@pytest.mark.parametrize(
    ("failed", "modelled", "by_data", "conflict"),
    [
        (3, 0.97, True, False),
        (97, 0.03, True, False),
        (2, 0.98, False, False),
        (0, 0.9999, False, False),
        (2, 0.9999, True, True),
        (98, 0.0001, True, True),
        (0, 0.9, False, True),
    ],
)
def test_the_data_lead_with_three_failures_or_more_than_the_models_allow(
    failed, modelled, by_data, conflict
):
    assert speak_for_themselves(counted(failed), modelled) == by_data
    assert counted(failed).conflicts_with(modelled) == conflict


def test_bounds_alone_are_never_the_headline():
    lower = np.arange(100.0)
    upper = np.where(lower == 5, np.inf, lower)
    assert not speak_for_themselves(of_known_stress(variable(lower, upper, lower * 0 + 1), 20), 0.8)
