"""Give every printed number a verdict, and test the printed conclusions."""
