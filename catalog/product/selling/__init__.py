"""What follows from a configuration beside its values: price, computed numbers, article number and items."""
