"""Distributions of one variable. Each file in this folder that defines one adds it."""

from stress_strength.margins.base import Margin
from stress_strength.margins.exponential import Exponential
from stress_strength.margins.gamma import Gamma
from stress_strength.margins.kumaraswamy import Kumaraswamy
from stress_strength.margins.largest_extreme_value import LargestExtremeValue
from stress_strength.margins.log_logistic import LogLogistic
from stress_strength.margins.lognormal import Lognormal
from stress_strength.margins.lookup import find_margin, margin_families
from stress_strength.margins.modified_weibull import ModifiedWeibull
from stress_strength.margins.normal import Normal
from stress_strength.margins.scipy_known import as_margin
from stress_strength.margins.weibull import Weibull
from stress_strength.margins.weibull3 import Weibull3

__all__ = [
    "Exponential",
    "Gamma",
    "Kumaraswamy",
    "LargestExtremeValue",
    "LogLogistic",
    "Lognormal",
    "Margin",
    "ModifiedWeibull",
    "Normal",
    "Weibull",
    "Weibull3",
    "as_margin",
    "find_margin",
    "margin_families",
]
