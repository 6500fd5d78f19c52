"""The product model: its fields, vocabulary, prices and stored form, and the compiled product. No Django."""
