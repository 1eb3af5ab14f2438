import pytest

from tests.widthdesk.quotes.checking import check, column
from widthdesk.tablefiles import TableError

SERIES = ("line", "symbol", "option_class", "at", "expiration", "type", "strike", "bid", "ask")


def read(book, data, *more):
    return [" ".join(row) for row in column(book, data, *SERIES, *more)]


def test_an_older_cboe_table_has_two_quotes_a_row_under_a_preamble(book):
    data = (
        "IBM (INTL BUSINESS MACHINES),200.10,+1.00,\nMar 04 2013 @ 11:30 ET,Bid,199.00,Ask,207.00,Size,1x1,\n"
        "Calls,Last Sale,Bid,Ask,Puts,Last Sale,Bid,Ask,\n"
        "13 Mar 195.00 (IBM1316C195-E),0.0,5.10,12.00,13 Mar 195.00 (IBM1316O195-E),0.0, ,6.00,\n"
    )
    assert read(book, data, "max_width") == [
        "4 IBM1316C195-E IBM 2013-03-04T10:30:00-06:00 2013-03-16 call 195.00 5.10 12.00 8.00",
        "4 IBM1316O195-E IBM 2013-03-04T10:30:00-06:00 2013-03-16 put 195.00 0.00 6.00 5.00",
    ]


def test_a_newer_cboe_table_may_list_a_strike_on_one_side_only(book):
    data = (
        '\nAn Index,Last: 1500\n"Date: March 4, 2013 at 1:05 PM EST",Bid: 1499,Ask: 1501\n'
        "Expiration Date,Calls,Bid,Ask,Strike,Puts,Bid,Ask\n"
        "Fri Mar 15 2013,SPX130316C01500000,9,10,1500.00,,,\n"
    )
    assert read(book, data) == [
        "5 SPX130316C01500000 SPX 2013-03-04T12:05:00-06:00 2013-03-15 call 1500.00 9.00 10.00"
    ]


@pytest.mark.parametrize(
    "line",
    [
        "3/4/2013 12:05",
        '"March 4, 2013 at 1:05 PM ET",Bid,1',
        "March 4, 2013 at 1:05 PM ET",
        "Date: March 4, 2013 at 1:05 PM EST,Bid: 1",
        '"Date: 4 March 2013 at 13:05 GMT-5"',
        '"Date: 4 de marzo de 2013, 1:05 p. m. GMT-5"',
        "Date: 4 de março de 2013 às 13:05 GMT-5",
        "Date: 4 mars 2013 à 13:05 UTC−5",
        "Date: 4. März 2013 um 13:05 GMT-5",
        "Date: 4 marzo 2013 alle ore 13:05 GMT-5",
        "Stock quote and option quote for IBM on 3/4/13 12:05:00",
    ],
)
def test_each_spelling_of_the_date_line_above_a_table(book, line):
    assert column(book, f"{line}\nsymbol,bid,ask\nIBM,1,2", "at") == ["2013-03-04T12:05:00-06:00"]


@pytest.mark.parametrize(
    "header", ["[P_BID], [P_ASK], [STRIKE], [C_BID], [C_ASK]", "Puts,,,Calls,\nBid,Ask,Strike,Bid,Ask"]
)
def test_a_chain_names_its_sides_in_or_above_its_headings(book, header):
    rows = column(book, f"{header}\n1,2,50,3,4", "type", "bid", "ask", symbol="SPY", at="2013-03-04")
    assert rows == [("call", "3.00", "4.00"), ("put", "1.00", "2.00")]


def test_datashop_uses_the_1545_pair_where_there_is_one(book):
    data = (
        "underlying_symbol,quote_date,root,bid_1545,ask_1545,bid_eod,ask_eod\n^SPX,2013-03-04,SPXW,1,2,3,4\n"
    )
    assert column(book, data, "at", "bid") == [("2013-03-04T14:45:00-06:00", "1.00")]
    assert column(book, data.replace("_1545", "_size"), "at", "bid") == [
        ("2013-03-04T15:00:00-06:00", "3.00")
    ]


@pytest.mark.parametrize(
    ("headings", "options", "clock"),
    [
        ("underlying_symbol,quote_datetime,root,option_type,bid,ask", {}, "08:31"),
        ("underlying_symbol,quote_datetime,root,option_type,bid,ask", {"time_zone": "CT"}, "09:31"),
        ("symbol,[QUOTE_READTIME],a,b,[C_BID],[C_ASK],[P_BID],[P_ASK]", {}, "08:31"),
        ("symbol,quote_datetime,root,type,bid,ask", {}, "09:31"),
    ],
)
def test_vendors_who_write_new_york_time_are_known_by_their_headings(book, headings, options, clock):
    cells = ["SPX", "2013-03-04 09:31:00", "SPXW", "C", "1", "2", "1", "2"][: headings.count(",") + 1]
    summary, rows = check(book, f"{headings}\n{','.join(cells)}", **options)
    assert rows[0]["at"] == f"2013-03-04T{clock}:00-06:00"
    assert any("New York" in note for note in summary["notes"]) == (clock == "08:31")


@pytest.mark.parametrize(("symbol", "shown"), [("F 130316C9000", "F 130316C9000"), ("", "F")])
def test_optionmetrics_strikes_are_in_thousandths(book, symbol, shown):
    data = "date,symbol,exdate,cp_flag,strike_price,best_bid,best_offer,ticker\n"
    data += f"20130304,{symbol},20130316,C,9000,1,2,F"
    assert column(book, data, "symbol", "strike") == [(shown, "9.00")]


def test_the_class_comes_from_a_known_root_then_the_underlying_then_the_root_then_the_option(book):
    data = "root,underlying,bid,ask\nGOOG,GOOGL,1,2\nSZP,SPX,1,2\nZZZ,,1,2\n,,1,2\n"
    assert column(book, data, "option_class", symbol="IBM", at="2013-03-04") == ["GOOG", "SPX", "ZZZ", "IBM"]


def test_headings_with_other_meanings_are_judged_by_their_values(book):
    data = "contract,symbol,underlying,type,date,bid,ask,bid size\n81723,IBM,200.5,quote,2013-03-04,1,2,10\n"
    taken = {column["kind"]: column["heading"] for column in check(book, data)[0]["columns"]}
    assert taken == {
        "symbol": "symbol",
        "date": "date",
        "bid": "bid",
        "ask": "ask",
        "underlying_last": "underlying",
    }


@pytest.mark.parametrize(
    ("header", "options", "message"),
    [
        ("symbol,last_trade_date,bid,ask", {}, "no quote date.*--at"),
        ("strike,date,bid,ask", {}, "No column holds the symbol.*--symbol"),
        ("symbol,bid_a,bid_b,ask", {"at": "2013-03-04"}, "“bid_a”, “bid_b” could be it"),
        ("symbol,date,bid,price", {}, "No column holds the ask.*“price”"),
        (
            "date,bid,best_bid,ask",
            {"symbol": "IBM"},
            r"“bid” \(#2\) and “best_bid” \(#3\) could each be the bid",
        ),
        ("date,bid,bid,ask", {"symbol": "IBM", "column": ["bid=bid"]}, "by position: #2 or #3"),
        ("symbol,date,bid,ask", {"keep": ["firm"]}, "No column is named “firm”"),
    ],
)
def test_what_is_missing_or_ambiguous_is_named_with_its_remedy(book, header, options, message):
    with pytest.raises(TableError, match=message):
        check(book, f"{header}\nIBM,2013-03-04,1,2\n", **options)


def test_a_header_with_no_quotes_is_refused(book):
    with pytest.raises(TableError, match="no quotes"):
        check(book, "symbol,date,bid,ask\n")


def test_the_user_can_choose_columns_by_name_or_position_or_leave_one_out(book):
    data = "A title\nwhat,tag,geld,brief,phase\nIBM,2013-03-04,1,2,full moon\n"
    chosen = ["symbol=What", "date=#2", "bid=geld", "ask=brief", "phase="]
    assert column(book, data, "phase", "verdict", column=chosen) == [("electronic", "ok")]
