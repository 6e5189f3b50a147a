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


@pytest.mark.parametrize(
    ("still_open", "modelled", "by_data"), [(1, 0.8, True), (10, 0.85, False), (10, 0.99, True)]
)
def test_bounds_are_the_headline_if_they_are_close_or_refute_the_models(
    still_open, modelled, by_data
):
    lower = np.arange(100.0)
    upper = np.where(lower < still_open, np.inf, lower)
    assert speak_for_themselves(of_known_stress(variable(lower, upper), 20), modelled) == by_data
