"""The check that every fit makes of a user's copula."""

from pathlib import Path

import numpy as np
import pytest

import stress_strength as ss
from stress_strength.copulas import copula_families, find_copula
from stress_strength.copulas.consistency import about_formulas

PlainBB1 = find_copula("bb1", [Path(__file__).parent / "cases/bb1.py"])


class Slipped(ss.Copula):
    """The density is Farlie, Gumbel and Morgenstern's, and the CDF has lost a factor."""

    name = "slipped"
    parameters = {"theta": ss.Range(-1, 1, closed="both")}

    def cdf(self, u, v):
        return u * v * (1 + self.theta / 2 * (1 - u) * (1 - v))

    def log_density(self, u, v):
        return np.log1p(self.theta * (1 - 2 * u) * (1 - 2 * v))


@pytest.mark.parametrize("family", [Slipped, Slipped.rotated(90)])
def test_a_fit_warns_of_a_cdf_that_contradicts_its_density(family):
    u, v = ss.Frank(2).sample(60, seed=1)
    with pytest.warns(ss.FitWarning, match="density of the slipped copula disagree"):
        ss.PairModel("normal", "normal", family).fit(u, v)
    with pytest.warns(ss.FitWarning, match="density of the slipped copula disagree"):
        ss.fit_copula(u, v, family)


def test_a_slip_is_found_though_the_fit_ends_at_independence():
    assert list(about_formulas(Slipped(0)))


@pytest.mark.parametrize("name", sorted(set(copula_families()) - {"independence"}))
def test_sound_formulas_pass_at_any_strength_of_dependence(name):
    family = type("Mine", (find_copula(name),), {"__module__": "mine"})
    assert family.is_users()
    for tau in np.linspace(*family.tau_range(), 40):
        assert not list(about_formulas(family.from_tau(tau)))


@pytest.mark.long_double
@pytest.mark.parametrize("values", [(1e-6, 1.5), (0.5, 1.000001), (2, 3), (30, 1.2), (5, 20)])
def test_a_plain_bb1_passes(values):
    assert not list(about_formulas(PlainBB1(*values)))
