"""Estimates, intervals and tests, with a model and without one, and their caveats."""
