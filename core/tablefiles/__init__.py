"""The one reader of users' table files: CSV, TSV, Excel and Parquet, packed or not.

`read_rows` returns a small file whole; `open_table` streams a large one in Polars batches.
"""

from core.tablefiles.names import Names
from core.tablefiles.opening import open_table
from core.tablefiles.small import Record, SmallTable, read_rows
from core.tablefiles.table import Row, SeveralParts, Table, TableError, TooLarge

__all__ = [
    "Names",
    "Record",
    "Row",
    "SeveralParts",
    "SmallTable",
    "Table",
    "TableError",
    "TooLarge",
    "open_table",
    "read_rows",
]
