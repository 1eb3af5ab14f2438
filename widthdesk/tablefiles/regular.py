"""The quick way through a block of delimited text in which each line is one whole row."""

import re
from collections.abc import Sequence

import polars as pl

from widthdesk.tablefiles.records import Dialect
from widthdesk.tablefiles.table import column_name

_LOOKED_AT = 2**16


def read_regular(block: bytes, dialect: Dialect, columns: Sequence[int]) -> pl.DataFrame | None:
    """Reads a block's cells if each line is one whole row, and else returns None.

    Polars would silently pad or cut any other line.
    """
    if dialect.separator == " " or not block:
        return None
    cells = None
    # Where half of the columns are wanted, reading the rest too is quicker than making an outline.
    ends_empty = (dialect.separator + "\n").encode() in block[:_LOOKED_AT]
    if 2 * len(columns) >= dialect.width and not ends_empty and b'"' not in block:
        cells = _read_all_filled(block, dialect)
    if cells is None:
        cells = _read_outlined(block, dialect, columns)
    if cells is None:
        return None
    cells = cells.select(map(column_name, columns))
    return None if _has_blank_row(cells) else cells


def _read_all_filled(block: bytes, dialect: Dialect) -> pl.DataFrame | None:
    """Reads a block whose rows all fill their last cell.

    With every column read, a long row is an error and a short one has an empty last cell.
    """
    try:
        cells = parse_cells(
            block, dialect.separator, dialect.width, range(dialect.width), cut_long_rows=False
        )
    except pl.exceptions.PolarsError:
        return None
    return None if (cells[:, -1] == "").any() else cells


def _read_outlined(block: bytes, dialect: Dialect, columns: Sequence[int]) -> pl.DataFrame | None:
    """Reads a block if its outline shows that it is regular.

    The outline is the block with only its separators and line ends. In it, regular lines all look the same.
    """
    separator = dialect.separator.encode()
    outline = block.translate(None, bytes(set(range(256)) - set(separator + b'"\n')))
    read_all = False
    if b'"' in outline:
        if separator + b' "' in block:
            return None
        outline = outline.replace(b'""', b"")
        # Marks around a separator may not be at a cell's edges. Polars tells, if it reads every column.
        read_all = b'"' in outline
        if read_all:
            outline = re.sub(rb'"[^"\n]*"', b"", outline)
    fields = outline.index(b"\n") + 1
    lines = len(outline) // fields
    spare = range(dialect.width, fields)  # Columns beyond the header's, which must be empty.
    if not 0 <= fields - dialect.width <= 8 or outline != (separator * (fields - 1) + b"\n") * lines:
        return None
    try:
        wanted = range(fields) if read_all else [*columns, *spare]
        cells = parse_cells(block, dialect.separator, fields, wanted, cut_long_rows=not read_all)
    except pl.exceptions.PolarsError:
        return None
    overflows = any((cells[column_name(index)] != "").any() for index in spare)
    return None if cells.height != lines or overflows else cells


def _has_blank_row(cells: pl.DataFrame) -> bool:
    for column in cells.columns:
        if not (cells[column] < "!").any():  # Blank text would sort first.
            return False
        cells = cells.filter(cells[column].str.strip_chars() == "")
        if not cells.height:
            return False
    return True


def parse_cells(
    data: bytes, separator: str, fields: int, columns: Sequence[int], cut_long_rows: bool = True
) -> pl.DataFrame:
    """Has Polars read some `columns` of lines that have `fields` cells each."""
    cells = pl.scan_csv(
        data,
        has_header=False,
        separator=separator,
        quote_char='"' if b'"' in data else None,
        schema={column_name(index): pl.String for index in range(fields)},
        empty_string_is_null=False,
        truncate_ragged_lines=cut_long_rows,
    )
    rows = cells.select(map(column_name, columns)).collect()
    return rows.fill_null("") if any(column.has_nulls() for column in rows) else rows
