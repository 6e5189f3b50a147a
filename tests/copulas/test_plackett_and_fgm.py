"""Closed forms that the two families' own formulas do not use. See also test_precision.py."""

import numpy as np
import pytest
from scipy.integrate import dblquad

from stress_strength import Pair, Weibull
from stress_strength.copulas import FGM, Plackett, distinct_copulas, find_copula

U, V = np.meshgrid([0.01, 0.3, 0.5, 0.9], [0.05, 0.5, 0.8, 0.99])


@pytest.mark.parametrize("theta", [1e-3, 0.4, 1, 7, 1e3])
def test_placketts_parameter_is_the_odds_ratio_of_every_table(theta):
    both = Plackett(theta).cdf(U, V)
    np.testing.assert_allclose(both * (1 - U - V + both) / (U - both) / (V - both), theta, 1e-7)


def test_placketts_tau_is_that_of_an_adaptive_integral():
    def product_of_slopes(v, u, theta=5):
        root = np.sqrt((1 + (theta - 1) * (u + v)) ** 2 - 4 * theta * (theta - 1) * u * v)
        one, other = (1 + (theta - 1) * a - (theta + 1) * b for a, b in ((u, v), (v, u)))
        return (1 - one / root) * (1 - other / root) / 4

    tau = 1 - 4 * dblquad(product_of_slopes, 0, 1, 0, 1)[0]
    np.testing.assert_allclose(Plackett([5, 1, 1 / 5]).tau(), [tau, 0, -tau], atol=1e-7)


@pytest.mark.parametrize("theta", [-1, 0.3, 1])
def test_reliability_of_exponentials_under_fgm(theta):
    a, b = 1.0, 3.0
    shift = b / (a + b) - b / (2 * a + b) - 2 * b / (a + 2 * b) + 2 * b / (2 * a + 2 * b)
    found = Pair(Weibull(a, 1), Weibull(b, 1), FGM(theta)).reliability().value
    assert found == pytest.approx(b / (a + b) + theta * shift, abs=1e-9)


@pytest.mark.parametrize(
    "copula", [*map(Plackett, [1e-4, 1, 1 + 1e-9, 1e4]), *map(FGM, [-1, 0, 1e-9, 1])], ids=repr
)
def test_the_quantile_inverts_the_conditional_in_both_tails(copula):
    log_u, log_w = np.meshgrid(*[[-600.0, -30, -0.7, -1e-6, -1e-40]] * 2)
    log_v = copula.log_conditional_quantile_at(log_u, log_w)
    np.testing.assert_allclose(copula.log_conditional_at(log_u, log_v), log_w, rtol=1e-9)


@pytest.mark.parametrize("family", [Plackett, FGM])
def test_a_rotation_is_no_new_model(family):
    assert distinct_copulas(family.rotated(d) for d in (0, 90, 180, 270)) == [family]


@pytest.mark.parametrize("family", [Plackett, FGM])
def test_a_users_family_of_the_same_name_takes_the_built_ins_place(family, tmp_path):
    file = tmp_path / "mine.py"
    file.write_text(f"""
from stress_strength import Copula
class Mine(Copula):
    name, parameters = {family.name!r}, {{}}
    def cdf(self, u, v): return u * v
    def log_density(self, u, v): return 0 * u * v
""")
    assert find_copula(family.name) is family
    assert find_copula(family.name, [file]).__name__ == "Mine"
    assert find_copula(f"{family.name}-90", [file]).is_users()
