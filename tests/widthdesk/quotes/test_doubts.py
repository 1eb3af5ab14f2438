"""The general checks against a silent misread."""

import io

import polars as pl
import pytest

from tests.widthdesk.quotes.checking import check, doubts
from tests.widthdesk.quotes.other_exchanges import OTHER_EXCHANGES
from widthdesk.quotes import reading

CALL = "IBM250321C00040000"


def said(book, data, code, **options):
    return doubts(check(book, data, **options)[0]).get(code, "")


def with_column(heading, cell, symbol="IBM", when="2025-03-04"):
    return f"symbol,date,bid,ask,{heading}\n{symbol},{when},1,2,{cell}"


@pytest.mark.parametrize(
    ("heading", "cell", "remedy"),
    [
        ("Time (CET)", "8:15", "--column time=#5"),
        ("trade_time", "8:15", "--column time=#5"),
        ("Uhrzeit", "10:15:00", "--column time=#5"),
        ("seen", "1741100400", "--column date=#5"),
        ("session", "open", "--column phase=#5"),
        ("state", "opening", "--column phase=#5"),
        ("expiration_day", "2027-01-15", "--column expiration=#5"),
        ("Verfall", "2027-01-15", "--column expiration=#5"),
        ("strike_time", "2027-01-15", "--column expiration=#5"),
        ("hour", "9", "join the parts"),
        ("month", "202701", "--column expiration=#5"),
        ("description", "IBM 1/15/27 C40", "--column symbol=#5"),
        ("StockBestBid", "40.1", "--column underlying_bid=#5"),
        ("under_breaker", "Y", "--column breaker=#5"),
        ("last_trade_time", "8:15", None),
        ("days_to_expiration", "12", None),
        ("ex_dividend_date", "2025-05-09", None),
        ("open_interest", "46000", None),
        ("session", "REGULAR", None),
        ("timezone", "UTC", None),
        ("right", "0", None),
    ],
)
def test_an_unused_column_is_known_by_its_heading_or_its_values(book, heading, cell, remedy):
    message = said(book, with_column(heading, cell), "unused_column")
    assert (heading in message and remedy in message) if remedy else not message


def test_a_month_lacks_the_day_that_another_column_holds(book):
    assert "“expiry_day”" in said(book, with_column("expiry,expiry_day", "202503,14"), "unused_column")


@pytest.mark.parametrize(
    ("times", "zone"),
    [
        ("14:30 20:59", "UTC"),
        ("09:30 15:59", "ET"),
        ("08:30 15:14", None),
        ("08:30 20:00", None),
        ("16:00 16:00", None),
        ("14:30Z 20:59Z", None),
    ],
)
def test_times_that_fit_the_trading_hours_of_another_zone(book, times, zone):
    data = "symbol,date,bid,ask\n" + "".join(f"IBM,2025-03-04 {each},1,2\n" for each in times.split())
    message = said(book, data, "implausible_value")
    assert f"--time-zone {zone}" in message if zone else not message
    assert not said(book, data, "implausible_value", time_zone="CT")


def test_a_zone_matters_only_to_times_that_have_none(book):
    data = with_column("where", "Europe/London", when="2025-03-04 15:00")
    assert "--time-zone" in said(book, data, "unused_column")
    assert not said(book, data, "unused_column", time_zone="UTC")


@pytest.mark.parametrize(
    ("title", "remedy"),
    [
        ("All times are UTC", "--time-zone"),
        ("IBM, expiring in January 2027", "--expiration"),
        ("Opening quotes", "--phase"),
    ],
)
def test_an_unused_title(book, title, remedy):
    assert remedy in said(book, f"{title}\nsymbol,date,bid,ask\nIBM,2025-03-04 15:00,1,2", "unused_column")


@pytest.mark.parametrize(
    ("headings", "cells", "remedy"),
    [
        ("strike,Art", "40,P", "--column type=#6"),
        ("strike,is_call", "40,True", "--call-code"),
        ("type,Basis", "P,42.5", "--column strike=#6"),
        ("strike,note", "40,x", "--column type=NAME"),
    ],
)
def test_an_underlyings_quote_needs_a_type_and_a_strike(book, headings, cells, remedy):
    assert remedy in said(book, with_column(f"{headings},und_bid,und_ask", f"{cells},39,41"), "unused_column")


@pytest.mark.parametrize(
    ("symbol", "when", "heading", "cell", "remedy"),
    [
        (CALL, "2025-03-04", "expiration", "2025-03-28", "--column expiration=)"),
        (CALL, "2025-03-04", "expiration", "202504", "--column symbol=)"),
        (CALL, "2025-03-04", "type", "put", "--column type=)"),
        (CALL, "2025-03-04", "strike", "45", "--column strike=)"),
        (CALL, "2025-03-04", "last_trade", "2025-03-10 10:00", "--column date=#5"),
        (CALL, "2025-03-04", "Stichtag", "2025-03-10", "--at"),
        ("IBM250314C00040000", "2025-03-04", "expiration", "202503", None),
        ("IBM130316C00040000", "2013-03-04", "expiration", "2013-03-15", None),
        ("IBM140419C00040000", "2014-03-04", "expiration", "2014-04-17", None),  # Before Good Friday.
        (CALL, "2025-03-04", "last_trade", "2025-03-05T01:00:00Z", None),
        (CALL, "2025-03-04", "last_trade_date", "2025-03-21", None),
        (CALL, "2025-03-04", "downloaded", "2025-03-10", None),
    ],
)
def test_two_sources_disagree(book, symbol, when, heading, cell, remedy):
    message = said(book, with_column(heading, cell, symbol, when), "sources_disagree")
    assert (heading in message and remedy in message) if remedy else not message


@pytest.mark.parametrize(
    ("headings", "rows", "words"),
    [
        ("expiration", ["2025-04-18"], "market is closed"),
        ("expiration", ["2025-03-03"], "before the quote's day"),
        ("expiration", ["2052-03-15"], "over 15 years"),
        ("strike", ["40", "42.5", "45000"], "Line 4: The strike 45000.00 in column “strike”"),
        ("strike", ["40", "0.0425"], "Line 3: The strike 0.0425"),
        ("strike,stock_price", ["40,41", "45000,41"], "underlying's price, 41.00"),
        ("strike", ["40", "45", "95001"], "higher than any"),
        ("expiration", ["2025-03-04"], None),
        ("strike", ["200", "5000", "12000"], None),
        ("strike,stock_price", ["1,900", "2000,900"], None),
    ],
)
def test_an_implausible_value(book, headings, rows, words):
    data = f"symbol,date,bid,ask,{headings}\n" + "".join(f"IBM,2025-03-04,1,2,{row}\n" for row in rows)
    message = said(book, data, "implausible_value")
    assert words in message if words else not message


@pytest.mark.parametrize(
    ("rows", "warns"),
    [
        (["10:00,3.40,3.60,5", "10:01,,3.65,"], True),
        (["10:00,3.40,3.60,5", "10:01,1.00,,5"], True),
        (["10:00,3.40,3.60,5", "10:00,,3.65,"], True),
        (["10:00,0.05,0.10,5", "10:01,,0.05,"], False),
        (["10:00,,3.65,", "10:01,3.40,3.60,5"], False),
        (["10:00,3.40,3.60,5", "10:01,,3.65,0"], False),
        (["10:00,3.40,3.60,5", "10:01,-1,3.65,"], False),
        (["10:00,3.40,3.60,5", "10:01,,,"], False),
    ],
)
def test_a_series_that_comes_again_with_a_side_empty(book, rows, warns):
    data = "symbol,date,bid,ask,bid_size\n" + "".join(f"{CALL},2025-03-04 {row}\n" for row in rows)
    assert ("--updates" in said(book, data, "looks_like_updates")) == warns


def test_a_fix_log_may_be_one_of_updates(book):
    start = "8=FIX.4.4|35=S|55=IBM|200=202503|201=1|202=40|52=20250304-15:0"
    first = f"{start}0:00|132=3.40|133=3.60|10=000|\n"
    assert said(book, f"{first}{start}1:00|133=3.65|10=000|\n", "looks_like_updates")
    assert not said(book, f"{first}{start}1:00|133=3.65|134=0|10=000|\n", "looks_like_updates")


def test_an_update_that_lacks_a_part_of_its_series(book):
    data = "symbol,date,strike,bid,ask\nIBM,2025-03-04 10:00,40,1,2\nIBM,2025-03-04 10:01,,,2.1"
    assert "Line 3: The update has no strike" in said(book, data, "unused_column", updates="yes")


def test_the_checks_look_at_every_batch(book, monkeypatch):
    book = book.extended(OTHER_EXCHANGES)
    monkeypatch.setattr(reading, "MAX_BATCH_ROWS", 1000)
    data = "symbol,date,expiration,venue,bid,ask\n" + f"{CALL},2025-03-04,2025-03-21,CBOE,1,2\n" * 2998
    assert not doubts(check(book, data)[0])
    data += f"{CALL},2025-03-04,2025-03-22,CBOE,1,2\n{CALL},2025-03-04,2025-03-21,MIAX,,2\n"
    assert {code: message[:9] for code, message in doubts(check(book, data)[0]).items()} == {
        "sources_disagree": "Line 3000",
        "implausible_value": "Line 3000",
        "unused_column": "Line 3001",
        "looks_like_updates": "Line 3001",
    }


def test_an_unused_column_of_bytes_does_no_harm(book):
    parquet = io.BytesIO()
    cells = {"symbol": "IBM", "date": "2025-03-04", "bid": 1, "ask": 2, "hash": b"\xff\xfe"}
    pl.DataFrame([cells]).write_parquet(parquet)
    assert check(book, parquet.getvalue())[0]["verdicts"]["ok"] == 1
