"""The test of the paper's claim that its estimates are stable over random starts."""

import numpy as np
import pytest
from scipy import optimize

from stress_strength.replication.cai import designs, equation_15, local_search, random_starts
from stress_strength.report.tables import Table

DESIGN = designs.system_design((7, 4, 4, 3), 2, 20, 2, 4)
TRUTH = np.array([7.0, 4, 4, 3, 2])


def test_an_estimate_is_stable_only_if_every_start_gives_about_the_same():
    found = np.array([[2, 2.19, 2.1], [2, 2.21, 2.1], [2, np.nan, 2]])[:, :, None]
    assert random_starts.is_stable(found, np.array([2.0])).ravel().tolist() == [True, False, False]


def test_at_no_distance_every_start_is_the_search_from_the_truth():
    estimates = local_search.estimate(DESIGN, range(5), seed=1)["free"]
    from_the_truth = np.array(estimates.tolist())[:, None, :6]
    assert np.allclose(random_starts.estimates(DESIGN, 0, 5, seed=1), from_the_truth)


def test_the_starts_fill_the_stated_range_and_differ(monkeypatch):
    def stay(log_z, log_t, truth, box, start):
        return start, np.ones(len(start), bool)

    monkeypatch.setattr(local_search, "nearest_maximum", stay)
    ratios = (random_starts.estimates(DESIGN, 0.5, 130, seed=1)[..., :5] / TRUTH).reshape(-1, 5)
    assert np.unique(ratios).size == ratios.size
    assert ratios.min(axis=0) == pytest.approx([0.5] * 5, abs=0.02)
    assert ratios.max(axis=0) == pytest.approx([1.5] * 5, abs=0.02)


@pytest.mark.slow
def test_estimates_that_disagree_are_separate_maxima_to_scipy_too():
    """Otherwise the instability would be a fault of our search, and not of the likelihood."""
    found = random_starts.estimates(DESIGN, 0.5, 30, seed=1)[..., :5]
    unstable = np.flatnonzero(~random_starts.is_stable(found, TRUTH)[:, 4])
    log_z, log_t = local_search.log_samples(DESIGN, range(30), 1)
    assert unstable.size
    for sample in unstable:

        def criterion(parameters, z=log_z[sample, None], t=log_t[sample, None]):
            value, gradient, _ = equation_15.log_likelihood(parameters[None], z, t)
            return -value[0], -gradient[0]

        for end in found[sample]:
            box = local_search.limits(TRUTH)["free"].T
            polished = optimize.minimize(criterion, end, jac=True, bounds=box)
            assert criterion(end)[0] - polished.fun < 1e-4


@pytest.mark.slow
def test_the_table_counts_the_stable_samples_of_each_design(tmp_path):
    random_starts.render(seed=1, samples=12, table=[tmp_path / "starts.json"])
    rows = Table.read([tmp_path / "starts.json"]).rows()
    assert len(rows) == 2 * 12 * 6
    [row] = [row for row in rows if [*row.values()][:4] == ["0.5", "7,4,4,3,2", "20", "theta"]]
    thetas = random_starts.estimates(DESIGN, 0.5, 12, seed=1)[..., 4]
    assert int(row["stable"]) == sum(max(each) - min(each) <= 0.2 for each in thetas)
