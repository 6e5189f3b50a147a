"""Stress-strength reliability when a copula ties two variables together."""
