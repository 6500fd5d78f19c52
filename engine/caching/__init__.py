"""Compiled data as bytes that can always be rebuilt."""
