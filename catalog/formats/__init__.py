"""File readers and writers. Nothing here needs Django or a database."""
