"""The full result as a workbook, with a further sheet whenever one is full."""

import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import IO

import polars as pl

from widthdesk.quotes.report.rows import ResultColumn, result_rows
from widthdesk.tablefiles.formulas import as_xlsx_text

SHEET_ROWS = 1_048_575  # Under the header.


@contextmanager
def xlsx_writer(
    file: IO[bytes], columns: Sequence[ResultColumn], title: str, assumptions: Sequence[str]
) -> Iterator[Callable[[pl.DataFrame], None]]:
    """Opens a workbook, and gives the function that writes a judged batch to it."""
    from xlsxwriter import Workbook

    with tempfile.TemporaryDirectory() as folder:
        book = Workbook(file, {"constant_memory": True, "tmpdir": folder, "use_zip64": True})
        bold = book.add_format({"bold": True})
        money = book.add_format({"num_format": "0.00######"})
        money_columns = [column.name for column in columns if column.type.dtype.is_decimal()]
        number_formats = [money if column.name in money_columns else None for column in columns]
        written = 0

        def add_sheet() -> None:
            sheet = book.add_worksheet(f"{title} {written // SHEET_ROWS + 1}" if written else title)
            sheet.freeze_panes(1, 0)
            for index, column in enumerate(columns):
                sheet.set_column(index, index, column.excel_width)
                sheet.write_string(0, index, column.name, bold)

        def write(judged: pl.DataFrame) -> None:
            nonlocal written
            rows = result_rows(judged, columns).cast(dict.fromkeys(money_columns, pl.Float64))
            for row in rows.iter_rows():
                if written and written % SHEET_ROWS == 0:
                    add_sheet()
                sheet = book.worksheets()[-1]
                row_number = written % SHEET_ROWS + 1
                for index, value in enumerate(row):
                    if isinstance(value, str):
                        sheet.write_string(row_number, index, as_xlsx_text(value))
                    elif value is not None:
                        sheet.write_number(row_number, index, value, number_formats[index])
                written += 1

        add_sheet()
        yield write
        if assumptions:
            sheet = book.add_worksheet("Assumed")
            sheet.set_column(0, 0, 120, book.add_format({"text_wrap": True}))
            sheet.write_column(0, 0, assumptions)
        book.close()
