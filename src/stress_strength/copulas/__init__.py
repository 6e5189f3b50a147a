"""Bivariate copulas: one file for each family, found without a list to edit."""

from stress_strength.copulas.bb1 import BB1
from stress_strength.copulas.clayton import Clayton
from stress_strength.copulas.core.base import Copula
from stress_strength.copulas.fgm import FGM
from stress_strength.copulas.frank import Frank
from stress_strength.copulas.gaussian import Gaussian
from stress_strength.copulas.gumbel import Gumbel
from stress_strength.copulas.independence import Independence
from stress_strength.copulas.joe import Joe
from stress_strength.copulas.lookup import (
    copula_families,
    distinct_copulas,
    find_copula,
    rotated_copulas,
    sign_advice,
    simpler_family,
)
from stress_strength.copulas.plackett import Plackett
from stress_strength.copulas.student import Student

__all__ = [
    "BB1",
    "FGM",
    "Clayton",
    "Copula",
    "Frank",
    "Gaussian",
    "Gumbel",
    "Independence",
    "Joe",
    "Plackett",
    "Student",
    "copula_families",
    "distinct_copulas",
    "find_copula",
    "rotated_copulas",
    "sign_advice",
    "simpler_family",
]
