"""Versions: building, opening, comparing and publishing them."""
