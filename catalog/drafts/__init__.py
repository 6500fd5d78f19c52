"""A product's one draft in the database, and every way to edit it."""
