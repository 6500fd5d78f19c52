"""Finding the tables on a sheet, their headers, and the rows that are no data."""
