"""Replay the computation that printed the tables of Kızılaslan (2026), and derive K1 to K6."""
