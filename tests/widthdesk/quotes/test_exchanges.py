"""The file check on other exchanges, and on several at once."""

import dataclasses
from datetime import UTC, datetime

import polars as pl
import pytest

from tests.exchanges import NEW_YORK, flat_circular
from tests.widthdesk.quotes.checking import QUOTES, check, column
from tests.widthdesk.quotes.other_exchanges import OTHER_EXCHANGES, SETTLEMENT, exchange_facts
from widthdesk.exceptions import BadInput
from widthdesk.quotes.check import check_file
from widthdesk.quotes.options import parse_options

HEADER = "symbol,date,phase,bid,ask\n"
CHOSEN = {"column": ["exchange=exchange"]}
# MIAX's 2x ends at its midnight, which is 23:00 in Chicago.
MIXED = """exchange,symbol,date,bid,ask
miax,AGX,2026-03-03 23:30,250,280
MIAX,AGX,2026-03-03 23:30 CT,250,280
,AGX,2026-03-03 23:30,250,280
 Far ,AGX,2026-03-03 23:30,250,252
Q,AGX,2026-03-03 23:30,250,280
"""


@pytest.fixture(scope="module")
def book(book):
    return book.extended(OTHER_EXCHANGES)


@pytest.fixture(scope="module")
def mixed(book):
    return check(book, MIXED, **CHOSEN)


def test_each_row_is_judged_under_its_own_exchange_and_by_its_clock(book, mixed):
    _, rows = mixed
    assert [(row["exchange"], row["at"], row["max_width"], row["verdict"]) for row in rows[:4]] == [
        ("MIAX", "2026-03-03T23:30:00-05:00", "40.00", "ok"),
        ("MIAX", "2026-03-04T00:30:00-05:00", "20.00", "too_wide"),
        ("CBOE", "2026-03-03T23:30:00-06:00", "12.00", "too_wide"),
        ("FAR", "2026-03-03T23:30:00+05:30", "2.00", "ok"),
    ]
    assert column(book, MIXED, "exchange", exchange="ise", **CHOSEN) == ["MIAX", "MIAX", "ISE", "FAR", ""]


def test_the_summary_counts_by_exchange_and_by_class_and_names_an_unknown_code(mixed):
    summary, _ = mixed
    assert [(row["exchange"], row["time_zone"], row["quotes"]) for row in summary["exchanges"]] == [
        ("CBOE", "America/Chicago", 1),
        ("FAR", "Asia/Kolkata", 1),
        ("MIAX", "America/New_York", 2),
    ]
    [agx] = summary["classes"]
    assert (agx["quotes"], agx["verdicts"]["too_wide"]) == (4, 2)
    assert [row["lookup"]["exchange"] for row in summary["worst"]] == ["CBOE", "MIAX"]
    assert [(need["grant"], need["quotes"]) for need in summary["relief"]] == [(201, 2), (202, 1), (206, 1)]
    assert summary["bad_rows"][0]["reason"].startswith("exchange: “Q” is not an exchange on file.")
    old = [each["message"] for each in summary["warnings"] if each["code"] == "old_circular"]
    assert sorted(message.partition(",")[0] for message in old) == ["CBOE: RG13-018", "FAR: BASE-1"]


def test_a_column_of_exchanges_that_is_not_chosen_is_pointed_out_and_not_used(book):
    summary, rows = check(book, MIXED)
    assert [row["max_width"] for row in rows] == ["12.00"] * 5
    assert list(rows[0])[-1] == "basis"
    assert any("--column exchange=#" in each["message"] for each in summary["warnings"])
    assert list(check(book, MIXED, keep=["exchange"], **CHOSEN)[1][0])[-2:] == ["exchange", "input_exchange"]


def test_options_and_rows_above_the_header_are_in_the_exchanges_zone(book):
    quote, late = "symbol,bid,ask\nAGX,1,2\n", "2026-03-03T23:30:00-05:00"
    for summary, [row] in (
        check(book.on("MIAX"), quote, at="2026-03-03 23:30", known_at="2026-03-03 23:30"),
        check(book, "Date: 2026-03-03 23:30\n" + quote, exchange="MIAX", known_at="2026-03-03 22:30 CT"),
    ):
        assert (row["at"], row["max_width"], summary["known_at"]) == (late, "40.00", late)
        assert (summary["exchange"], summary["time_zone"]) == ("MIAX", "America/New_York")


def test_options_that_are_read_with_no_rulebook_hold_moments_in_chicago(book):
    options = parse_options({"at": "2013-02-01 10:00", "known_at": "2013-02-01"})
    assert options.at == datetime(2013, 2, 1, 16, tzinfo=UTC)
    assert options.known_at == datetime(2013, 2, 2, 5, 59, 59, 999999, tzinfo=UTC)
    later = dataclasses.replace(options, known_at=datetime(2014, 1, 1, 6, tzinfo=UTC))
    assert check_file(QUOTES.encode(), book, later)["known_at"] == "2014-01-01T00:00:00-06:00"
    with pytest.raises(BadInput, match="“NYSE” is not an exchange on file"):
        check(book, QUOTES, exchange="nyse")


def test_parquet_has_its_times_in_the_exchanges_zone(book, tmp_path):
    check_file(QUOTES.encode(), book.on("MIAX"), out=tmp_path / "out.parquet")
    assert str(pl.read_parquet(tmp_path / "out.parquet")["at"][0]) == "2013-02-01 09:30:00-05:00"


# By exchange: each quote with its limit and basis.
BASES = {
    "MIAX": {
        "AGX,2026-03-03,opening": (
            "40.00",
            "BASE-1; relief $20.00 wide (grant 201 of Notice 2026-07); relief 2x on top (grant 202)",
        ),
        "IBM,2026-03-03,opening": ("10.00", "BASE-1; relief 2x (grant 202)"),
        "SPX,2026-03-20,opening": ("2.00", "DAYS-1; column 1 (SPX)"),
        "SPX,2026-03-20,electronic": ("5.00", "BASE-1"),
        "IBM,2026-03-20,opening": ("5.00", "BASE-1"),
        "IBM,2026-03-20,floor": (
            "",
            "BASE-1 sets no width in open outcry, only at the opening and electronically.",
        ),
    },
    "ISE": {
        "IBM,2026-03-03,Re-Opening": ("2.25", "BASE-1; relief 3x (grant 203)"),
        "SPX,2026-03-03,reopen": ("0.75", "BASE-1"),
        "AGX,2026-03-03,reopening": ("10000000.00", "BASE-1; relief no limit (grant 204)"),
        "IBM270618C00100000,2026-03-03,opening": ("10000000.00", "BASE-1; column 2 (LEAPS); no limit"),
        "IBM,2026-07-01,opening": ("", "No circular on file covers this moment for this class."),
    },
    # In India the opening falls on the day itself, and the close on the next.
    "FAR": {
        "AGX,2026-03-03,opening": ("2.00", "BASE-1; relief 2x (grant 206); old_circular (of 2020)"),
        "AGX,2026-03-03,electronic": ("1.00", "BASE-1; old_circular (of 2020)"),
    },
}


@pytest.mark.parametrize("exchange", BASES)
def test_the_basis_names_what_sets_the_limit(book, exchange):
    data = HEADER + "".join(f"{quote},1,1.50\n" for quote in BASES[exchange])
    assert column(book, data, "max_width", "basis", exchange=exchange) == list(BASES[exchange].values())


def test_quotes_with_no_limit_comply_and_have_no_share_of_it(book):
    data = HEADER + "AGX,2026-03-03,electronic,0,10000000\nSPX,2026-03-03,opening,1,1.30\n"
    summary = check(book, data, exchange="ISE")[0]
    assert (summary["verdicts"]["ok"], summary["no_limit"], summary["on_the_limit"]) == (2, 1, 0)
    assert [share for share in summary["shares"] if share["quotes"]] == [{"up_to_percent": 40, "quotes": 1}]


@pytest.mark.parametrize(("ask", "multiple"), [("31", "1.5"), ("16", "1")])
def test_the_need_for_a_multiple_that_stacks_is_a_multiple_of_the_relief_under_it(book, ask, multiple):
    reports = check(book, f"{HEADER}AGX,2026-03-03,opening,1,{ask}\n", exchange="MIAX")[0]["relief"]
    assert (reports[1]["grant"], reports[1]["multiple_for_95"]) == (202, multiple)


def test_the_underlyings_width_counts_only_where_the_exchange_has_that_exception(book):
    data = "exchange,symbol,date,bid,ask,und bid,und ask\n"
    data += "".join(f"{code},IBM260320C90,2026-03-03,1,13,100,115\n" for code in ("MIAX", "FAR"))
    summary, rows = check(book, data, **CHOSEN)
    assert [(row["max_width"], row["verdict"]) for row in rows] == [("10.00", "too_wide"), ("15.00", "ok")]
    assert (summary["passed_by_underlying"], summary["relief"][0]["beyond"]) == (1, 1)


def test_warnings_need_no_electronic_row_and_are_those_of_the_circular_that_answers(book):
    def codes(quotes):
        summary = check(book.on("OLD"), HEADER + "".join(f"{quote},opening,1,2\n" for quote in quotes))[0]
        return {warning["code"] for warning in summary["warnings"]}

    opening = {"phases": {"A": ["opening"]}, "columns": [{"default": True, "rows": {"A": {"width": "5"}}}]}
    circulars = [
        flat_circular("OLD", issued="2020-01-02", tables={"width": opening}),
        flat_circular("OLD", number="DAYS-1", days=["2026-03-20"], tables={"width": SETTLEMENT}),
    ]
    book = book.extended(exchange_facts({"OLD": NEW_YORK}, circulars))
    assert codes(["ZZZZ,2026-03-21"]) == {"unknown_class", "old_circular", "market_closed"}
    assert codes(["SPX,2026-03-20"]) == set()
    assert codes(["SPX,2026-03-20", "IBM,2026-03-20"]) == {"old_circular"}
