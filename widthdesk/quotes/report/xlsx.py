"""The full result as a workbook, with a further sheet whenever one is full."""

import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO

import polars as pl

from widthdesk.quotes.report.rows import MONEY

SHEET_ROWS = 1_048_575  # Under the header.


@contextmanager
def xlsx_writer(file: IO[bytes], names: list[str]) -> Iterator[Callable[[pl.DataFrame], None]]:
    from xlsxwriter import Workbook

    with tempfile.TemporaryDirectory() as folder:
        book = Workbook(file, {"constant_memory": True, "tmpdir": folder, "use_zip64": True})
        bold, money = book.add_format({"bold": True}), book.add_format({"num_format": "0.00######"})
        written = 0

        def add_sheet() -> None:
            sheet = book.add_worksheet(f"Quotes {written // SHEET_ROWS + 1}" if written else "Quotes")
            sheet.freeze_panes(1, 0)
            for column, name in enumerate(names):
                sheet.set_column(column, column, {"symbol": 23, "at": 25, "basis": 45}.get(name, 12))
                sheet.write_string(0, column, name, bold)

        def write(rows: pl.DataFrame) -> None:
            nonlocal written
            for row in rows.cast(dict.fromkeys(MONEY, pl.Float64)).iter_rows():
                if written and not written % SHEET_ROWS:
                    add_sheet()
                sheet, number = book.worksheets()[-1], written % SHEET_ROWS + 1
                for column, value in enumerate(row):
                    if isinstance(value, str):
                        # In this mode the library takes text between <r> tags for markup of its own.
                        sheet.write_string(number, column, value + " " * value.endswith("</r>"))
                    elif value is not None:
                        sheet.write_number(number, column, value, money if column else None)
                written += 1

        add_sheet()
        yield write
        book.close()
