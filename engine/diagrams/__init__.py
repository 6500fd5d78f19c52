"""One table's diagram over the solution space: its forms, its column order, and arc consistency."""
