import io
import zipfile
from pathlib import Path

import xlsxwriter

from widthdesk.tablefiles import Names, open_table

VENDORS = Path(__file__).with_name("vendors")
MISREAD = Path(__file__).with_name("misread")
NAMES = Names({"name": ["name", "title"], "price": ["price"], "note": ["note"]})


def read(data, **options):
    """Each row as (line, problem, *cells), checking that batches and plain rows agree."""
    data = data.encode() if isinstance(data, str) else data
    with open_table(data, NAMES.kind_of, **options) as table:
        width = len(table.header)
        batches = [
            (line, problem or "", *(cell.strip() for cell in cells))
            for batch in table.batches(range(width))
            for line, problem, *cells in batch.iter_rows()
        ]
    with open_table(data, NAMES.kind_of, **options) as table:
        rows = [(row.line, row.problem, *(row.cells + [""] * width)[:width]) for row in table.rows()]
    assert batches == rows
    return rows


def cells(data, **options):
    return [row[2:] for row in read(data, **options)]


def zipped(members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


def workbook(sheets, top=0, left=0):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"default_date_format": "m/d/yy h:mm"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows, top):
                sheet.write_row(number, left, row)
                for column, value in enumerate(row, left):
                    if value == "#N/A":
                        sheet.write_formula(number, column, "=NA()", None, value)
    return data.getvalue()
