"""Finds the error cells of an xls file, which the workbook library reads as empty."""

import io

import xlrd

from widthdesk.tablefiles.sheetscan import ErrorCells

XLS_START = b"\xd0\xcf\x11\xe0"


def xls_errors(data: bytes) -> dict[str, ErrorCells]:
    """The error cells of each sheet. Raises xlrd.XLRDError for a file that it can't read."""
    try:
        book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO())
    except Exception as error:
        # Damage comes out of the library as errors of any kind.
        raise xlrd.XLRDError(error) from error
    errors = {}
    for sheet in book.sheets():
        columns = [sheet.col_types(column) for column in range(sheet.ncols)]
        # The workbook library counts from the first column that holds something.
        first = next((index for index, types in enumerate(columns) if any(types)), 0)
        errors[sheet.name] = [
            (index, [row for row, kind in enumerate(types) if kind == xlrd.XL_CELL_ERROR])
            for index, types in enumerate(columns[first:])
            if xlrd.XL_CELL_ERROR in types
        ]
    return errors
