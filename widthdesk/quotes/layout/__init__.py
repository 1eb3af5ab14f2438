"""Working out which column of a file holds what, and how its dates and numbers are spelled."""
