import io

import polars as pl
import pytest

from tests.widthdesk.quotes.quoting_time.reporting import CALL, DAY, PUT, log, report, seconds, warnings_of
from widthdesk.tablefiles import TableError

TWO_MEMBERS = log("08:00 1 2 North", f"{PUT} 08:00 1 9 South", more=",firm")


def workbook(text):
    file = io.BytesIO()
    pl.read_csv(text.encode()).write_excel(file)
    return file.getvalue()


BY_PARTS = "Root,Expiry,Call/Put,Strike\nIBM,3/16/2013,C,200\nIBM,3/16/2013,P,200\n"


@pytest.mark.parametrize(
    "assigned",
    [
        f"symbol\n{CALL}\n{PUT}\n",
        f"{CALL}\r\n{PUT}\r\n{PUT}\r\n",
        "IBM   130316C00200000\nIBM   130316P00200000",
        f"series,updated\n{CALL},2012-01-03\n{PUT},2012-01-03\n",
        f"symbol\n{CALL}\n{PUT}\nIBM130216C00200000\nIBM150117C00200000\n",  # One expired, and one LEAPS.
        BY_PARTS,
        workbook(BY_PARTS),
    ],
)
@pytest.mark.parametrize("updates", ["yes", "no"])
def test_an_assigned_series_counts_whether_or_not_it_is_quoted(book, assigned, updates):
    data = log("08:00 1 2", "IBM130316C00210000 08:00 1 9")
    assert seconds(book, data, assigned=assigned, updates=updates) == [(DAY, 0, DAY)]


def test_with_no_column_of_members_each_is_assigned_all(book):
    assert seconds(book, TWO_MEMBERS, assigned=BY_PARTS, by="firm") == [(DAY, 0, DAY), (0, DAY, DAY)]


@pytest.mark.parametrize("heading", ["firm", "Member"])
def test_each_member_can_have_its_own_series_and_one_that_never_quoted_has_a_row(book, heading):
    assigned = f"{heading},symbol\nNorth,{CALL}\nSouth,{CALL}\nWest,AAPL130316C00400000\n"
    rows = report(book, TWO_MEMBERS, assigned=assigned, by="firm")[1]
    assert [(row["member"], row["option_class"], row["share"]) for row in rows] == [
        ("North", "IBM", "1.000000"),
        ("South", "IBM", "0.000000"),
        ("West", "AAPL", "0.000000"),
    ]


def test_a_dated_assignment_holds_on_its_day_if_the_log_has_that_day(book):
    assigned = f"date,symbol\n2013-03-04,{PUT}\n2013-03-05,{CALL}\n2013-03-06,{CALL}\n"
    files = log("08:00 1 2", day="2013-03-04"), log("08:00 1 2")
    assert seconds(book, *files, assigned=assigned) == [(0, 0, DAY), (DAY, 0, 0)]


def test_a_list_that_misses_most_quotes_is_warned_of(book):
    summary, _ = report(book, log("08:00 1 2", "09:00 1 2"), assigned=f"symbol\n{PUT}\n")
    assert "not_assigned" in warnings_of(summary)


@pytest.mark.parametrize(
    ("assigned", "message"),
    [
        ("symbol\nIBM\n", "Line 2 names IBM, but not one series of it"),
        (f"symbol\n{CALL}\nIBM 13 what\n{PUT}\n", "Line 3 can't be read"),
        ("symbol\n", "no series"),
        ("", "empty"),
        ("firm,desk\nNorth,One\n", "No column holds the series"),
    ],
)
def test_a_list_that_cannot_be_used_is_refused_whole(book, assigned, message):
    with pytest.raises(TableError, match=f"assigned.csv, the file of assigned series: .*{message}"):
        report(book, log("08:00 1 2"), assigned=assigned)


def test_too_many_series_over_all_members_are_refused(book, monkeypatch):
    monkeypatch.setattr("widthdesk.quotes.quoting_time.assigned._MAX_SERIES_DAYS", 3)
    monkeypatch.setattr("widthdesk.quotes.quoting_time.assigned._SERIES_DAYS_FOR_EACH_ROW", 1)
    with pytest.raises(TableError, match="more than the limit of 3 series"):
        report(book, TWO_MEMBERS, assigned=BY_PARTS, by="firm")


def test_a_member_with_no_assigned_series_is_named(book):
    summary, _ = report(book, TWO_MEMBERS, assigned=f"firm,symbol\nNorth,{CALL}\n", by="firm")
    assert "assigned to “South”" in warnings_of(summary)["not_assigned"]
