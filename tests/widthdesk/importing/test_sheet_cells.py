"""The dates and figures of a spreadsheet of classes and widths, in the spellings that people save."""

import io
from datetime import date, datetime

import pytest
import xlsxwriter

from tests.widthdesk.importing.notices import periods, read, reasons, term, terms_by_class
from tests.widthdesk.importing.test_notice_sheets import END, xlsx

DATED = "Symbol;Width;Start date;End date\n"


def with_figures(*cells, heading="Width"):
    rows = [f"{symbol};{cell}" for symbol, cell in zip(["AAA", "BBB", "CCC"], cells, strict=False)]
    return read("\n".join([f"Symbol;{heading}", *rows]), through=END)


def remarks(reading):
    return " ".join(reading.remarks)


def test_a_later_row_settles_that_the_day_comes_first():
    text = (
        "Symbol,Width,Start date,End date\nIBM,7.50,04/02/2013,08/03/2013\nKYAK,10.00,05/02/2013,22/03/2013\n"
    )
    reading = read(text, issued=date(2013, 2, 1))
    assert periods(reading) == {("2013-02-04", "2013-03-08"), ("2013-02-05", "2013-03-22")}
    assert (reading.unread, "Dates were read day first" in remarks(reading)) == ([], True)


def test_a_lone_decimal_comma_is_read():
    reading = read(DATED + "IBM;7,50;2013-02-04;2013-03-08\n", issued=date(2013, 2, 1))
    assert (terms_by_class(reading), reading.unread) == ({"IBM": [term(width="7.50")]}, [])


@pytest.mark.parametrize(
    "days",
    [
        "46085;46103",
        "46085.0;46103,0",
        "20260304;20260322",
        "04/03/2026 00:00;22/03/2026 00:00",
        "3/4/2026 12:00:00 AM;3/22/2026 11:59:59 PM",
        "03-04-2026;03-22-2026",
        "04-03-26;22-03-26",
        "4-Mar-26;22-Mar-26",
        "Wednesday, March 4, 2026;Mar 22 '26",
        "2026-03-04T00:00:00Z;2026-03-22T00:00:00.000+01:00",
        "1772582400;1774137600000",
    ],
)
def test_dates_in_any_spelling(days):
    reading = read(f"{DATED}AAA;10;{days}")
    assert (periods(reading), reading.unread) == ({("2026-03-04", "2026-03-22")}, [])


@pytest.mark.parametrize(
    ("days", "period", "remark"),
    [
        ("03/04/2026;05/06/2026", ("2026-03-04", "2026-05-06"), "like 03/04/2026, so they were read month"),
        ("03.04.2026;05.06.2026", ("2026-04-03", "2026-06-05"), "like 03.04.2026, so they were read day"),
        ("2026-03-04;2026-06-01", ("2026-03-04", "2026-06-01"), "also makes that day of “June 2026”"),
    ],
)
def test_a_doubtful_date_is_remarked_on(days, period, remark):
    reading = read(f"{DATED}AAA;10;{days}")
    assert (periods(reading), reading.unread, remark in remarks(reading)) == ({period}, [], True)


@pytest.mark.parametrize("cycle", ["2026-06", "June 2026"])
def test_an_end_may_be_a_cycle(cycle):
    assert periods(read(f"{DATED}AAA;10;2026-03-04;{cycle}")) == {("2026-03-04", "2026-06")}


@pytest.mark.parametrize("days", ["2026-03-04 11:30;2026-03-22", "46085.5;46103", "46085;3/22/2026 14:00"])
def test_a_time_of_day_is_not_dropped(days):
    reading = read(f"{DATED}AAA;10;{days}\nBBB;10;2026-03-04;2026-03-22")
    assert ("runs by whole days" in reasons(reading), list(terms_by_class(reading))) == (True, ["BBB"])


def test_dates_in_both_orders_are_flagged():
    reading = read(f"{DATED}AAA;10;03/04/2026;03/22/2026\nBBB;10;04/03/2026;22/03/2026")
    assert "Some of its dates have the day first, and some the month" in reasons(reading)


def test_a_workbook_that_converted_only_some_dates_is_flagged():
    # A British Excel took 03/04/2026 for April 3, and could make nothing of 05/22/2026.
    reading = read(xlsx([DATED.strip().split(";"), ["AAA", 10, datetime(2026, 4, 3), "05/22/2026"]]))
    assert "may have swapped the day and the month of such as 2026-04-03" in reasons(reading)


def test_a_titles_date_is_not_read_in_another_order_than_the_tables_without_a_word():
    reading = read("Quote Width Relief through 05/06/2026\nSymbol;Width;Start date\nAAA;10;22/03/2026")
    assert "05/06/2026 was read month first, but the table has the day first" in reasons(reading)


@pytest.mark.parametrize("day", ["22/03/2026", date(2026, 3, 22)])
def test_a_date_in_a_cell_above_the_table_is_read_as_those_in_it(day):
    reading = read(xlsx([["Date:", day], ["Symbol", "Width"], ["AAA", 10]]), issued=None, through=END)
    assert (reading.data["issued"], reading.unread) == ("2026-03-22", [])


@pytest.mark.parametrize(
    ("cell", "amount"),
    [
        *((cell, {"width": "7.50"}) for cell in ["7,5", "$7,50", "7,50 $", "7,50\xa0$", "$ 7.50"]),
        *((cell, {"width": "7.50"}) for cell in ["USD 7.50", "7.50 USD", "US$7.50", "7,5E+00", "$7,50 wide"]),
        *((cell, {"width": "1250.00"}) for cell in ["$1,250.00", "1.250,00", "1 250", "1'250.00", "1250"]),
        *((cell, {"multiple": "1.5"}) for cell in ["1,5x", "1.5X", "1,5 ×", "1,5 times"]),
        ("10000", {"width": "10000.00"}),
        ("12.125", {"width": "12.125"}),
        ("0,125", {"width": "0.125"}),
    ],
)
def test_figures_in_any_spelling(cell, amount):
    reading = with_figures(cell)
    assert (terms_by_class(reading), reading.unread) == ({"AAA": [term(**amount)]}, [])


@pytest.mark.parametrize(
    ("cells", "width"), [(["1.250"], "1.25"), (["1,250", "7,50"], "1.25"), (["1,250", "7.50"], "1250.00")]
)
def test_a_mark_before_three_digits_is_read_by_the_other_figures_and_remarked_on(cells, width):
    reading = with_figures(*cells)
    assert (terms_by_class(reading)["AAA"], reading.unread) == ([term(width=width)], [])
    assert f"“{cells[0]}” was read as {width.removesuffix('.00')}." in remarks(reading)


@pytest.mark.parametrize(
    ("cell", "other", "cause"),
    [
        ("1,250", "10", "it may be 1.25 or 1250"),
        ("$1,250", "10", "it may be 1.25 or 1250"),
        ("1.250", "7,50", "it may be 1.25 or 1250"),
        ("under $2: 1,250", "7.50", "it may be 1.25 or 1250"),
        ("7,5", "7.25", "is ambiguous"),
        ("200%", "10", "is a percentage"),
        ("7,50 €", "10", "not in dollars"),
        ("50¢", "10", "not in dollars"),
        ("+5", "10", "not a number"),
        ("3-4", "10", "not a number"),
        ("(7.50)", "10", "not a number"),
        ("10¹", "10", "not a number"),
        ("10①", "10", "not a number"),
        ("10½", "10", "not a number"),
        ("-1", "10", "negative"),
        *((cell, "10", "looks like a date") for cell in ["4-Mar", "Jul-50", "46085", "$46,085.00"]),
        *((cell, "10", "looks like a date") for cell in ["3/4/2026", "07.05.2026", "2026-03-04 00:00:00"]),
    ],
)
def test_a_cell_that_may_be_no_width_grants_nothing_and_says_why(cell, other, cause):
    reading = with_figures(cell, other)
    (unread,) = reading.unread
    assert (cause in unread.reason, unread.line, list(terms_by_class(reading))) == (True, 2, ["BBB"])


@pytest.mark.parametrize("cell", ["$2", "2 $", "USD 2"])
def test_dollars_are_no_multiple(cell):
    assert "is a column of multiples" in reasons(with_figures(cell, "3", heading="Multiplier"))


@pytest.mark.parametrize("heading", ["Width (¢)", "Width (€)", "Width (%)"])
def test_a_heading_in_another_unit_is_not_one_of_dollars(heading):
    reading = read(f"Symbol;Opening width;{heading}\nAAA;10;50", through=END)
    assert f"Column “{heading}” was not understood" in reasons(reading)
    assert terms_by_class(reading) == {"AAA": [term(["opening"], width="10.00")]}


def test_tiers_may_have_decimal_commas():
    commas = with_figures('"under $2,50: $0,75; rest: $1,50"')
    points = with_figures('"under $2.50: $0.75; rest: $1.50"')
    (tiered,) = terms_by_class(commas)["AAA"]
    assert [tier["width"] for tier in tiered["tiers"]] == ["0.75", "1.50"]
    assert (commas.data["relief"], commas.unread) == (points.data["relief"], [])


@pytest.mark.parametrize(
    "text", ["Symbol,Width,Name\nAAA,7,50", "Symbol,Name,Width,Previous width\nAAA,10,5"]
)
def test_a_figure_that_slid_under_the_names_is_flagged(text):
    reading = read(text, through=END)
    assert ("its cells may be out of place" in reasons(reading), terms_by_class(reading)) == (True, {})


@pytest.mark.parametrize("number_format", [9, "0.0%"])
def test_a_workbooks_percentage_is_not_dollars(number_format):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["Symbol", "AAA", "BBB"])
        sheet.write(0, 1, "Width")
        sheet.write(1, 1, 2, book.add_format({"num_format": number_format}))
        sheet.write(2, 1, 10, book.add_format({"num_format": "$0.00"}))
    reading = read(content.getvalue(), through=END)
    assert "“200%” is a percentage" in reasons(reading)
    assert terms_by_class(reading) == {"BBB": [term(width="10.00")]}
