"""The public names. Import them from `stress_strength`."""

from stress_strength.api.analyse import Assessment, analyse
from stress_strength.api.bootstrap import Bootstrap
from stress_strength.api.compare import Comparison, compare
from stress_strength.api.copula import CopulaFit, fit_copula
from stress_strength.api.margin import MarginFit, MarginModel
from stress_strength.api.pair import PairFit, PairModel
from stress_strength.api.posterior import Posterior
from stress_strength.api.results import Interval
from stress_strength.api.study import StudyResult, run_study
from stress_strength.api.system import SystemFit, SystemModel
from stress_strength.copulas import (
    BB1,
    FGM,
    Clayton,
    Copula,
    Frank,
    Gaussian,
    Gumbel,
    Independence,
    Joe,
    Plackett,
    Student,
)
from stress_strength.data.censored import Censored
from stress_strength.errors import Caveat, FitError, FitWarning, InputError
from stress_strength.families import Range
from stress_strength.inference.goodness import Significance
from stress_strength.margins import (
    Exponential,
    Gamma,
    Kumaraswamy,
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
from stress_strength.report.requirement import Requirement

__all__ = [
    "BB1",
    "FGM",
    "Assessment",
    "Bootstrap",
    "Caveat",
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
    "Kumaraswamy",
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
    "Plackett",
    "Posterior",
    "Range",
    "Reliability",
    "Requirement",
    "Significance",
    "Student",
    "StudyResult",
    "System",
    "SystemFit",
    "SystemModel",
    "Weibull",
    "Weibull3",
    "analyse",
    "compare",
    "fit_copula",
    "run_study",
]
