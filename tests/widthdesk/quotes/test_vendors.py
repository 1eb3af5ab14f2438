"""Each vendor's layout gives its known result at the opening, and the summary says how it was read."""

import pytest

from tests.widthdesk.quotes.checking import check, column, messages_of, vendors_file

KYAK, IBM = {"symbol": "KYAK", "at": "2013-02-01"}, {"symbol": "IBM", "at": "2025-03-03"}
LEAPS = {"symbol": "IBM", "at": "2013-02-01", "expiration": "2014-01-18"}
LAST_SERIES = {
    "thetadata-v2": "IBM 2025-03-21 put 252.50",
    "tda-chain": "IBM 2027-01-15 call 250.00",
    "bloomberg-tickers": "SPX 2025-03-21 call 5800.00",
    "nasdaq-com": "IBM 2027-01-15 put 250.00",
    "thinkorswim": "IBM 2014-01-18 put 200.00",
}


# A verdict for each quote: within the limit (.), too wide (W) or no quote (-). Times are Chicago's.
@pytest.mark.parametrize(
    ("name", "options", "verdicts", "day", "times", "words"),
    [
        ("barchart-time", KYAK, "....", "2013-02-01", "08:30:00", "“Time” (#15) holds the last trade's"),
        ("barchart-side-by-side", KYAK, "...W..", "2013-02-01", "08:30:00", "a call and a put"),
        ("barchart-leaps-no-expiration", LEAPS, "...", "2013-02-01", "08:30:00", "expiration given"),
        ("tradier-trade-date", {}, ".W.", "2025-03-03", "14:00:00", "Unix times, in milliseconds"),
        ("databento-cbbo", {}, ".W..", "2025-03-03", "09:01:00 14:02:00", "“ts_event” (#2) holds the last"),
        ("databento-cbbo-raw", {}, ".W..", "2025-03-03", "09:01:00 09:02:00", "billionths"),
        ("polygon-flat", {}, ".W.", "2025-03-03", "09:01:00 09:01:01 14:01:02", "in nanoseconds"),
        ("thetadata-v2", {}, ".W.", "2025-03-03", "08:31:00 09:00:00 14:59:00", "since midnight"),
        ("midnight-with-zone", {}, "...", "2013-01-31", "08:30:00", "plain dates"),
        ("cboe-table-spanish", {}, ".W", "2025-03-03", "12:35:00", "above the header"),
        ("thinkorswim", {}, ".W...W", "2013-02-01", "10:15:00", "underlying IBM"),
        ("bloomberg-omon", {"at": "2025-03-03"}, ".W....", "2025-03-03", "08:30:00", "a call and a put"),
        ("nasdaq-com", IBM, ".W....", "2025-03-03", "08:30:00", "“--” was read as no price"),
        ("tda-chain", {}, ".W.", "2025-03-03", "14:00:00", "month, day and year"),
        ("bloomberg-tickers", {}, ".W.", "2025-03-03", "08:30:00", "Bloomberg"),
        ("ib-minus-one", {}, ".-.", "2025-03-03", "10:01:00", "“-1” was read as no price"),
    ],
)
def test_each_vendors_file(book, name, options, verdicts, day, times, words):
    summary, rows = check(book, vendors_file(name), phase="opening", **options)
    assert "".join({"ok": ".", "too_wide": "W", "no_quote": "-"}[row["verdict"]] for row in rows) == verdicts
    assert list(dict.fromkeys(row["at"][:19] for row in rows)) == [f"{day}T{at}" for at in times.split()]
    assert words in messages_of(summary)
    assert ("Times with no zone" in messages_of(summary)) == (name in ("thetadata-v2", "ib-minus-one"))
    assert "were not checked" not in messages_of(summary)
    if name in LAST_SERIES:
        series = [rows[-1][each] for each in ("option_class", "expiration", "type", "strike")]
        assert " ".join(series) == LAST_SERIES[name]


def test_fixed_point_prices_give_the_same_result_as_decimal_ones(book):
    raw, decimal = (vendors_file(name) for name in ("databento-cbbo-raw", "databento-cbbo"))
    assert column(book, raw, "bid", "ask", "verdict") == column(book, decimal, "bid", "ask", "verdict")


def test_prices_that_may_be_in_cents_are_pointed_out(book):
    assert "whole numbers" in messages_of(check(book, "symbol,date,bid,ask\nIBM,2013-02-01,140,155")[0])


def test_marks_for_no_price(book):
    marks = ["-1.00", "-999.0", "-99.99", "<empty>", "1.7976931348623157E308"]
    data = "symbol,date,bid,ask\n"
    data += "".join(f"IBM,2013-02-01,{mark},0.05\nIBM,2013-02-01,1,{mark}\n" for mark in marks)
    assert column(book, data, "bid", "verdict") == [("0.00", "ok"), ("1.00", "no_quote")] * len(marks)


@pytest.mark.parametrize(
    ("headings", "cells", "strike"),
    [
        ("strike", "252500", "252.50"),
        ("strike", "252500000000", "252.50"),
        ("strike", "20000", "20000.00"),
        ("strike,underlying_price", "12500,12.10", "12.50"),
        ("strike,ms_of_day", "12500,36000000", "12.50"),
        ("strike,ms_of_day", "5500.0,36000000", "5500.00"),
    ],
)
def test_the_unit_of_strikes(book, headings, cells, strike):
    assert column(book, f"symbol,date,bid,ask,{headings}\nIBM,2013-02-01,1,2,{cells}", "strike") == [strike]


def test_decimal_commas_are_not_taken_for_a_smaller_unit(book):
    data = "symbol;date;strike;bid;ask\nIBM130316C130;2013-02-01;130,000;1,400000000;2"
    assert column(book, data, "strike", "bid", "ask") == [("130.00", "1.40", "2.00")]


def test_an_expiration_in_unix_time(book):
    # Midnight in UTC, and in New York the close and the last second of the day.
    moments = ["1742515200", "1742515200000000000", "1742587200000", "1742615999000"]
    data = "symbol,date,bid,ask,expiration\n" + "".join(f"IBM,2025-03-03,1,2,{each}\n" for each in moments)
    assert column(book, data, "expiration") == ["2025-03-21"] * len(moments)


def test_the_fields_of_nested_objects_are_told_from_the_underlyings_and_the_trades(book):
    data = (
        "details.ticker,details.strike_price,underlying.bid,underlying.ask,day.last_updated,"
        "last_trade.sip_timestamp,last_quote.bid,last_quote.ask,last_quote.last_updated\n"
        "O:IBM250321C00250000,250,249,251,1740978000,1740014060,1.4,1.55,1741014060\n"
    )
    assert {each["kind"]: each["position"] for each in check(book, data)[0]["columns"]} == {
        "symbol": 1,
        "strike": 2,
        "underlying_bid": 3,
        "underlying_ask": 4,
        "bid": 7,
        "ask": 8,
        "date": 9,
    }
