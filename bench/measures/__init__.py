"""One file for each measure. Its `measure` gives rows of the table, and fails if a result is wrong."""
