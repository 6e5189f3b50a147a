"""Read the files that people save, and the tables that programs pass."""
