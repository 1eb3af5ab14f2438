import gzip

import pytest

from tests.widthdesk.quotes.checking import check, column
from tests.widthdesk.tablefiles.fix_logs import HEARTBEAT, MASS_QUOTE, QUOTE, SERIES, log, message, table_of
from tests.widthdesk.tablefiles.support import MISREAD, VENDORS
from widthdesk.quotes.kinds import kind_of
from widthdesk.tablefiles import TableError, open_table
from widthdesk.tablefiles.fix_tags import TAGS
from widthdesk.tablefiles.names import plain

LOG = log(HEARTBEAT, MASS_QUOTE, QUOTE)
TERMS = ("symbol", "expiration", "type", "strike")
PRICES = "132=1.40|133=1.55"


def test_the_vendors_log(book):
    data = (VENDORS / "fix-massquote.log").read_bytes()
    assert column(book, data, "line", "at", "verdict", phase="opening") == [
        ("2", "2025-03-03T08:31:00.123000-06:00", "ok"),
        ("2", "2025-03-03T08:31:00.123000-06:00", "too_wide"),
        ("2", "2025-03-03T08:31:00.123000-06:00", "ok"),
        ("4", "2025-03-03T09:00:00-06:00", "ok"),
    ]


@pytest.mark.parametrize(
    "saved",
    [
        LOG,
        *(LOG.replace(b"\x01", separator) for separator in (b"|", b"^A", b"<SOH>", b" | ", "␁".encode())),
        LOG.replace(b"\x01\n", b"\r\n"),
        LOG.replace(b"8=FIX", b"20130201-09:00:00.132 [out] 48=x : 8=FIX"),
        LOG.replace(b"8=FIX", b'{"raw": "8=FIX').replace(b"\x01", b"\\u0001").replace(b"\n", b'"}\n'),
        LOG.decode().encode("utf-16"),
        gzip.compress(LOG),
    ],
    ids=range(11),
)
def test_sets_and_entries_however_the_log_was_saved(book, saved):
    summary, rows = check(book, saved, phase="opening", time_zone="ET")
    assert [",".join(list(row.values())[:10]) + "," + row["verdict"] for row in rows] == [
        "2,IBM,IBM,2013-02-01T09:00:00-06:00,opening,2013-03-16,call,200.00,3.43,4.23,ok",
        "2,IBM,IBM,2013-02-01T08:59:58.250000-06:00,opening,2013-03-16,put,195.00,3.43,4.24,too_wide",
        "2,SPXW,SPX,2013-02-01T09:00:00-06:00,opening,2013-02-08,put,1500.00,1.50,2.00,ok",
        "3,IBM,IBM,2013-02-01T09:00:00-06:00,opening,2013-03-16,call,200.00,1.40,1.55,ok",
    ]
    assert [note for note in summary["notes"] if "FIX" in note] == [
        "FIX messages of other types, passed over: 1."
    ]


def test_a_log_of_many_blocks_with_no_line_ends(book):
    summary, _ = check(book, (MASS_QUOTE + QUOTE) * 5000)
    assert (summary["quotes"], summary["verdicts"]["ok"]) == (20_000, 20_000)


@pytest.mark.parametrize(
    ("fields", "terms"),
    [
        ("55=IBM|200=201303|205=8|201=0|202=22.5", "IBM 2013-03-08 put 22.50"),
        ("55=IBM|200=20130308|461=OCASPS|202=200", "IBM 2013-03-08 call 200.00"),
        ("55=IBM|200=201303|201=1|202=200", "IBM 2013-03-15 call 200.00"),
        ("55=IBM|200=201303w2|201=1|202=200", "IBM 2013-03-08 call 200.00"),
        ("55=IBM130308P00195000|200=201303", "IBM130308P00195000 2013-03-08 put 195.00"),
        ("55=[N/A]|48=IBM130308P00195000|22=8", "IBM130308P00195000 2013-03-08 put 195.00"),
        ("55=BRK|65=B|541=20130316|201=1|202=100", "BRK.B 2013-03-16 call 100.00"),
    ],
)
def test_the_instrument_by_symbol_or_by_fields(book, fields, terms):
    _, [row] = check(book, message("S", fields, PRICES, version="FIX.4.2"))
    assert " ".join(row[name] for name in TERMS) == terms


def test_a_month_whose_third_friday_is_a_holiday(book):
    summary, [row] = check(book, (MISREAD / "month-on-holiday.log").read_bytes())
    assert row["expiration"] == "2025-04-17"
    assert any("only a month" in note for note in summary["notes"])


def test_the_nearest_transact_time_comes_before_the_time_of_sending(book):
    entries = f"296=1|302=1|311=IBM|295=2|299=a|{PRICES}|60=20130201-14:40:00|299=b|{PRICES}"
    resent = message("S", "43=Y|122=20130201-14:50:00", SERIES, PRICES)
    data = log(message("i", "60=20130201-14:45:00", entries), resent)
    assert [at[11:16] for at in column(book, data, "at")] == ["08:40", "08:45", "08:50"]


def test_one_sided_quotes_and_cancels(book):
    sides = ["132=1.40", "133=0.25", "133=5.05", "132=0|133=0|134=0|135=0", "117=Q"]
    data = log(*(message("S", SERIES, prices) for prices in sides))
    assert column(book, data, "verdict") == ["no_quote", "ok", "too_wide", "no_quote", "no_quote"]


def test_what_is_no_quote_of_an_option_is_counted(book):
    others = [message("S", "55=IBM", kind, "132=200|133=210") for kind in ("167=CS", "461=ESXXXX", "555=2")]
    others += [message("AI", SERIES, PRICES), message("D", SERIES)[:-20], message("i", "296=1|302=1|295=0")]
    summary, rows = check(book, log(b"Logon of FIX.4.4:MM1->EXCH at 09:00:00.132", *others, QUOTE))
    assert [row["line"] for row in rows] == ["8"]
    assert summary["notes"][:2] == [
        "FIX quotes of stocks, futures or spreads, passed over: 3.",
        "FIX messages of other types, passed over: 2.",
    ]


@pytest.mark.parametrize(
    ("damaged", "cause"),
    [
        (QUOTE[:-9], "cut short"),
        (QUOTE[:-2], "cut short"),
        (QUOTE[:17], "cut short"),
        (QUOTE[:7], "cut short"),
        (QUOTE[40:], "cut short"),
        (QUOTE.replace(b"1.55", b"1.95"), "CheckSum"),
        (QUOTE.replace(b"35=S", b"35=D"), "CheckSum"),
        (message("i", f"296=1|302=1|311=IBM|295=2|299=a|{PRICES}"), "295=2"),
        (message("i", f"296=2|302=1|311=IBM|295=1|299=a|{PRICES}"), "296=2"),
        (message("S", SERIES, PRICES, "133=1.60"), "ask: "),
        (message("S", SERIES, PRICES, sent="20130201 15:00:00"), "no FIX time"),
        (message("S", "55=IBM|201=2", PRICES), "type: "),
    ],
    ids=range(12),
)
def test_a_damaged_message_is_unreadable_and_spoils_no_other(book, damaged, cause):
    lines = [damaged, QUOTE, QUOTE, damaged, QUOTE, QUOTE, damaged]
    rows = check(book, b"\n".join(lines))[1]
    assert [row["verdict"] for row in rows] == ["ok" if line is QUOTE else "unreadable" for line in lines]
    assert [row["line"] for row in rows if cause in row["basis"]] == ["1", "4", "7"]


def test_a_message_that_runs_into_the_next(book):
    assert column(book, QUOTE[:-9] + QUOTE, "verdict") == ["unreadable", "ok"]


def test_a_masked_log_is_read_without_its_checksums(book):
    masked = log(QUOTE, QUOTE, QUOTE.replace(b"133=", b"133 ")).replace(b"MM1", b"XXXX")
    summary, rows = check(book, masked)
    assert [row["verdict"] for row in rows] == ["ok", "ok", "unreadable"]
    assert "without their checksums" in summary["notes"][0]


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_a_checksum_is_of_the_bytes(book, encoding):
    data = log(QUOTE, QUOTE, message("S", SERIES, PRICES, sender="Zoë".encode(encoding)))
    assert column(book, data, "verdict", "49", keep=["49"])[2] == ("ok", "Zoë")


def test_tags_are_kept_by_number_or_by_name(book):
    parties = message("S", "453=2|448=A|448=B", SERIES, PRICES, "9001=x", sender="MM2")
    keep = ["SenderCompID", "299", "quote_type", "PartyID", "9001", "SendingTime", "BidPx"]
    assert [row[:5] for row in column(book, log(MASS_QUOTE, parties), *keep, keep=keep)] == [
        *(("MM1", entry, "1", "", "") for entry in "abc"),
        ("MM2", "", "", "A; B", "x"),
    ]
    with pytest.raises(TableError, match="Give its number"):
        check(book, QUOTE, keep=["Trader"])


def test_a_kept_tag_changes_no_result(book):
    usual = check(book, LOG)[1]
    for start in range(0, len(TAGS), 10):
        rows = check(book, LOG, keep=list(TAGS)[start : start + 10])[1]
        assert [{name: row[name] for name in usual[0]} for row in rows] == usual


def test_a_tag_can_be_chosen_as_a_column(book):
    data = message("S", "336=opening", SERIES, "132=3.43|133=4.24")
    assert column(book, data, "verdict", column=["phase=336"]) == ["too_wide"]


def test_a_log_with_no_quotes_says_what_it_holds(book):
    with pytest.raises(TableError, match=r"no Quote \(35=S\).*other types, passed over: 2"):
        check(book, log(HEARTBEAT, HEARTBEAT))


def test_a_table_with_a_column_of_messages_is_a_table(book):
    table = b"symbol,date,bid,ask,raw\nKYAK,2013-02-01,1,2," + QUOTE.replace(b"\x01", b"|")
    assert column(book, table, "symbol") == ["KYAK"]


def test_a_size_is_the_entrys_or_else_the_messages():
    entries = f"296=1|302=1|311=IBM|295=2|299=a|{PRICES}|134=0|135=7|299=b|{PRICES}"
    rows, _ = table_of(log(message("i", "117=Q2|293=10|294=20", entries), QUOTE))
    assert [(row.get("BidSize"), row.get("OfferSize"), row["FixQuoteID"]) for row in rows] == [
        ("0", "7", "Q2"),
        ("10", "20", "Q2"),
        (None, None, "Q1"),
    ]


@pytest.mark.parametrize("name", ["BidSize", "bid_size", "134"])
def test_a_kept_size_keeps_its_name_and_its_place(book, name):
    data = message("S", SERIES, PRICES, "134=5|135=6")
    assert column(book, data, name, "49", "verdict", keep=[name, "49"]) == [("5", "MM1", "ok")]
    with open_table(data, kind_of, named=[name, "49"]) as table:
        assert table.header[8:10] == [name, "49"]
        assert list(map(plain, table.header)).count("bidsize") == 1
