"""A known model takes one valid distribution for each of its parts."""

import numpy as np
import pytest
from scipy import stats

from stress_strength import Clayton, InputError, Normal, Pair, PairModel, System, Weibull

ONE, COLUMN = Normal(1, 1), np.array([[1.0], [2.0]])
USES = {
    "strength": lambda given: Pair(given, ONE).reliability(),
    "stress": lambda given: Pair(ONE, given).monte_carlo(10),
    "system": lambda given: System(ONE, ONE, given, Clayton(1), 1, 2).reliability(),
    "known": lambda given: PairModel("normal").fit([3, 4, 6, 5.5], known_stress=given),
}


@pytest.mark.parametrize("use", USES.values(), ids=USES)
@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: stats.Normal(mu=2, sigma=0), "does not accept"),
        (lambda: stats.Normal(mu=np.nan, sigma=1), "does not accept"),
        (lambda: stats.Uniform(a=2, b=1), "does not accept"),
        (lambda: 2 * stats.Normal(mu=2, sigma=-1) + 1, "does not accept"),
        (lambda: stats.Mixture([stats.Normal(), stats.Normal(mu=2, sigma=0)]), "does not accept"),
        (lambda: stats.norm(2, 0), "scale of scipy:norm must be in"),
        (lambda: stats.Normal(mu=[1, 2], sigma=1), "one number for each parameter"),
        (lambda: stats.norm([1, 2], 1), "one number for each parameter"),
        (lambda: stats.norm(COLUMN, 1), "one number for each parameter"),
        (lambda: Weibull(shape=2, scale=[1, 2]), "one number for each parameter"),
        (lambda: Normal(COLUMN, 1), "one number for each parameter"),
        (lambda: Normal([], 1), "one number for each parameter"),
    ],
)
def test_an_invalid_distribution_or_an_array_of_them_is_refused(use, make, message):
    given = make()
    with pytest.raises(InputError, match=message):
        use(given)


@pytest.mark.parametrize("family", [Clayton, Clayton.rotated(90)])
@pytest.mark.parametrize("theta", [[1, 2], COLUMN])
def test_an_array_of_copulas_is_refused(family, theta):
    with pytest.raises(InputError, match="copula must have one number for each parameter"):
        Pair(ONE, ONE, family(theta)).reliability()


@pytest.mark.parametrize("given", [Normal([2], 1), stats.norm([2], 1), stats.Normal(mu=2, sigma=1)])
def test_one_distribution_serves_in_any_form(given):
    assert Pair(given, ONE).reliability().value == pytest.approx(stats.norm.cdf(0.5**0.5))
