"""Reading the files that people save, and writing their text back safely."""
