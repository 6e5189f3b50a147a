"""From the columns to a data set: one variable, a strength and a stress, or systems."""
