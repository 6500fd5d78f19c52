"""The list of a product's tables, and the pages of one table."""
