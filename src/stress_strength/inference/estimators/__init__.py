"""The searches that find a model's estimates. `choose` picks one for a model and a sample."""
