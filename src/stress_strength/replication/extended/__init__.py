"""Corrected and further analyses of both documents' examples, by the library's own methods."""
