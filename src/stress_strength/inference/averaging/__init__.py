"""R when no model is named: list the candidates, screen them, and average the plausible ones."""
