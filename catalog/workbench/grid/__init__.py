"""The grid in which tables, rules, items and references are edited."""
