import io

import pytest
import xlwt

from widthdesk.tablefiles import Names, TableError, read_rows

NAMES = Names({"symbol": ["symbol"], "bid": ["bid"]})


def workbook(left):
    book, saved = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Quotes")
    for row, cells in enumerate([["Symbol", "Bid"], ["IBM", 1.5], ["KYAK"], ["SPX"]], 2):
        for column, value in enumerate(cells, left):
            sheet.write(row, column, value)
    sheet.row(4).set_cell_error(left + 1, "#N/A!")
    book.save(saved)
    return saved.getvalue()


@pytest.mark.parametrize("left", [0, 2])
def test_an_error_cell_is_not_taken_for_an_empty_one(left):
    records = read_rows(workbook(left), NAMES, required=["symbol"]).records
    assert [(r.line, r["symbol"], r["bid"]) for r in records] == [
        (4, "IBM", "1.5"),
        (5, "KYAK", "#ERROR"),
        (6, "SPX", ""),
    ]


def test_a_file_that_is_cut_short_is_refused():
    with pytest.raises(TableError, match="damaged"):
        read_rows(workbook(0)[:1500], NAMES, required=["symbol"])
