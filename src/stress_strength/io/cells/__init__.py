"""What the cells of a table say: numbers, bounds, units, labels and headings."""
