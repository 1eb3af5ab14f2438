import io
import zipfile
from datetime import date

import pytest
import xlsxwriter
import xlwt

from tests.widthdesk.importing.notices import INTRADAY, periods, read, term, terms_by_class
from widthdesk.documents.read import read_document
from widthdesk.exceptions import BadInput

END = date(2026, 3, 31)
ROWS = [
    ["Quote Width Relief through March 31, 2026"],
    [],
    ["Ticker", "Name", "Max Bid/Ask", "", "Ticker", "Name", "Max Bid/Ask"],
    ["AAA", "Alpha", 10, "", "CCC", "Gamma", "2x"],
    ["brk.b", "Beta", "$10.00", "", "DDD", "Delta", "No limit"],
    ["EEE", "Epsilon", 12.5, "", "", "", ""],
]


def delimited(separator):
    return lambda rows: "\r\n".join(separator.join(map(str, row)) for row in rows)


def xlsx(*sheets):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "m/d/yy"}) as book:
        for rows in sheets:
            sheet = book.add_worksheet()
            for line, row in enumerate(rows):
                sheet.write_row(line, 0, row)
    return content.getvalue()


def xls(rows):
    content, book = io.BytesIO(), xlwt.Workbook()
    sheet = book.add_sheet("Relief")
    for line, row in enumerate(rows):
        for index, cell in enumerate(row):
            sheet.write(line, index, cell)
    book.save(content)
    return content.getvalue()


def word_file():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("word/document.xml", "<w/>")
    return content.getvalue()


@pytest.mark.parametrize("save", [delimited(","), delimited(";"), delimited("\t"), xlsx, xls])
def test_a_list_is_the_same_in_any_kind_of_file(save):
    reading = read(save(ROWS))
    assert terms_by_class(reading) == {
        "AAA": [term(width="10.00")],
        "BRKB": [term(width="10.00")],
        "CCC": [term(multiple="2")],
        "DDD": [term(no_limit=True)],
        "EEE": [term(width="12.50")],
    }
    assert (periods(reading), reading.unread) == ({("2026-03-02", "2026-03-31")}, [])
    assert [each.name for each in read_document(reading.data).relief[0].classes] == ["Alpha", "Beta"]


def test_columns_give_phases_series_and_days():
    header = ["Class", "Opening multiplier", "Intraday width", "LEAPS width", "Start date", "End date"]
    reading = read(xlsx([header, ["AAA", 2, 10, 20, date(2026, 3, 4), date(2026, 3, 6)]]))
    assert terms_by_class(reading)["AAA"] == [
        term(["opening"], "near", multiple="2"),
        term(series="leaps", width="20.00"),
        term(INTRADAY, "near", width="10.00"),
    ]
    assert (periods(reading), reading.unread) == ({("2026-03-04", "2026-03-06")}, [])


def test_a_list_by_phase_is_not_taken_for_a_standing_table():
    reading = read("Symbol\tOpening and open outcry\tElectronic\nAAA\t$10\t$20", through=END)
    assert terms_by_class(reading) == {
        "AAA": [term(["opening", "open_outcry"], width="10.00"), term(["electronic"], width="20.00")]
    }


def test_rows_under_a_heading_of_removals_are_removed():
    reading = read("Symbol\tWidth\nAAA\t10\nRemoved from the list\nBBB\t10\nCCC", through=END)
    assert (list(terms_by_class(reading)), reading.unread) == (["AAA"], [])
    assert (reading.data["list"], reading.data["removed"]) == ("change", ["BBB", "CCC"])


@pytest.mark.parametrize(
    "row", ["7.5;3/4/2026;3/22/2026", "7,50;04/03/2026;22/03/2026", "7,5;04.03.26;22.03.26"]
)
def test_a_sheets_own_values_settle_its_dates_and_decimal_mark(row):
    reading = read(f"Symbol;Width;Start date;End date\nAAA;{row}")
    assert (terms_by_class(reading), reading.unread) == ({"AAA": [term(width="7.50")]}, [])
    assert periods(reading) == {("2026-03-04", "2026-03-22")}


@pytest.mark.parametrize(
    ("cells", "reason"),
    [
        ("20;$10.00 wide at the opening, near term", "its terms say otherwise"),
        (";$10.00 wide at the close, near term", "is not a term"),
        (";$1.00 (under $2), $2.00 (over $5) at the opening, LEAPS", "There is a gap"),
    ],
)
def test_terms_in_words_that_were_edited_badly_are_flagged(cells, reason):
    reading = read(f"symbol;width;terms\nAAA;{cells}\nZZZ;10;", through=END)
    (unread,) = reading.unread
    assert (reason in unread.reason, list(terms_by_class(reading))) == (True, ["ZZZ"])


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("BBB,10,", "doesn't say whether 10 is a width or a multiple"),
        ("BBB,ten,", "not a number"),
        ("BBB,,", "no figure"),
        ("BBB,$1,,0", "more cells than the header"),
        (",$10,", "no symbol"),
        ("Total,$10,", "not a symbol"),
        ("BBB CCC,$10,", "not a symbol"),
        ("BBB,$10,puts", "Column “Notes” was not understood"),
        ("AAA,$20,", "two figures"),
    ],
)
def test_a_bad_row_is_flagged_with_its_line(row, reason):
    (unread,) = read(f"Symbol,Relief,Notes\nAAA,$10,\n{row}\nZZZ,2x,\n", through=END).unread
    assert unread.line == 3
    assert reason in unread.reason


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: "Symbol,Fee\nAAA,$0.50", "no column of widths. Its columns are: “Symbol”, “Fee”"),
        (lambda: "Bid,Width\n1,2", "no column of symbols"),
        (lambda: xlsx([["Bid", "Width"], [1, 2]]), "no column of symbols"),
        (lambda: "AAA\t10\nBBB\t20", "no header"),
        (lambda: xlsx(ROWS, ROWS), "several lists"),
        (word_file, "Word"),
    ],
)
def test_a_refusal_names_its_cause(make, cause):
    with pytest.raises(BadInput, match=cause):
        read(make())
