"""Questions that a modeler asks about a product. No Django."""
