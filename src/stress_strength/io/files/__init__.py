"""From the bytes of a text file or a workbook to a table of text, under its header.

Only the commands read files, so the messages here may name their flags.
"""
