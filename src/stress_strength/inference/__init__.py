"""Estimators, intervals, resampling, tests of fit and simulation studies."""
