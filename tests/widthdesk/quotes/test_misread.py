"""Files that are easy to misread give their right result, or a warning whose remedy does."""

import re
from pathlib import Path

import pytest

from tests.widthdesk.quotes.checking import check, column, doubts
from widthdesk.tablefiles import TableError

DAY = {"at": "2025-03-04"}
OPENING = DAY | {"phase": "opening"}
CALL_40 = "QRTX 2025-03-21 call 40.00 ok"
CALL_AND_PUT = ["QRTX 2025-03-21 call 30.00 ok", "QRTX 2025-03-21 put 50.00 ok"]
SERIES = ("option_class", "expiration", "type", "strike", "verdict")


def file(name):
    return (Path(__file__).parent / "misread" / name).read_bytes()


@pytest.mark.parametrize(
    ("name", "options", "rows"),
    [
        ("calls-puts-titles.csv", OPENING | {"symbol": "QRTX", "expiration": "2025-03-21"}, CALL_AND_PUT),
        ("numeric-right.csv", OPENING | {"call_code": "0"}, CALL_AND_PUT),
        ("record-stamp.json", DAY, ["QRTX 2025-04-17 call 40.00 too_wide"]),
        ("stream-updates.jsonl", {"updates": "yes"}, ["QRTX 2025-04-17 call 40.00 ok"] * 3),
        ("market-prefix.csv", {}, ["GE 2025-04-17 call 95.00 ok", "QRTX 2025-04-17 call 40.00 ok"]),
        ("theta-nested.json", {}, [CALL_40]),
        ("levels.jsonl", {}, [CALL_40]),
        ("never-quoted.json", {}, [CALL_40, "QRTX 2025-03-21 call 41.00 no_quote"]),
        ("instrument-link.json", DAY | {"symbol": "QRTX"}, ["QRTX ok"]),
        ("spellings.csv", {}, [CALL_40] * 2),
        ("contract-month.csv", {}, [CALL_40]),
    ],
)
def test_what_is_read_rightly_gets_no_warning(book, name, options, rows):
    summary, result = check(book, file(name), **options)
    assert [" ".join(row[each] for each in SERIES if row[each]) for row in result] == rows
    assert not doubts(summary)


@pytest.mark.parametrize(
    ("name", "options", "code", "words"),
    [
        ("numeric-right.csv", OPENING, "unused_column", "“right” .* --call-code"),
        ("stream-updates.jsonl", {}, "looks_like_updates", "--updates"),
        ("expiry-disagrees.csv", {}, "sources_disagree", "2025-03-14.*“20250315”.*--column expiration="),
    ],
)
def test_what_is_in_doubt_gets_a_warning_with_its_remedy(book, name, options, code, words):
    assert re.search(words, doubts(check(book, file(name), **options)[0])[code])


def test_a_stamp_older_than_its_record_dates_no_quote(book):
    with pytest.raises(TableError, match=r"--at DATE.*“updated_at”.*“previous_close_date”"):
        check(book, file("record-stamp.json"))


def test_a_vendor_who_writes_new_york_time_is_known_in_json_too(book):
    assert column(book, file("theta-nested.json"), "at") == ["2025-03-04T08:31:00-06:00"]


def test_the_user_says_which_number_is_a_call(book):
    assert column(book, file("numeric-right.csv"), "type", call_code="1", **DAY) == ["put", "call"]
    data = "symbol,option_type,bid,ask\nIBM,-1,1,2"
    assert column(book, data, "verdict", call_code="1", **DAY) == ["unreadable"]


@pytest.mark.parametrize(
    ("first", "second", "types"),
    [
        ("Put options for IBM", "CALLS", ["put", "call"]),
        ("Calls and puts", "Puts", ["", "put"]),
        ("Calls", "Other calls and puts", ["call", ""]),
    ],
)
def test_a_title_gives_the_type_of_the_rows_below_it(book, first, second, types):
    data = f"{first}\nStrike,Bid,Ask\n30,1,2\n{second}\n30,1,2\n"
    assert column(book, data, "type", symbol="IBM", **DAY) == types


@pytest.mark.parametrize(
    "symbol",
    [
        "US.F250321P9500",
        "F250321P9500.US",
        "OPRA:F250321P9.5",
        "F MAR21'25 9.5 PUT",
        "F March 21, 2025 $9.50 Put",
        "F 21 Mar 2025 9.5 P",
        "F-21MAR25-9.5-P",
    ],
)
def test_more_spellings_of_a_series(book, symbol):
    rows = column(book, f'symbol,bid,ask\n"{symbol}",1,2', *SERIES, **DAY)
    assert rows == [("F", "2025-03-21", "put", "9.50", "ok")]


@pytest.mark.parametrize("form", ["Expiration: {}", '"Calls for {}"', "{} (17 days)"])
def test_a_title_gives_the_expiration_of_the_rows_below_it(book, form):
    first, second = form.format("Mar 21 2025"), form.format("1/15/2027")
    data = f"{first}\nStrike,Bid,Ask\n30,1,2\n{second}\n30,1,2\n"
    assert column(book, data, "expiration", symbol="IBM", **DAY) == ["2025-03-21", "2027-01-15"]


def test_of_a_books_levels_in_json_only_the_first_is_the_quote(book):
    deeper = file("levels.jsonl").replace(b"}]", b'}, {"bid_px": "0.5", "ask_px": "9"}]')
    assert column(book, deeper, "bid", "ask") == [("1.00", "1.20")]


def test_the_quotes_own_day_in_a_title_is_no_expiration(book):
    data = "Calls for 3/4/2025\nStrike,Bid,Ask\n30,1,2\n"
    assert column(book, data, "type", "expiration", symbol="IBM", **DAY) == [("call", "")]
