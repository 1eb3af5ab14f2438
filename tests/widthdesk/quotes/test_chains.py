"""Chains and their sections lose no quote, and nor does any remedy that a message suggests."""

import pytest

import widthdesk
from tests.widthdesk.quotes.checking import check, column, messages_of, suggested_columns, vendors_file
from widthdesk.tablefiles import TableError, decoding

GIVEN = {"symbol": "IBM", "at": "2013-02-01"}


def warnings_of(summary, code):
    return [each["message"] for each in summary["warnings"] if each["code"] == code]


def warned(book, data, code, **options):
    return warnings_of(check(book, data, **options)[0], code)


@pytest.mark.parametrize(
    "data",
    [
        "Bid,Ask,Strike,Bid,Ask\n9,10,50,1,2",
        "Type,Bid,Ask,Strike,Type,Bid,Ask\nPut,1,2,50,Call,9,10",
        "Strike,Bid,Ask,Bid.1,Ask.1\n50,1,2,9,10\n55,2,3,5,6",
        "Bid,Ask,Option Code,Bid,Ask,Option Code\n1,2,IBM130316P50,9,10,IBM130316C50",
        "bid,ask,strike,call_bid,call_ask,put_bid,put_ask\n58,59,50,9,10,1,2",
    ],
)
def test_types_symbols_or_prices_show_which_side_is_the_call(book, data):
    assert column(book, data, "type", "bid", **GIVEN)[:2] == [("call", "9.00"), ("put", "1.00")]


def test_two_asks_on_each_side_are_refused_until_the_user_chooses(book):
    data = "Call,,,,Put,,\nBid,Ask,Offer,Strike,Bid,Ask,Offer\n9,10,19,50,1,2,11"
    with pytest.raises(TableError, match=r"could each be the call ask\. Choose one"):
        check(book, data, **GIVEN)
    chosen = ["call_ask=#2", "put_ask=#6"]
    assert column(book, data, "type", "ask", column=chosen, **GIVEN) == [("call", "10.00"), ("put", "2.00")]


def test_a_third_ask_beside_two_pairs_of_prices_is_refused_with_a_remedy(book):
    with pytest.raises(TableError, match=r"could each be the ask\. Choose one"):
        check(book, "Bid,Ask,Strike,Bid,Ask,Best Ask\n9,10,50,1,2,3", **GIVEN)


def test_each_side_keeps_its_own_strike_and_type(book):
    data = (
        "Calls,,,,Calls,,,\nStrike,Ticker,Bid,Ask,Strike,Ticker,Bid,Ask\n"
        "16-Mar-13 (43d); CSize 100,,,,18-Jan-14 (351d); CSize 100,,,\n"
        "195,IBM 3/16/13 C19,1,2,200,IBM 1/18/14 C20,3,4\n205,IBM 3/16/13 C20,1,2,,,,\n"
    )
    assert column(book, data, "expiration", "type", "strike", **GIVEN) == [
        ("2013-03-16", "call", "195.00"),
        ("2014-01-18", "call", "200.00"),
        ("2013-03-16", "call", "205.00"),
    ]


TITLES = """Stock quote and option quote for IBM on 2/1/13 10:15:00

UNDERLYING
LAST,BID,ASK
204.10,204.05,204.15

UNDERLYING EXTRA INFO
Yield,Ex Div.Date,52High
1.6%,2/6/13,211.79
"""


def section(title, expiration, rows=1):
    return f"\n{title}\n,,BID,ASK,Exp,Strike,BID,ASK,,\n" + f",,5,6,{expiration},200,1,2,,\n" * rows


def test_sections_of_any_length_and_age(book, monkeypatch):
    monkeypatch.setattr(decoding, "BLOCK_BYTES", 1000)
    data = TITLES + section("FEB2 13  (7)  100 (Weeklys)", "FEB2 13", rows=100)
    data += section("16 FEB 13  (15)  5/100 (US$ 2.50, XYZ 3)", "", rows=0)
    data += section("JAN 14  (351)  100", "JAN 14", rows=100) + section("17 JAN 15  (715)  100", "")
    assert (
        column(book, data, "expiration") == ["2013-02-08"] * 200 + ["2014-01-18"] * 200 + ["2015-01-17"] * 2
    )


def test_two_exports_joined_are_refused_since_one_title_would_date_both(book):
    one = TITLES + section("16 FEB 13  (15)  100", "16 FEB 13")
    with pytest.raises(TableError, match=r"Line 14 gives another date.*Split"):
        check(book, one + one.replace("2/1/13", "2/4/13"))


def test_a_quote_with_no_ask_is_no_second_title(book):
    data = "Date: 2013-02-01 10:15\nexpiration,strike,bid,ask\n2013-03-16 00:00:00,200,1,\n"
    assert column(book, data, "verdict", symbol="IBM") == ["no_quote"]


def test_a_group_row_gives_a_year_only_to_its_own_day(book):
    data = (
        ",expiryDate,expirygroup,symbol,date,c_Bid,c_Ask,strike\n"
        '0,,"January 18, 2014",IBM,2013-02-01,,,\n'
        "1,18-Jan,,IBM,2013-02-01,1,2,200\n2,Mar 16,,IBM,2013-02-01,1,2,200\n"
    )
    first, second = check(book, data)[1]
    assert (first["expiration"], first["verdict"], second["verdict"]) == ("2014-01-18", "ok", "unreadable")


@pytest.mark.parametrize(
    "data",
    [
        "date,expiration,bid,ask\n2013-02-01,2013-03-16,,\n2013-02-01,2013-03-16,1,2",
        "strike,bid,ask\n2/4/2013,,\n200,1,2",
    ],
)
def test_a_row_of_dates_that_may_be_no_title_is_not_set_aside(book, data):
    assert check(book, data, **GIVEN)[0]["quotes"] == 2


def test_a_row_of_units_in_a_chain_is_no_quote(book):
    assert check(book, "strike,bid,ask\n-,-,-\n200,1,2", **GIVEN)[0]["quotes"] == 1


THREE = "Ticker,Bid,Ask," * 3 + "\nIBM 3/16/13 C1,1,9,IBM 4/20/13 C1,2,9,IBM 5/18/13 C1,3,9"


@pytest.mark.parametrize(
    ("data", "quotes"),
    [
        ("Strike,Bid,Ask,Bid,Ask\n50,9,10,1,2", [("", "9.00"), ("", "1.00")]),
        (THREE, [("2013-03-16", "1.00"), ("2013-04-20", "2.00"), ("2013-05-18", "3.00")]),
        ("bid,ask,best_bid,best_ask\n1,2,3,4", [("", "1.00"), ("", "3.00")]),
        ("bid,best_bid,ask\n1,3,4", [("", "1.00"), ("", "3.00")]),
    ],
)
def test_the_remedies_for_rival_prices_check_every_quote(book, data, quotes):
    with pytest.raises(TableError) as raised:
        check(book, data, **GIVEN)
    remedies = suggested_columns(str(raised.value))
    results = (column(book, data, "expiration", "bid", column=chosen, **GIVEN) for chosen in remedies)
    assert [quote for result in results for quote in result] == quotes


@pytest.mark.parametrize(
    ("name", "first", "second"),
    [("barchart-side-by-side", "bid=#3", "bid=#13"), ("bloomberg-omon", "bid=#3", "bid=#10")],
)
def test_choosing_one_side_warns_of_the_other_and_its_remedy_checks_it(book, name, first, second):
    data = vendors_file(name)
    summary, rows_of_first = check(book, data, column=[first], **GIVEN)
    [message] = warnings_of(summary, "unused_prices")
    [chosen] = suggested_columns(message)
    assert chosen[0] == second
    rows = check(book, data, **GIVEN)[1]
    assert rows_of_first == rows[::2]
    assert check(book, data, column=[first, *chosen], **GIVEN)[1] == rows[1::2]


def test_the_remedy_for_another_snapshot_takes_its_underlying_too(book):
    data = (
        "bid_1545,ask_1545,underlying_bid_1545,bid_eod,ask_eod,underlying_bid_eod,bid_size,ask_size\n"
        "1,2,3,4,5,6,7,8"
    )
    [message] = warned(book, data, "unused_prices", **GIVEN)
    [chosen] = suggested_columns(message)
    assert [each["position"] for each in check(book, data, column=chosen, **GIVEN)[0]["columns"]] == [4, 5, 6]


@pytest.mark.parametrize(("cell", "at"), [("10:15", "01T10:15"), ("2013-02-04 10:15", "04T10:15")])
def test_the_remedy_for_an_unused_time_reads_it(book, cell, at):
    data = f"symbol,sent_time,bid,ask\nIBM,{cell},1,2"
    remedy = messages_of(check(book, data, **GIVEN)[0]).partition("--column ")[2].partition(")")[0]
    chosen = [remedy.replace("NAME", "sent_time")]
    assert column(book, data, "at", column=chosen, **GIVEN) == [f"2013-02-{at}:00-06:00"]


def test_the_library_words_remedies_as_its_own_arguments(tmp_path):
    path, book = tmp_path / "chain.csv", widthdesk.bundled()
    path.write_text("Strike,Bid,Ask,Bid,Ask\n50,9,10,1,2")
    chosen = {"call_bid": "#2", "call_ask": "#3", "put_bid": "#4", "put_ask": "#5"}
    with pytest.raises(widthdesk.BadInput) as raised:
        book.check(path, **GIVEN)
    assert f"(column={chosen})".replace("'", '"') in str(raised.value)
    assert book.check(path, column=chosen, **GIVEN)["type"].to_list() == ["call", "put"]
    with pytest.warns(UserWarning, match='not checked.*column={"bid": "#4", "ask": "#5"}'):
        book.check(path, column={"bid": "#2"}, **GIVEN)


def test_with_no_expiration_all_count_as_near_term_until_one_is_given(book):
    data, given = vendors_file("barchart-leaps-no-expiration"), {"phase": "opening", **GIVEN}
    summary, rows = check(book, data, **given)
    [message] = warnings_of(summary, "no_expiration")
    assert "all quotes count as near term" in message
    assert [row["verdict"] for row in rows] == ["too_wide"] * 3
    assert not warned(book, data, "no_expiration", expiration="2014-01-18", **given)
    assert "near term" in messages_of(check(book, "bid,ask\n1,2", **given)[0])
    assert "near term" not in messages_of(check(book, "bid,ask,leaps\n1,2,no", **given)[0])


def test_the_expiration_given_serves_only_rows_without_their_own(book):
    data = "symbol,expiration,bid,ask\nIBM130316C50,,1,2\nIBM,2013-04-20,1,2\nIBM,,1,2"
    expirations = column(book, data, "expiration", expiration="1/18/2014", **GIVEN)
    assert expirations == ["2013-03-16", "2013-04-20", "2014-01-18"]
    assert "for 1 of the quotes" in warned(book, data, "no_expiration", **GIVEN)[0]


def test_an_underlying_that_is_not_the_directorys_class_is_warned_of(book):
    data = "root,underlying,bid,ask\nSPXW,^SPX,1,2\nSZP,SPX,1,2\nAAPL7,AAPL,1,2\nSPXW,SPY,1,2\n"
    [message] = warned(book, data, "class_mismatch", **GIVEN)
    assert "SPXW in the class SPX, but the file gives SPY" in message
