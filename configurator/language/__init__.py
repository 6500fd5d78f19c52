"""The customer's language: which it is, and a product's texts, numbers and money in it."""
