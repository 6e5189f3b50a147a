"""Batched optimisation, quadrature, differences and stable special functions."""
