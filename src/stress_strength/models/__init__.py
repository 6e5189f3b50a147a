"""The pair and system models: each samples, scores and gives R, for a batch at once."""
