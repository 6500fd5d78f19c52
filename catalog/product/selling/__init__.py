"""What a customer is told of a variant: its figures, what its price is made of, and the texts to translate."""
