"""A quote's moment is its own: no last trade's, and no evening before a midnight."""

import pytest

from tests.widthdesk.quotes.checking import check, column, messages_of, suggested_columns, vendors_file
from widthdesk.tablefiles import TableError, decoding


def chain(heading, times, volumes=(3, 0, 0), lasts=(1, 1, 1)):
    rows = zip((40, 45, 50), times, volumes, lasts, strict=True)
    return f"symbol,strike,{heading},volume,last,bid,ask\n" + "".join(
        f"IBM,{','.join(map(str, row))},1,2\n" for row in rows
    )


def days(book, data, **options):
    return [at[:10] for at in column(book, data, "at", **options)]


@pytest.mark.parametrize(
    "data",
    [
        chain("Time", ["01/24/13", "15:14 ET", "01/11/13"], volumes=(0, 3, 0)),
        chain("Time", ["01/31/13"] * 3) + "Downloaded as of 02-01-2013 03:52pm CST",
        chain("Time", ["10:15", "9:40", "11:02"]).replace("volume", "Open Int"),
        chain("trade_date", [1359734400000, 1359043200000, 0]),
        chain("ts_event", ["2013-01-31T15:00:00Z", "", ""], lasts=(1, "", "")),
        vendors_file("barchart-time").replace("Strike", "symbol,Strike").replace("\n", "\nIBM,", 4),
    ],
)
def test_a_column_that_follows_the_trades_dates_no_quote(book, data):
    with pytest.raises(TableError, match=r"no quote date.*--at.*holds the last trade's time") as raised:
        check(book, data)
    assert "--column date" not in str(raised.value)
    assert set(column(book, data, "at", at="2013-02-01")) == {"2013-02-01T15:00:00-06:00"}


@pytest.mark.parametrize(("heading", "volumes"), [("timestamp", (3, 2, 1)), ("date", (0, 3, 0))])
def test_where_doubt_remains_the_user_is_asked_and_either_answer_works(book, heading, volumes):
    own = ["2013-01-24", "2013-02-01", "2013-01-11"]
    data = chain(heading, own, volumes)
    with pytest.raises(TableError, match="may hold the last trade's time") as raised:
        check(book, data)
    [chosen] = suggested_columns(str(raised.value))
    assert days(book, data, column=chosen) == own
    summary, rows = check(book, data, at="2013-02-04")
    assert [row["at"][:10] for row in rows] == ["2013-02-04"] * 3
    assert "may hold the last trade's time" in messages_of(summary)


@pytest.mark.parametrize(
    "data",
    [
        chain("quote_date", ["2013-02-01", "2013-01-30", "2013-01-31"]),
        chain("date", ["2013-02-01", "2013-01-30", "2013-01-31"], volumes=(0, 1, 0)),
        chain("timestamp", ["2013-01-30 10:15", "2013-01-31 10:15", "2013-02-01 10:15"]),
        chain("trade_date", ["2013-02-01"] * 3),
        chain("Time", ["2013-02-01 10:15"] * 3).replace("volume", "Open Int"),
        # One series' history.
        chain("Time", ["2013-02-01", "2013-01-31", "2013-01-30"])
        .replace(",45,", ",40,")
        .replace(",50,", ",40,"),
    ],
)
def test_a_column_of_the_quotes_own_dates_is_used_beside_volumes(book, data):
    assert days(book, data) == [line.split(",")[2][:10] for line in data.splitlines()[1:]]


def test_the_later_of_the_bids_and_the_asks_time_wins_over_any_other(book):
    data = (
        "symbol,timestamp,bid,bid_date,ask,ask_date\n"
        "IBM,1359043200,1,1359734400000,2,1359734460000\nIBM,1359043200,1,1359734400000,2,0\n"
    )
    assert column(book, data, "at") == ["2013-02-01T10:01:00-06:00", "2013-02-01T10:00:00-06:00"]


def test_a_timestamp_that_strays_from_the_quote_date_is_not_used(book):
    summary, rows = check(book, "symbol,quote_date,timestamp,bid,ask\nIBM,2013-02-01,2013-01-24 10:15,1,2")
    assert rows[0]["at"] == "2013-02-01T15:00:00-06:00"
    assert "“timestamp” (#3) may hold the last trade's time" in messages_of(summary)


def test_a_records_own_time_does_not_displace_a_date(book):
    assert days(book, "symbol,date,updated,bid,ask\nIBM,2013-02-01,2020-01-02 10:15,1,2") == ["2013-02-01"]


@pytest.mark.parametrize(
    ("own", "at", "overruled"),
    [
        ("2013-01-30 10:15", "2013-02-01", True),
        ("2013-02-01 10:15", "2013-02-01 15:00", True),
        ("2013-02-01 10:15", "2013-02-01", False),
    ],
)
def test_dates_that_overrule_the_given_one_are_warned_of(book, own, at, overruled):
    data = f"symbol,date,time,bid,ask\nIBM,{own.replace(' ', ',')},1,2"
    messages = [w["message"] for w in check(book, data, at=at)[0]["warnings"] if w["code"] == "own_dates"]
    assert len(messages) == overruled
    for message in messages:
        [chosen] = suggested_columns(message)
        assert column(book, data, "at", at=at, column=chosen) == ["2013-02-01T15:00:00-06:00"]


@pytest.mark.parametrize(
    ("heading", "midnight"),
    [
        ("date", "2013-01-31T00:00:00.000Z"),
        ("date", "2013-01-31 00:00:00+01:00"),
        ("date", "31.01.2013 00:00 ET"),
        ("date", "2013-01-31T05:00:00Z"),
        ("date", "2013-01-30 23:00:00-06:00"),
        ("date_utc", "2013-01-31 05:00:00"),
        ("timestamp", "1359590400000"),
        ("timestamp", "1359608400"),
        ("timestamp", "1359612000000000000"),
    ],
)
def test_a_column_of_midnights_holds_dates(book, heading, midnight):
    data = f"symbol,{heading},bid,ask\nIBM,{midnight},1,2\nExported Feb 1 2013 10:15"
    assert column(book, data, "at") == ["2013-01-31T15:00:00-06:00"]


def test_midnights_take_their_time_from_another_column(book):
    data = "symbol,date,time,bid,ask\nIBM,1359608400000,10:15,1,2"
    assert column(book, data, "at") == ["2013-01-31T10:15:00-06:00"]


def test_one_other_time_far_down_makes_a_midnight_a_moment(book, monkeypatch):
    monkeypatch.setattr(decoding, "BLOCK_BYTES", 1000)
    data = "symbol,date,bid,ask\n" + "IBM,2013-01-31T05:00:00Z,1,2\n" * 200 + "IBM,2013-01-31T15:00:00Z,1,2"
    assert set(column(book, data, "at")) == {"2013-01-30T23:00:00-06:00", "2013-01-31T09:00:00-06:00"}


def test_an_unknown_zone_is_unreadable(book):
    data = "symbol,time,bid,ask\nIBM,2013-02-01 10:15 Mars/Base,1,2"
    assert column(book, data, "verdict") == ["unreadable"]


def test_the_time_above_the_header_takes_the_zone_given(book):
    assert column(book, vendors_file("thinkorswim"), "at", time_zone="ET")[0] == "2013-02-01T09:15:00-06:00"


# 1359735300 is 16:15 UTC on February 1, 2013, which is 10:15 in Chicago.
@pytest.mark.parametrize(
    ("stamps", "seconds"),
    [
        ("1359735300 1359735301", "00 01"),
        ("1359735300000 1359735301020", "00 01.020000"),
        ("1359735300000007 1359735301020", "00.000007 01.020000"),
        ("1359735300000000999 1359735301123456789", "00 01.123456"),
        ("2013-02-01T16:15:00.000000999Z 2013-02-01T16:15:01.123456789Z", "00 01.123456"),
        ("2013-02-01T16:15:00.123456789Z 2013-02-01T16:15:01.5Z", "00.123456 01.500000"),
        ("2013-02-01T11:15:00.25-05:00 2013-02-01T11:15:01.001-05:00", "00.250000 01.001000"),
        ("2013-02-01T16:15:00.25Z 2013-02-01T10:15:01.25", "00.250000 01.250000"),
        ("2013-02-01T10:15:00.25 2013-02-01T17:15:01.25+01:00", "00.250000 01.250000"),
    ],
)
def test_times_are_kept_to_the_microsecond(book, stamps, seconds):
    data = "symbol,timestamp,bid,ask\n" + "".join(f"IBM,{stamp},1,2\n" for stamp in stamps.split())
    assert column(book, data, "at") == [f"2013-02-01T10:15:{each}-06:00" for each in seconds.split()]


@pytest.mark.parametrize("stamp", ["+359735300000", "-359735300000", "135973530000x", "9359735300000"])
def test_a_text_as_long_as_a_unix_time_is_not_taken_for_one(book, stamp):
    data = f"symbol,timestamp,bid,ask\nIBM,1359735300000,1,2\nIBM,{stamp},1,2\nIBM,1359735301000,1,2"
    assert column(book, data, "verdict") == ["ok", "unreadable", "ok"]


@pytest.mark.parametrize(
    ("stamp", "at"),
    [
        ("2013-07-01 23:59:59", "2013-07-01T23:59:59-05:00"),
        ("2013-02-01T10:15:01", "2013-02-01T10:15:01-06:00"),
        ("2013-02-04 00:00:00", "2013-02-04T15:00:00-06:00"),  # A date, and so the close.
        ("2013-02-01 24:00:00", ""),
        ("2013-02-01 10:15:60", ""),
        ("2013-02-29 10:15:00", ""),
        ("1969-12-31 10:15:00", ""),
        ("2200-01-01 10:15:00", ""),
        ("2013-03-10 02:30:00", ""),  # The clocks skip it.
        ("2013-11-03 01:30:00", ""),  # The clocks repeat it.
    ],
)
def test_each_time_among_plain_iso_ones_is_read_as_it_would_be_alone(book, stamp, at):
    summary, rows = check(book, f"symbol,timestamp,bid,ask\nIBM,2013-02-01 10:15:00,1,2\nIBM,{stamp},1,2")
    assert [row["at"] for row in rows] == ["2013-02-01T10:15:00-06:00", at]
    assert summary["verdicts"]["unreadable"] == (not at)
    assert "no zone" in messages_of(summary)


def test_plain_iso_times_take_the_zone_given(book):
    data = "symbol,timestamp,bid,ask\nIBM,2013-02-01 16:15:00,1,2"
    assert column(book, data, "at", time_zone="UTC") == ["2013-02-01T10:15:00-06:00"]


def test_a_unix_time_on_the_eve_of_1970_is_no_expiration(book):
    data = "symbol,expiration,bid,ask\nIBM,2013-02-16,1,2\nIBM,0000000001,1,2"
    assert column(book, data, "verdict", at="2013-02-01") == ["ok", "unreadable"]


def test_an_impossible_time_among_ticks_is_quoted_whole(book):
    data = "symbol,timestamp,bid,ask\nIBM,2013-02-01T16:15:00.25Z,1,2\nIBM,2013-02-01T16:75:00.25Z,1,2"
    good, bad = column(book, data, "verdict", "basis")
    assert (good[0], bad[0]) == ("ok", "unreadable")
    assert "“2013-02-01T16:75:00.25Z” has no possible time of day" in bad[1]


def test_a_clock_time_that_became_a_float_is_still_read(book):
    data = "symbol,date,hhmmss,bid,ask\nIBM,2013-02-01,93101.0,1,2\nIBM,2013-02-01,143000.0,1,2\n"
    assert column(book, data, "at") == ["2013-02-01T09:31:01-06:00", "2013-02-01T14:30:00-06:00"]
