"""The one reader of users' table files: CSV, TSV, Excel, Parquet, FIX and JSON, compressed or not.

`read_rows` returns a small file whole; `open_table` streams a large one in Polars batches.
"""

from widthdesk.tablefiles.names import Names
from widthdesk.tablefiles.opening import open_table
from widthdesk.tablefiles.small import Record, SmallTable, read_rows
from widthdesk.tablefiles.table import Row, SeveralParts, TableError, TableFile, TooLarge

__all__ = [
    "Names",
    "Record",
    "Row",
    "SeveralParts",
    "SmallTable",
    "TableError",
    "TableFile",
    "TooLarge",
    "open_table",
    "read_rows",
]
