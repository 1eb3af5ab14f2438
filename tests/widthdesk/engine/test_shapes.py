"""Each shape of rule that other exchanges have. Figures are the rulings', or else made up."""

from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal as D

import pytest

import widthdesk
from tests.exchanges import AGX_AT_20, NEW_YORK, QUOTED, STORMY_DAY, flat_circular, notice, tiered_circular
from widthdesk.bundle import bundled_facts
from widthdesk.documents.read import read_document
from widthdesk.engine.facts import Facts
from widthdesk.engine.rulebook import Rulebook
from widthdesk.replay.log import ChangeLog
from widthdesk.replay.proposals import circular_facts
from widthdesk.rulebook_format import Snapshot, Stamp
from widthdesk.values.clock import ALWAYS
from widthdesk.values.exchanges import Exchange

DAY, NO_LIMIT = "2026-03-03", D(10_000_000)
MARCH = {"starts": "2026-03-02", "through": "2026-03-31"}


def book_with(*documents):
    facts = bundled_facts() + Facts(exchanges=[Exchange("X", "X Options", NEW_YORK, ALWAYS)])
    for data in documents:
        new = circular_facts(
            Rulebook().extended(facts), ChangeLog(), read_document({"format": 2} | data), ALWAYS
        )
        new.grants = [replace(grant, id=len(facts.grants) + 1 + at) for at, grant in enumerate(new.grants)]
        facts += new
    return widthdesk.Book(Snapshot(facts, Stamp(), Stamp(1), ALWAYS))


def relief(*entries, exchange="X"):
    return notice(exchange, "N", *({"all_classes": True} | MARCH | entry for entry in entries))


def width(book, symbol="IBM", bid=1, at=DAY, **options):
    return book.width(symbol, bid, at=at, exchange="X", **options).max_width


@pytest.mark.parametrize(
    ("bid", "limit"),
    [("1.9999", "0.75"), ("2", "1.20"), ("4.9999", "1.20"), ("5", "1.50"), ("10", "2.40"), ("20", "3")],
)
def test_each_row_serves_the_phases_that_its_circular_gives_it(bid, limit):
    book = book_with(tiered_circular("X"))
    assert [width(book, bid=bid, phase=each) for each in ("opening", "reopening", "electronic")] == [
        D(limit),
        D(limit),
        5,
    ]


def test_a_phase_that_no_row_serves_has_no_circular_even_with_relief():
    book = book_with(flat_circular("X"), relief({"terms": [{"phases": ["reopening"], "width": "9"}]}))
    for exchange, phase in [("X", "open_outcry"), ("X", "reopening"), ("CBOE", "reopening")]:
        with pytest.raises(widthdesk.NoCircular, match="sets no width"):
            book.width("IBM", 1, phase=phase, at=DAY, exchange=exchange)
    with pytest.raises(widthdesk.NoCircular):
        book.apr("IBM", 1, at=DAY, exchange="X")


def test_long_dated_series_have_no_limit_and_no_multiple_changes_that():
    halved = {"terms": [{"phases": QUOTED, "multiple": "0.5"}]}
    book = book_with(
        tiered_circular("X"), notice("X", "N", STORMY_DAY, {"all_classes": True} | MARCH | halved)
    )
    answer = book.width("IBM", 1, "9999999", at=DAY, expiration="2026-12-03", exchange="X")
    assert (answer.as_dict()["max_width"], answer.no_limit, answer.complies) == ("10000000.00", True, True)
    assert "10000000" not in " ".join(step["text"] for step in answer.steps)
    assert book.width("IBM", 1, at=DAY, leaps=True, exchange="X").complies is True
    assert book.width("IBM", 2, 1, at=DAY, leaps=True, exchange="X").complies is False
    assert [width(book, expiration="2026-12-02"), width(book, "SPX", expiration="2026-12-03")] == [10, 10]


def test_only_the_largest_multiple_that_stacks_counts_and_it_multiplies_the_widest_other_relief():
    def times(multiple, **fields):
        return {"terms": [{"phases": QUOTED, "multiple": multiple, **fields}]}

    listed = AGX_AT_20 | {"all_classes": False}
    assert width(book_with(flat_circular("X"), relief(listed, times("3"))), "AGX") == 20
    book = book_with(
        flat_circular("X"), relief(listed, times("3"), times("2", stacks=True), times("1.5", stacks=True))
    )
    assert [width(book, "AGX"), width(book, "IBM")] == [40, 30]


def test_relief_for_all_classes_but_some_leaves_out_those_and_their_roots():
    book = book_with(
        flat_circular("X"),
        relief({"except_classes": ["SPXW"], "terms": [{"phases": QUOTED, "no_limit": True}]}),
    )
    assert [width(book, symbol) for symbol in ("SPX", "SPXQ", "SPX1", "IBM", "ZZZZ")] == [
        5,
        5,
        5,
        NO_LIMIT,
        NO_LIMIT,
    ]


def test_relief_on_a_band_widens_that_band_alone():
    terms = [{"table": "oepw", "multiple": "2"}, {"table": "apr", "width": "6"}]
    book = book_with(relief({"terms": terms}, exchange="CBOE"))
    band = book.oepw("IBM", 3, "3.40", at=DAY)
    assert (band.oepw, band.low, band.high) == (D("1.60"), D("2.40"), D("4.00"))
    assert any("allows 2x $0.80 on the OEPW" in step["text"] for step in band.steps)
    assert [book.apr("IBM", bid, at=DAY).apr for bid in (10, 15)] == [6, D("6.40")]
    assert book.width("IBM", 3, phase="opening", at=DAY).max_width == D("0.80")

    widths_only = book_with(relief({"terms": [{"phases": QUOTED, "multiple": "2"}]}, exchange="CBOE"))
    assert (
        widths_only.oepw("IBM", 3, "3.40", at=DAY).as_dict()
        == book_with().oepw("IBM", 3, "3.40", at=DAY).as_dict()
    )


def settlement_days(number="RG12-094", figure="0.40", **fields):
    column = {"classes": ["SPX"], "rows": {"all": {"width": figure}}}
    days = {"days": ["2012-07-18", "2012-08-22"], "tables": {"oepw": {"columns": [column]}}}
    return {"number": number, "chain": "bands", "issued": "2012-07-13"} | days | fields


def test_a_circular_for_listed_days_holds_over_the_standing_one_for_the_classes_that_it_names():
    book = book_with(settlement_days())

    def oepw(symbol, at):
        answer = book.oepw(symbol, 3, "3.40", at=at)
        return str(answer.oepw), answer.circular, [warning["code"] for warning in answer.warnings]

    assert oepw("SPXW", "2012-07-18") == ("0.40", "RG12-094", [])
    assert oepw("SPXW", "2012-07-19") == oepw("NDX", "2012-07-18") == ("1.60", "RG12-095", [])
    assert book.apr("SPX", 3, at="2012-07-18").circular == "RG12-095"
    assert "RG12-094" in book_with().oepw("SPX", 3, 4, at="2012-07-18").warnings[0]["message"]


def test_a_circular_for_listed_days_ends_when_it_is_replaced():
    later = settlement_days("LATER", "9", replaces="RG12-094", issued="2012-08-01", days=["2012-09-19"])
    book = book_with(settlement_days(), later)
    figures = [book.oepw("SPX", 3, 4, at=day).oepw for day in ("2012-07-18", "2012-08-22", "2012-09-19")]
    assert figures == [D("0.40"), D("1.60"), 9]


def test_relief_keeps_its_own_circular_on_a_listed_day_after_that_has_ended():
    table = {"phases": {"A": QUOTED}, "columns": [{"classes": ["IBM"], "rows": {"A": {"width": "1"}}}]}
    listing = flat_circular("X", number="DAYS", days=[DAY], tables={"width": table})
    doubled = relief({"terms": [{"phases": QUOTED, "multiple": "2"}]})
    assert width(book_with(flat_circular("X"), listing, doubled)) == 2
    assert width(book_with(flat_circular("X", through="2026-03-02"), listing, doubled)) == 10


def test_after_its_last_day_a_circular_covers_nothing_and_none_comes_back():
    short = flat_circular("X", "7", number="SHORT", replaces="BASE-1", issued="2026-03-02", through=DAY)
    book = book_with(flat_circular("X"), short)
    assert [width(book, at=at) for at in ("2026-03-01 23:59", "2026-03-04T04:59:59Z")] == [5, 7]
    with pytest.raises(widthdesk.NoCircular, match="The last day of SHORT was March 3, 2026"):
        width(book, at="2026-03-04T05:00:00Z")


def test_a_column_that_starts_late_has_no_answer_once_the_replaced_circular_has_ended():
    late = flat_circular("X", "7", number="LATE", replaces="BASE-1", issued="2026-03-02")
    late["tables"]["width"]["columns"][0]["starts"] = "2026-03-09"
    book = book_with(flat_circular("X", through=DAY), late)
    assert width(book) == 5
    with pytest.raises(widthdesk.NoCircular, match="BASE-1 no longer holds"):
        width(book, at="2026-03-04")


@pytest.mark.parametrize(("exception", "limit"), [(True, 8), (False, 5)])
def test_the_underlyings_width_counts_only_where_the_exchange_has_that_exception(exception, limit):
    book = book_with(flat_circular("X", underlying_exception=exception))
    assert width(book, type="call", strike=50, underlying_bid=100, underlying_ask=108) == limit


def test_times_are_the_exchanges_own_but_a_date_alone_is_the_same_instant_everywhere():
    book = book_with(flat_circular("X"))

    def moment(at, exchange, **options):
        return book.width("IBM", 1, at=at, exchange=exchange, **options).as_dict()["at"]

    assert [moment("2026-03-03 10:00", each) for each in ("X", "CBOE")] == [
        f"{DAY}T10:00:00-05:00",
        f"{DAY}T10:00:00-06:00",
    ]
    assert [moment(date(2026, 3, 3), each) for each in ("X", "CBOE")] == [
        f"{DAY}T16:00:00-05:00",
        f"{DAY}T15:00:00-06:00",
    ]
    assert moment(DAY, "x", phase="opening") == f"{DAY}T09:30:00-05:00"
    assert moment(datetime(2026, 3, 3, 10), "X") == f"{DAY}T10:00:00-05:00"
    with pytest.raises(widthdesk.BadInput, match=r"at: .* change of clocks"):
        moment("2026-03-08 02:30", "X")
    with pytest.raises(widthdesk.BadInput, match=r"“Y” is not an exchange on file\. Use one of: CBOE, X"):
        moment(DAY, "Y")
