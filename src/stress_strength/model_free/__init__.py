"""R from the data alone: the share that held, and its interval. No distribution is assumed."""
