"""The measures of a study, and their Monte Carlo errors."""

import numpy as np
import pytest
from scipy import stats

from stress_strength.studies.procedures import BOUNDS
from stress_strength.studies.summary import accuracy, average, coverage


def test_an_average_has_scipys_standard_error_and_counts_what_it_used():
    values = np.random.default_rng(1).exponential(size=50)
    found = average(np.r_[values, np.nan, np.inf])
    assert found == pytest.approx(
        (values.mean(), stats.sem(values), values.std(ddof=1), np.median(values), 50)
    )
    assert average(np.array([np.nan])).used == 0
    assert np.isnan(average(np.array([1.0])).se)


def test_each_error_matches_the_spread_over_repeated_studies():
    studies = []
    for estimates in np.random.default_rng(2).normal(1.3, 1, size=(400, 300)):
        ends = np.column_stack([estimates - 1.5, estimates * 1.1 + 1.5, estimates - 1])
        studies.append(accuracy(estimates, 1) | coverage(ends.view(BOUNDS)[:, 0], 1))
    expected = {"mean": 1.3, "bias": 0.3, "mse": 1.09, "rmse": 1.09**0.5, "mean_length": 3.13}
    expected["coverage"] = stats.norm.cdf(1.2) - stats.norm.cdf(-0.5 / 1.1 - 1.3)
    expected["lower_coverage"] = stats.norm.cdf(0.7)
    for name, value in expected.items():
        values, errors = np.transpose([(row[name], row[f"{name}_se"]) for row in studies])
        assert values.mean() == pytest.approx(value, abs=0.01)
        assert errors.mean() == pytest.approx(values.std(), rel=0.12)


def test_each_replication_is_counted_once_and_no_interval_is_a_miss():
    nan = np.nan
    ends = [(0, 1, 0.1), (0.6, 0.8, 0.5), (0.7, 0.9, 0.7), (0.1, 0.3, 0.2), (nan,) * 3]
    row = coverage(np.array([*ends, (0.6, nan, 0.6)], BOUNDS), 0.5)
    shares = [row[key] for key in ("coverage", "miss_below", "miss_above", "no_interval")]
    assert shares == pytest.approx([1 / 6, 2 / 6, 1 / 6, 2 / 6])
    assert row["coverage_se"] == pytest.approx((5 / 36 / 6) ** 0.5)
    assert (row["mean_length"], row["longest"]) == pytest.approx((1.6 / 4, 1))
    assert row["lower_coverage"] == 0.5
