"""Simulation studies.

A *design* is a true model and the plan of its test. A *procedure* turns each of a design's samples
into named estimates and bounds. A study runs procedures on the same samples, and `summary` reduces
what they found to measures such as bias and coverage, each with its Monte Carlo error.
"""
