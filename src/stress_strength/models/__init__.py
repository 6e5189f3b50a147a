"""Models, samples, and the one likelihood that joins any model to any sample."""
