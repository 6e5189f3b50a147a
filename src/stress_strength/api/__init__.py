"""The public names. Import them from `stress_strength`."""

from stress_strength.api.assessment import Assessment
from stress_strength.api.bounds import Interval
from stress_strength.api.censored import Censored
from stress_strength.api.comparison import Comparison
from stress_strength.api.copula import CopulaFit, fit_copula
from stress_strength.api.margin import MarginFit, MarginModel
from stress_strength.api.pair import PairFit, PairModel
from stress_strength.api.ranking import compare
from stress_strength.api.resampling import Bootstrap
from stress_strength.api.system import SystemModel
from stress_strength.api.system_fit import SystemFit
from stress_strength.api.unknown_model import analyse
from stress_strength.copulas import (
    BB1,
    Clayton,
    Copula,
    Frank,
    Gaussian,
    Gumbel,
    Independence,
    Joe,
    Student,
)
from stress_strength.errors import FitError, FitWarning, InputError
from stress_strength.families import Range
from stress_strength.inference.diagnostics import Significance
from stress_strength.margins import (
    Exponential,
    Gamma,
    LargestExtremeValue,
    LogLogistic,
    Lognormal,
    Margin,
    ModifiedWeibull,
    Normal,
    Weibull,
    Weibull3,
)
from stress_strength.models.known import Reliability
from stress_strength.models.pair import Pair
from stress_strength.models.system import System

__all__ = [
    "BB1",
    "Assessment",
    "Bootstrap",
    "Censored",
    "Clayton",
    "Comparison",
    "Copula",
    "CopulaFit",
    "Exponential",
    "FitError",
    "FitWarning",
    "Frank",
    "Gamma",
    "Gaussian",
    "Gumbel",
    "Independence",
    "InputError",
    "Interval",
    "Joe",
    "LargestExtremeValue",
    "LogLogistic",
    "Lognormal",
    "Margin",
    "MarginFit",
    "MarginModel",
    "ModifiedWeibull",
    "Normal",
    "Pair",
    "PairFit",
    "PairModel",
    "Range",
    "Reliability",
    "Significance",
    "Student",
    "System",
    "SystemFit",
    "SystemModel",
    "Weibull",
    "Weibull3",
    "analyse",
    "compare",
    "fit_copula",
]
