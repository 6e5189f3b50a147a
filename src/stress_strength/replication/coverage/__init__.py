"""How often each kind of interval for R holds the truth, and which estimator is closest."""
