"""What each column of a block is for, and what its cells mean. Each step asks once for a column, never for a cell."""
