"""The coverage of the default interval on unpaired, censored and grouped data."""
