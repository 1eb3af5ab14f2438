"""Logs of what changed. At the opening, RG13-018 allows 0.80 for a bid of 3.40, and 0.50 for 1.00."""

import pytest

from tests.widthdesk.quotes.checking import column

CALL, PUT = "IBM130316C00200000", "IBM130316P00200000"


def log(*rows, header="symbol,time,bid,ask"):
    lines = [row.replace("C,", f"{CALL},", 1).replace("P,", f"{PUT},", 1) for row in rows]
    return "\n".join([header, *lines]) + "\n"


def checked(book, data, **options):
    return column(
        book, data, "bid", "ask", "verdict", phase="opening", at="2013-03-05", updates="yes", **options
    )


def test_an_empty_side_keeps_its_last_price(book):
    assert checked(book, log("C,09:00,3.40,3.60", "C,09:01,,3.65", "C,09:02,1.00,")) == [
        ("3.40", "3.60", "ok"),
        ("3.40", "3.65", "ok"),
        ("1.00", "3.65", "too_wide"),
    ]


def test_a_side_that_was_never_given_is_no_side_of_zero(book):
    assert checked(book, log("C,09:00,,3.60", "C,09:01,3.40,")) == [
        ("", "3.60", "no_quote"),
        ("3.40", "3.60", "ok"),
    ]


def test_a_price_of_zero_or_a_dash_is_a_change(book):
    rows = checked(book, log("C,09:00,3.40,3.60", "C,09:01,0,", "C,09:02,3.40,-", "C,09:03,3.45,"))
    assert [verdict for _, _, verdict in rows] == ["ok", "too_wide", "no_quote", "no_quote"]


def test_each_series_and_member_has_its_own_state(book):
    data = log(
        "C,09:00,3.40,3.60,A", "P,09:01,1.00,1.20,A", "C,09:02,3.00,3.10,B", "C,09:03,,3.65,A",
        header="symbol,time,bid,ask,firm",
    )  # fmt: skip
    assert checked(book, data, by="firm")[3] == ("3.40", "3.65", "ok")


def test_no_price_lasts_overnight(book):
    data = log("C,2013-03-04 14:00,3.40,3.60", "C,2013-03-05 09:00,,3.65", header="symbol,timestamp,bid,ask")
    assert checked(book, data)[1] == ("", "3.65", "no_quote")


def test_an_unreadable_row_neither_gives_nor_takes(book):
    rows = checked(book, log("C,09:00,3.40,3.60", "C,09:01,1.00,x", "C,09:02,,3.65", "C,noon,,3.70"))
    assert [verdict for _, _, verdict in rows] == ["ok", "unreadable", "ok", "unreadable"]
    assert rows[2][:2] == ("3.40", "3.65")


@pytest.mark.parametrize("most_rows", [1, 2, 1000])
def test_updates_apply_in_order_of_time_and_the_result_keeps_the_files_order(book, monkeypatch, most_rows):
    monkeypatch.setattr("widthdesk.quotes.reading.MAX_BATCH_ROWS", most_rows)
    monkeypatch.setattr("widthdesk.quotes.state.sorting.RUN_ROWS", most_rows)
    assert checked(book, log("C,09:02,1.00,", "C,09:00,3.40,3.60", "C,09:01,,3.65", "C,09:01,,3.70")) == [
        ("1.00", "3.70", "too_wide"),
        ("3.40", "3.60", "ok"),
        ("3.40", "3.65", "ok"),
        ("3.40", "3.70", "ok"),
    ]


def test_a_snapshots_sizes_count_only_if_chosen(book):
    data = log("C,09:00,3.40,3.60,0,5", header="symbol,time,bid,ask,bid_size,ask_size")
    assert column(book, data, "verdict", at="2013-03-05") == ["ok"]
    assert column(book, data, "verdict", at="2013-03-05", column=["bid_size=bid_size"]) == ["no_quote"]


def test_a_log_with_no_readable_row_still_has_its_rows(book):
    assert [verdict for _, _, verdict in checked(book, log("C,noon,1,2", "C,dusk,,2"))] == ["unreadable"] * 2
