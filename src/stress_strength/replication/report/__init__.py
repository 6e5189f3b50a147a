"""What a reviewer reads: the report, its summary page and the executed notebooks."""
