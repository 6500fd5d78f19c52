"""Taking one earlier edit out of a product model, and leaving the later ones in."""
