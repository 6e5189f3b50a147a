"""The suite that users run, on every family that is found, and on families with known faults."""

import numpy as np
import pytest

from stress_strength.copulas import Copula, Frank, copula_families
from stress_strength.families import Range
from stress_strength.testing import COPULA_CHECKS, check_copula

FAMILIES = [f.rotated(d) for f in copula_families().values() for d in (0, 90, 180, 270)]


@pytest.mark.parametrize("check", COPULA_CHECKS)
@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family.name)
def test_every_family_found(family, check):
    COPULA_CHECKS[check](family)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "degrees"),
    [
        *(
            (name, 0)
            for name in ("amh", "plain-clayton", "plain-gumbel", "plain-plackett", "lopsided")
        ),
        ("amh", 180),
        ("lopsided", 90),
    ],
)
def test_families_that_state_only_cdf_and_density(user_families, name, degrees):
    assert check_copula(user_families[name].rotated(degrees)) == list(COPULA_CHECKS)


def test_a_family_with_no_parameter():
    class Product(Copula):
        name = "product"
        parameters = {}

        def cdf(self, u, v):
            return u * v

        def log_density(self, u, v):
            return 0

    assert check_copula(Product) == list(COPULA_CHECKS)


def morgenstern_density(self, u, v):
    return np.log1p(0.5 * self.theta * (1 - 2 * u) * (1 - 2 * v))


FAULTS = {
    "boundary values": {"cdf": lambda self, u, v: u * v / (1 - self.theta * (1 - u) / 2)},
    "uniform margins": {"log_density": lambda self, u, v: self.theta * u * v},
    "density": {"log_density": morgenstern_density},
    "conditional CDF": {"conditional_cdf": lambda self, v, given: v},
    "inverse": {"conditional_quantile": lambda self, probability, given: probability},
    "independence": {"independence": classmethod(lambda cls: 0.5)},
    "tau of samples": {"tau": lambda self: self.theta / 2},
    "recovery of theta": {"log_density": lambda self, u, v: morgenstern_density(self, u, 1 - v)},
    "reliability": {"conditional_quantile": lambda self, probability, given: probability**2},
}


@pytest.mark.slow
@pytest.mark.parametrize("check", FAULTS)
def test_each_check_catches_its_fault(user_families, check):
    faulty = type("Faulty", (user_families["amh"],), {"name": "faulty", **FAULTS[check]})
    with pytest.raises(AssertionError, match=r"but Faulty\(theta="):
        COPULA_CHECKS[check](faulty)


@pytest.mark.slow
def test_a_search_box_wider_than_the_formulas_can_serve(user_families):
    class Narrowed(user_families["plain-frank"]):
        parameters = {"theta": Range(search=(-20, 20))}

    with pytest.raises(AssertionError, match="`search` narrows it"):
        COPULA_CHECKS["search box"](user_families["plain-frank"])
    assert check_copula(Narrowed) == list(COPULA_CHECKS)
    assert Narrowed(5).tau() == pytest.approx(Frank(5).tau(), abs=1e-6)


@pytest.mark.slow
def test_the_report_lists_each_failed_check_and_no_other(user_families):
    faulty = type("Faulty", (user_families["amh"],), {"name": "faulty", **FAULTS["density"]})
    with pytest.raises(AssertionError, match=r"the faulty copula fails \d of 10 checks") as caught:
        check_copula(faulty)
    assert "- density: exp(log_density) must be" in str(caught.value)
    assert "- boundary values" not in str(caught.value)
