"""Confidence bounds. `kinds` is the table of them all."""
