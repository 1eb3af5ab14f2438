"""The file check and the report of quoting time, against DuckDB and pandas."""
