"""A file as people save it gives the same result as a clean one."""

import io
from datetime import date, datetime, time

import polars as pl
import pytest

from tests.widthdesk.quotes.checking import check, column
from tests.widthdesk.tablefiles.support import workbook
from widthdesk.tablefiles import decoding

CLEAN = """symbol,date,phase,expiration,type,strike,bid,ask
IBM,2013-02-04,opening,2013-03-16,call,195,3.43,4.23
SPX,2013-02-04,open_outcry,2014-12-20,put,2500,1250.50,1274.75
"""


@pytest.fixture(scope="module")
def clean_rows(book):
    return check(book, CLEAN)[1]


def without_lines(rows):
    return [{**row, "line": ""} for row in rows]


def respelled(*pairs):
    text = CLEAN
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        text = text.replace(old, new)
    return text


@pytest.mark.parametrize(
    "data",
    [
        CLEAN.upper(),
        CLEAN.lower().replace(",", " , "),
        respelled(",", ";", ".", ","),
        respelled(",", ";", ".", ",", "1250,", "1.250,", "1274,", "1\xa0274,", "2500", "2.500"),
        respelled("3.43", "$3.43", "1250.50", '"$1,250.50"', "2500", '"2,500"', "4.23", "4.22999954"),
        respelled("2013-02-04", "2/4/2013", "2013-03-16", "3/16/13"),
        respelled("2013-02-04", "04/02/2013", "2013-03-16", "16/03/2013"),
        respelled("2013-02-04", "04.02.2013", "2013-03-16", "20130316", "2014-12-20", "20-Dec-14"),
        respelled("2013-02-04", "41309", "2013-03-16", '"Mar 16, 2013"', "2014-12-20", "Dec 20 '14"),
        respelled("2013-02-04", "2/4/2013 0:00:00", "call", "C", "put", "Puts", "open_outcry", "Open Outcry"),
        respelled(
            "symbol,date", "Ticker,Trade Date", "bid,ask", "Bid ($),Offer Price (USD)", "type", "Put/Call"
        ),
        respelled("ask\n", "ask\n,,,,,(USD),(USD),(USD)\n"),
        "Quotes for the desk\nExported:,2020-01-01\n\n"
        + CLEAN
        + "\nTotal,,,,,,1253.93,1278.98\nSource: our own\n",
        respelled("SPX", CLEAN.partition("\n")[0] + "\nSPX"),
    ],
)
def test_other_spellings_give_the_same_result(book, clean_rows, data):
    assert without_lines(check(book, data)[1]) == without_lines(clean_rows)


def test_typed_cells_of_a_workbook_or_parquet_give_the_same_result(book, clean_rows):
    frame = pl.read_csv(CLEAN.encode(), try_parse_dates=True).cast({"bid": pl.Float32})
    parquet = io.BytesIO()
    frame.write_parquet(parquet)
    assert check(book, parquet.getvalue())[1] == clean_rows
    rows = [frame.columns, *pl.read_csv(CLEAN.encode(), try_parse_dates=True).rows()]
    assert check(book, workbook({"Quotes": rows}))[1] == clean_rows


def test_lines_that_are_set_aside_are_listed_but_a_row_cut_short_is_unreadable(book):
    assert check(book, CLEAN + "2 rows exported\n")[0]["skipped"] == [{"line": 4, "text": "2 rows exported"}]
    assert column(book, CLEAN + "IBM,2013-02-0", "verdict")[-1] == "unreadable"


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("timestamp", "2013-02-04 10:15:00"),
        ("at", "2013-02-04T16:15:00.000Z"),
        ("time", "2013-02-04T11:15:00-05:00"),
        ("date", "2/4/2013 11:15 AM ET"),
        ("Time (ET)", "20130204-11:15:00"),
        ("ts_utc", "20130204161500"),
        ("timestamp", "1359994500"),
        ("timestamp", "1359994500000000000"),
        ("quoteTimeInLong", "1359994500000.0"),
        ("last_quote.last_updated", "1359994500000000000"),
        ("last_quote_sip_timestamp", "1359994500000000000"),
        ("latestQuote.t,latestTrade.t", "2013-02-04T16:15:00.000000000Z,2013-01-04T16:15:00Z"),
        ("t", "1359994500000"),
        ("updated", "\uff11359994500"),
        ("time", "20130204  11:15:00 America/New_York"),
        ("time", "2013-02-04 8:15 am PST"),
        ("time", "2013-02-04 11:15 GMT-5"),
        ("time", "2013-02-04T11:15:00-05:00[America/New_York]"),
        ("date,Time (PT)", "2013-02-04,8:15"),
        ("date,ms_of_day", "20130204,40500000"),
        ("date,time", "20130204,36900000"),
        ("date", "41309.4270833333"),
        ("date,time", "2013-02-04,10:15"),
        ("trade_date,trade_time", "2013-02-04,10:15"),
        ("date,utc_time", "2013-02-04,16:15"),
        ("Date,Time (New York time)", "2013-02-04,11:15"),
        ("date,timestamp", "20130204,101500"),
        ("date,time", "2013-02-04 00:00:00,1899-12-31 10:15:00"),
        ("date,time", "2013-02-04 00:00:00,1904-01-01 10:15:00"),
        ("date,time", "41309,0.427083333"),
        ("date,quote_datetime", "2013-02-04,2013-02-04 10:15"),
    ],
)
def test_each_spelling_of_a_moment(book, headings, cells):
    assert column(book, f"symbol,{headings},bid,ask\nIBM,{cells},1,2", "at") == ["2013-02-04T10:15:00-06:00"]


def test_typed_times_in_workbooks_and_parquet(book):
    rows = [["symbol", "date", "time", "bid", "ask"], ["IBM", date(2013, 2, 4), time(10, 15), 1, 2]]
    apart = pl.DataFrame(rows[1:], schema=rows[0], orient="row")
    zoned = apart.drop("time").with_columns(
        date=pl.lit(datetime(2013, 2, 4, 16, 15)).dt.replace_time_zone("UTC")
    )
    files = [io.BytesIO(workbook({"Quotes": rows})), io.BytesIO(), io.BytesIO()]
    apart.write_parquet(files[1])
    zoned.write_parquet(files[2])
    assert [column(book, file.getvalue(), "at") for file in files] == [["2013-02-04T10:15:00-06:00"]] * 3


def test_a_time_zone_and_a_day_can_be_given_for_bare_times(book):
    data = "symbol,time,bid,ask\nIBM,00:30:00.25,1,2"
    assert column(book, data, "at", at="2013-07-02", time_zone="ET") == ["2013-07-01T23:30:00.250000-05:00"]


def test_many_timestamps_that_never_repeat(book):
    stamps = [f"2013-02-04T10:{n // 600:02}:{n // 10 % 60:02}.{n % 10}00001" for n in range(3000)]
    data = "symbol,at,bid,ask\n" + "".join(f"IBM,{stamp},1,2\n" for stamp in stamps)
    assert column(book, data, "at") == [stamp + "-06:00" for stamp in stamps]


def test_the_summary_says_when_no_value_settles_the_order_of_dates(book):
    data = "symbol,date,bid,ask\nIBM,2/4/2013,1,2\n"
    summary, rows = check(book, data)
    assert rows[0]["at"].startswith("2013-02-04")
    assert any("month first" in note for note in summary["notes"])
    assert column(book, data, "at", day_first="yes")[0].startswith("2013-04-02")


def test_a_value_far_down_the_file_settles_the_order_of_dates(book, monkeypatch):
    monkeypatch.setattr(decoding, "BLOCK_BYTES", 1000)
    data = "symbol,date,bid,ask\n" + "IBM,02/04/2013,1,2\n" * 200 + "IBM,15/04/2013,1,2\n"
    assert {at[:10] for at in column(book, data, "at")} == {"2013-04-02", "2013-04-15"}


def test_a_number_that_could_be_either_waits_for_the_users_word(book):
    data = "symbol;date;bid;ask\nIBM;2013-02-04;1,250;1,500\n"
    assert "ambiguous" in column(book, data, "basis")[0]
    assert column(book, data, "bid", decimal_comma="yes") == ["1.25"]
    assert column(book, data, "bid", decimal_comma="no") == ["1250.00"]
