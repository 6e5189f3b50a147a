"""The checks behind a fit's warnings, by what they are about."""
