"""Numerical tools that the copulas need, and that know nothing of copulas."""
