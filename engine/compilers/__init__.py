"""From all tables' diagrams to one circuit."""
