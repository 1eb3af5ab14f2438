"""Finds the error cells of an xls file, which the workbook library reads as empty."""

import io

import xlrd

from widthdesk.tablefiles.sheetscan import ERROR, Marks

XLS_START = b"\xd0\xcf\x11\xe0"


def xls_errors(data: bytes) -> dict[str, Marks]:
    """The error cells of each sheet. Raises xlrd.XLRDError for a file that it can't read."""
    try:
        book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO())
    except Exception as error:
        # Damage comes out of the library as errors of any kind.
        raise xlrd.XLRDError(error) from error
    return {sheet.name: _error_cells(sheet) for sheet in book.sheets()}


def _error_cells(sheet: xlrd.sheet.Sheet) -> Marks:
    marks = {}
    for column in range(sheet.ncols):
        types = sheet.col_types(column)
        if xlrd.XL_CELL_ERROR in types:
            marks[column, ERROR] = [row for row, kind in enumerate(types) if kind == xlrd.XL_CELL_ERROR]
    return marks
