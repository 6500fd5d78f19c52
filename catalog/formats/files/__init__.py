"""Bytes to sheets of cells, and sheets of text to bytes, for each kind of spreadsheet file."""
