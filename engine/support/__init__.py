"""Bits, arrays and lazy values: helpers that know nothing of products."""
