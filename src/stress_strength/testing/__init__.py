"""The checks that every built-in copula passes, to run on a family of your own."""

from stress_strength.testing.suite import COPULA_CHECKS, check_copula

__all__ = ["COPULA_CHECKS", "check_copula"]
