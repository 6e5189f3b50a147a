"""Which column is which: the values, their status, their counts, and those that are not used."""
