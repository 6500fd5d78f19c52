"""The model formats of other tools."""
