"""A study's data as plain arrays, what a fit requires of them, and the way to a sample."""
