"""What a product's rules, formulas and article number mean, given its names and values."""
