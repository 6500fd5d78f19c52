"""Coverage-guided fuzzing of Varitab's own parsers. `make fuzz` runs it; CI does not."""
