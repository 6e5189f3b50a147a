"""A result as text, JSON, tables and a page."""
