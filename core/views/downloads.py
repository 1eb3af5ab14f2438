"""Downloads in which users' text stays text."""

import csv
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from io import BytesIO

from django.http import HttpResponse
from django.utils.http import content_disposition_header

from widthdesk.tablefiles.formulas import as_text, as_xlsx_text

XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def csv_response(filename: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> HttpResponse:
    response = HttpResponse(content_type="text/csv; charset=utf-8")
    response["Content-Disposition"] = content_disposition_header(True, filename) or "attachment"
    writer = csv.writer(response)
    writer.writerow(header)
    writer.writerows([as_text(cell) for cell in row] for row in rows)
    return response


def xlsx_response(filename: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> HttpResponse:
    """A workbook of one sheet, in which amounts are numbers, dates are dates, and all else is text."""
    # XlsxWriter is slow to import, and few requests need it.
    from xlsxwriter import Workbook

    file = BytesIO()
    with Workbook(file, {"in_memory": True, "default_date_format": "yyyy-mm-dd"}) as book:
        money = book.add_format({"num_format": "0.00##"})
        sheet = book.add_worksheet()
        sheet.freeze_panes(1, 0)
        sheet.write_row(0, 0, header, book.add_format({"bold": True}))
        for row_number, row in enumerate(rows, 1):
            for column, cell in enumerate(row):
                if isinstance(cell, Decimal):
                    sheet.write_number(row_number, column, cell, money)
                elif isinstance(cell, date):
                    sheet.write_datetime(row_number, column, cell)
                elif cell:
                    sheet.write_string(row_number, column, as_xlsx_text(str(cell)))
        sheet.autofit()
    disposition = content_disposition_header(True, filename) or "attachment"
    return HttpResponse(file.getvalue(), XLSX_TYPE, headers={"Content-Disposition": disposition})
