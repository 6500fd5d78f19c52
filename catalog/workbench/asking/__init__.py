"""Questions about a product: analyses, why something is not possible, and where something is used."""
