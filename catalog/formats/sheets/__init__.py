"""Sheets in the documented workbook format, to and from a product model."""
