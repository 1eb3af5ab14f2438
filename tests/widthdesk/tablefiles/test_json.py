import gzip
import json

import pytest

from tests.widthdesk.quotes.checking import check, column
from tests.widthdesk.tablefiles import chains
from tests.widthdesk.tablefiles.chains import CHAINS, PLAIN, STOCK, both
from tests.widthdesk.tablefiles.support import zipped
from widthdesk.quotes.kinds import kind_of
from widthdesk.tablefiles import TableError, json_text, open_table

QUOTE = {"symbol": "IBM", "date": "2013-02-01", "phase": "opening", "bid": 3.43, "ask": 4.24}


def lines(*rows):
    return "".join((row if isinstance(row, str) else json.dumps(row)) + "\n" for row in rows)


def cells(text):
    with open_table(text.encode(), kind_of) as table:
        return [dict(zip(table.header, row.cells, strict=True)) for row in table.rows()]


@pytest.mark.parametrize("name", CHAINS)
def test_each_brokers_chain_gives_the_same_two_quotes(book, name):
    at = {"at": "2025-03-03 09:00"} if name == "yahoo" else {}  # It has no time of the quotes.
    names = ("line", "option_class", "at", "expiration", "type", "strike", "bid", "ask", "verdict")
    assert column(book, json.dumps(CHAINS[name], indent=1), *names, phase="opening", **at) == [
        ("1", "IBM", "2025-03-03T09:00:00-06:00", "2025-03-21", "call", "250.00", "1.40", "1.55", "ok"),
        ("2", "IBM", "2025-03-03T09:00:00-06:00", "2025-03-21", "put", "250.00", "3.10", "4.40", "too_wide"),
    ]


@pytest.mark.parametrize("name", ["schwab", "yahoo", "cboe"])
def test_the_underlyings_quote_is_the_underlyings(book, name):
    summary, _ = check(book, json.dumps(CHAINS[name]), at="2025-03-03")
    taken = {each["kind"]: each["heading"] for each in summary["columns"]}
    assert (taken["underlying_bid"], taken["underlying_ask"]) == ("underlying.bid", "underlying.ask")


@pytest.mark.parametrize(
    "chain",
    [
        CHAINS["schwab"] | {"callExpDateMap": {}, "putExpDateMap": {}},
        chains.yahoo_chain([], []),
        {"data": CHAINS["cboe"]["data"] | {"options": []}},
        {"error": "Not authorized"},
        [],
    ],
    ids=range(5),
)
def test_a_chain_with_no_options_is_refused(book, chain):
    with pytest.raises(TableError, match="no option's bid or ask"):
        check(book, json.dumps(chain), at="2025-03-03")


@pytest.mark.parametrize("underlying", [[STOCK], {"quote": STOCK}])
def test_an_underlyings_quote_in_a_wrapper_is_no_row(underlying):
    chain = {"underlying": underlying, "options": [QUOTE | {"strike": 250}]}
    assert [row["bid"] for row in cells(json.dumps(chain))] == ["3.43"]


def test_a_lone_quote_in_its_wrappers():
    assert cells(json.dumps({"options": {"option": both(chains.tradier)[0]}}))[0]["bid"] == "1.4"
    assert cells(json.dumps({"results": both(chains.polygon)[0]}))[0]["last_quote.bid"] == "1.4"
    assert cells(json.dumps({"type": "quote", "data": QUOTE}))[0]["bid"] == "3.43"


def test_a_contract_that_nobody_quotes_is_a_row():
    unquoted = {"latestTrade": {"p": 1}}
    snapshots = {"IBM250321C00245000": unquoted, "IBM250321C00250000": {"quote": {"bid": 1, "ask": 2}}}
    assert [(row["symbol"][-6:], row["quote.ask"]) for row in cells(json.dumps(snapshots))] == [
        ("245000", ""),
        ("250000", "2"),
    ]


def test_dates_above_the_expiration_can_be_chosen(book):
    days = {"2013-02-01": {"2013-03-16": [STOCK]}, "2013-02-04": [STOCK | {"expiry": "2013-04-20"}]}
    rows = column(book, json.dumps(days), "at", "expiration", column=["date=key"])
    assert [(at[:10], day) for at, day in rows] == [
        ("2013-02-01", "2013-03-16"),
        ("2013-02-04", "2013-04-20"),
    ]


def test_values_keep_their_digits():
    text = '{"bid": 0.10000000000000000001, "ask": 1E2, "t": 1741014000123456789, "n": null, "b": true, '
    text += r'"y": {"raw": 1.50, "fmt": "1.5"}, "s": "\ud83d\ude00\ud800\u0000\\u0000"}'
    assert list(cells(text)[0].values()) == [
        *("0.10000000000000000001", "1E2", "1741014000123456789", "", "true", "1.50"),
        "😀\ufffd\ufffd\\u0000",
    ]


@pytest.mark.parametrize("save", [str.encode, lambda text: gzip.compress(text.encode("utf-16"))])
def test_json_lines_keep_their_numbers_and_a_bad_line_spoils_no_other(book, save):
    whole = json.dumps(QUOTE)
    twice = whole.replace('"phase"', '"bid": 1, "phase"')
    text = lines(whole[9:], QUOTE, "", whole + whole, twice, QUOTE | {"bid": [1, 2]}, QUOTE, whole[:-3])
    verdicts = dict.fromkeys("1568", "unreadable") | dict.fromkeys("247", "too_wide")
    assert column(book, save(text.replace("\n", "\r\n")), "line", "verdict") == [
        (line, verdicts[line]) for line in "12445678"
    ]


def test_a_stream_of_stocks_trades_and_heartbeats(book):
    trade = {"symbol": PLAIN[0]["symbol"], "price": 1.5}
    summary, rows = check(book, lines(STOCK, {"type": "heartbeat"}, trade, *PLAIN))
    assert [row["line"] for row in rows] == ["4", "5"]
    assert summary["notes"][:2] == [
        "Quotes of an underlying itself, passed over: 1.",
        "JSON objects with no bid or ask, passed over: 2.",
    ]


def test_the_underlyings_type_is_not_the_quotes(book):
    assert column(book, lines(STOCK | {"underlying_type": "stock"}), "line", at="2013-02-01") == ["1"]


def test_answers_saved_one_after_another(book):
    compact, indented = (json.dumps({"quotes": PLAIN}, indent=indent) for indent in (None, 2))
    assert column(book, lines(compact, compact), "line") == ["1", "1", "2", "2"]
    assert column(book, json.dumps(PLAIN).replace("}, ", "},\n"), "verdict") == ["ok", "ok"]
    assert column(book, lines(indented, indented), "line") == ["1", "2", "3", "4"]


def test_lines_that_are_longer_than_a_block(book):
    chain = {"quotes": PLAIN, "remark": "x" * 2**21}
    assert column(book, lines(chain, chain), "line") == ["1", "1", "2", "2"]


def test_a_key_that_first_appears_on_the_last_line_counts(book):
    late = QUOTE | {"expiration": "2015-01-17", "firm": "North"}
    summary, rows = check(book, lines(*[QUOTE] * 15_000, late), keep=["firm"])
    assert [(row["verdict"], row["firm"]) for row in rows[-2:]] == [("too_wide", ""), ("ok", "North")]
    assert "“expiration”, a late key" in summary["notes"][0]


def test_json_is_chosen_over_the_documents_in_an_archive(book):
    assert column(book, zipped({"README.md": "x", "chain.json": json.dumps(PLAIN)}), "line") == ["1", "2"]


def test_a_key_that_changes_its_spelling_is_one_column(book):
    text = lines(QUOTE | {"expiration": "2013-03-16"}, QUOTE | {"expiry": "2015-01-17"})
    summary, rows = check(book, text)
    assert [row["verdict"] for row in rows] == ["too_wide", "ok"]
    assert "expiry" in summary["notes"][0]


def test_keys_of_ones_own_can_be_named(book):
    text = json.dumps([{"symbol": "IBM", "date": "2013-02-01", "q": {"buy": 1, "sell": 2}}])
    with pytest.raises(TableError, match="--column bid=NAME"):
        check(book, text)
    assert column(book, text, "width", column=["bid=q.buy", "ask=q.sell"]) == ["1.00"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (json.dumps(PLAIN, indent=1)[:-20], "cut short at line 11"),
        ('{"a":' * 21 + json.dumps(QUOTE) + "}" * 21, "more than 20 deep"),
        ('{"a":' * 100_000, "more than 20 deep"),
        ('{"a":[' + "0," * json_text.MAX_VALUES + "0]}", "4,000,000 values"),
        ('{"symbol": ["IBM", "F"], "bid": [1, 2], "ask": [2]}', "differ in length"),
        (json.dumps(QUOTE | dict.fromkeys(map("k{}".format, range(2000)))), "2,000 keys"),
    ],
    ids=range(6),
)
def test_a_document_that_is_damaged_or_past_a_limit_is_refused(book, text, cause):
    with pytest.raises(TableError, match=cause):
        check(book, text)


def test_the_limit_on_size_is_of_a_document_and_not_of_json_lines(book, monkeypatch):
    monkeypatch.setattr(json_text, "MAX_SIZE", 2**10)
    with pytest.raises(TableError, match=r"limit of 1 KB.*JSON Lines"):
        check(book, json.dumps([QUOTE] * 100))
    assert check(book, lines(*[QUOTE] * 100))[0]["quotes"] == 100


@pytest.mark.parametrize("wrapped", [dict, lambda row: {"content": [row]}, lambda row: {"data": row}])
@pytest.mark.parametrize("symbol", ["IBM130316C00200000", "IBM_031613C200"])
def test_an_update_of_one_side_or_one_size_is_a_row(wrapped, symbol):
    updates = [{"bid": 1, "ask": 2}, {"ask": 3}, {"bid": None, "ask": 4}, {"bid_size": 0}]
    rows = cells(lines(*(wrapped({"symbol": symbol} | update) for update in updates)))
    assert [(row["bid"], row["ask"], row["bid_size"]) for row in rows] == [
        ("1", "2", ""),
        ("", "3", ""),
        ("", "4", ""),
        ("", "", "0"),
    ]
