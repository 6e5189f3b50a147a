"""All that is particular to the two replicated works, and the audit of their numbers."""
