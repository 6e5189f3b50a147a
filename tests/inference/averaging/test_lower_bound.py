"""The lower bound of `analyse`, on samples for which it should not be signed without thought."""

from pathlib import Path

import pandas as pd
import pytest
from scipy import stats

import stress_strength as ss

CASES = Path(__file__).parents[2] / "cli/cases"


@pytest.mark.parametrize("seed", range(3))
def test_it_is_that_of_the_most_cautious_plausible_model(seed):
    x = ss.Weibull(shape=10, scale=500).sample(30, seed=seed)
    result = ss.analyse(x, known_stress=250)
    assert len(result.fits) > 1
    assert result.lower_bound() == pytest.approx(min(fit.lower_bound() for fit in result.fits))


def test_a_failure_that_the_models_make_unlikely_gets_a_warning():
    frame = pd.read_csv(CASES / "one-broke.csv")
    assert "unlikely-failure" in [
        each.code for each in ss.analyse(frame, known_stress=450).warnings
    ]
    expected = ss.Normal(500, 20).quantile((pd.RangeIndex(200) + 0.5) / 200)
    fit = ss.PairModel("normal").fit(expected, known_stress=450, rivals=False)
    assert fit.model_free.description.startswith("199 of 200")
    assert "unlikely-failure" not in [each.code for each in fit.warnings]


def test_one_open_outcome_does_not_hand_the_headline_to_the_models():
    result = ss.analyse(pd.read_csv(CASES / "one-open-outcome.csv"), known_stress=400)
    assert (result.basis, result.reliability) == ("data", pytest.approx(179 / 201))
    assert result.lower_bound() == pytest.approx(stats.beta(179, 23).ppf(0.05))
