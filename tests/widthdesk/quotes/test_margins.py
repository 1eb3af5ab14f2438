"""What is set aside around the quotes is never a quote."""

import pytest

from tests.widthdesk.quotes.checking import check, column
from widthdesk.tablefiles import TableError

HEADER, QUOTE = "symbol,date,bid,ask\n", "IBM,2013-02-01,1,2\n"


@pytest.mark.parametrize(
    "line",
    [
        '"IBM,2013-02-01 10:15,1,9"',
        "IBM;2013-02-01 10:15;1.05;9",
        "IBM 2013-02-01 1.00 9.00",
        "IBM 130316X195,2013-02-01,,",
    ],
)
def test_a_broken_last_quote_is_unreadable_and_no_footer(book, line):
    assert column(book, HEADER + QUOTE + line, "verdict") == ["ok", "unreadable"]


def test_a_last_row_cut_off_after_its_date_is_unreadable(book):
    data = "date,symbol,bid,ask\nFeb 1 2013,IBM,1,2\nFeb 1 2013,"
    assert column(book, data, "verdict") == ["ok", "unreadable"]


@pytest.mark.parametrize(
    "line",
    [
        "Exported Feb 1 2013 10:15",
        '"Exported February 1, 2013"',
        "Exported on:,2013-02-01",
        '"Rows: 1,234"',
        "Page 1 of 2",
        "Total,2013-02-01,1,2",
    ],
)
def test_a_footer_may_hold_figures(book, line):
    assert column(book, HEADER + QUOTE + line, "verdict") == ["ok"]


def test_a_first_row_of_errors_is_no_row_of_units(book):
    assert column(book, HEADER + "#N/A,#N/A,#N/A,#N/A\n" + QUOTE, "verdict") == ["unreadable", "ok"]


@pytest.mark.parametrize("again", [HEADER, HEADER.upper(), HEADER.replace(",", ", ")])
def test_a_repeated_header_is_set_aside(book, again):
    summary = check(book, HEADER + QUOTE + again + QUOTE)[0]
    assert (summary["quotes"], [row["line"] for row in summary["skipped"]]) == (2, [3])


def test_a_quote_with_a_heading_for_its_bid_is_unreadable(book):
    assert column(book, HEADER + "IBM,2013-02-01,bid,9\n" + QUOTE, "verdict") == ["unreadable", "ok"]


@pytest.mark.parametrize(
    "second",
    [
        "symbol,date,ask,bid\nIBM,2013-02-01,9,1",
        "symbol,date,bid,last\nIBM,2013-02-01,1,2",
        "symbol,date,phase,bid,ask\nIBM,2013-02-01,opening,1,2",
    ],
)
def test_joined_files_whose_columns_differ_are_refused(book, second):
    with pytest.raises(TableError, match=r"Lines 1 and 3 are both headers.*Split"):
        check(book, HEADER + QUOTE + second)


def test_the_underlyings_own_quote_may_stand_above_the_header(book):
    data = "Last,Bid,Ask\n200,199,201\n\n" + HEADER + QUOTE
    assert column(book, data, "verdict") == ["ok"]
