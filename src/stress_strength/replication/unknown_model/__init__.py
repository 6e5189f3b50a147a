"""How often the intervals of `analyse` hold R when the model is not known (docs/analyse.md)."""
