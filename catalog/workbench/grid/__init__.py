"""The grid in which tables, values, rules, price lines, items and references are edited."""
