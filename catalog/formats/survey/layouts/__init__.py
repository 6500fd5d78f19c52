"""The layouts that a table may come in. Each says whether a region fits it, and turns it into blocks."""
