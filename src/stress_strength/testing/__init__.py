"""The checks that every built-in family passes, to run on a family of your own."""

from stress_strength.testing.margins import MARGIN_CHECKS, check_margin
from stress_strength.testing.suite import COPULA_CHECKS, check_copula

__all__ = ["COPULA_CHECKS", "MARGIN_CHECKS", "check_copula", "check_margin"]
