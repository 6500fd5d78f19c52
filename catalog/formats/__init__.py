"""From a file to a product model and back. No Django."""
