"""Baskets and quotes: filling one, requesting one, and laying one out."""
