"""The file check against DuckDB and pandas."""
