"""Quotes: requesting one, and laying one out."""
