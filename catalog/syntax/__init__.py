"""Names, numbers, cells and rules as text, and what can go wrong in reading them. It knows no product."""
