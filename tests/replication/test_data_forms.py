"""The study of unpaired, censored and grouped data draws what its labels say."""

import re

import numpy as np
import pytest
from scipy import stats

from stress_strength import Normal, Pair, PairModel
from stress_strength.numerics.streams import Stream
from stress_strength.replication.data_forms import plans, simulation
from stress_strength.replication.data_forms.designs import DESIGNS

WITH_A_SHARE = [world for world in DESIGNS if "%" in world]


@pytest.mark.parametrize("world", WITH_A_SHARE)
def test_the_stated_share_is_censored_and_ten_values_stay_exact(world):
    sample = simulation.study_of(world, seed=1).samples(0, 300)
    censored = [sample[name] for name in sample.variables if sample[name].upper is not None]
    assert censored
    for lower, upper, _ in censored:
        stated = int(re.search(r"(\d+)%", world)[1]) / 100
        assert np.mean(lower < upper) == pytest.approx(stated, abs=0.02)
        assert np.sum(lower == upper, axis=1).mean() >= 10


def test_groups_share_an_effect_and_keep_their_margins():
    plan = plans.in_groups(plans.paired(6), 3, correlation=0.4)
    truth = Pair(Normal(5, 2), Normal(0, 1))
    sample = plan.draw(truth.joint, Stream.seeded(1).uniforms(0, 20_000, plan.uniforms))
    x, y = sample.arrays
    assert sample.groups.tolist() == [0, 0, 0, 1, 1, 1]
    within = np.kron(np.eye(4), np.full((3, 3), 0.4) + 0.6 * np.eye(3))
    np.testing.assert_allclose(np.corrcoef(np.hstack([x, y]).T), within, atol=0.03)
    assert stats.kstest(x[:, 0], stats.norm(5, 2).cdf).pvalue > 0.001


def test_the_study_measures_the_interval_that_a_user_gets():
    study = simulation.study_of("unpaired: normal, 10 and 30", seed=3)
    x, y = (values[0] for values in study.samples(4, 5).arrays)
    fit = PairModel(Normal, Normal).fit(x, y, unpaired=True)
    assert fit.interval_kind == simulation.default_kind(study)
    found = study.run(4, 5, [fit.interval_kind])[fit.interval_kind][0, -1]
    np.testing.assert_allclose(found, fit.interval(), atol=1e-5)
