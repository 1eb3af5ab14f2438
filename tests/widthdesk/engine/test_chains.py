from datetime import date
from decimal import Decimal as D

import pytest

from tests.lookup.support import answer, successor, width
from tests.support import moment
from widthdesk.engine.facts import Facts, OptionClass
from widthdesk.engine.warnings import record_warnings
from widthdesk.exceptions import NoCircular


def flat(amount, **fields):
    def change(columns):
        columns[0] |= {"rows": {"A": {"width": amount}, "B": {"width": amount}}, **fields}

    return change


def codes(book, at, symbol="IBM", **fields):
    return [warning["code"] for warning in record_warnings(answer(book, at, symbol, **fields).resolution)]


def test_a_circular_holds_from_midnight_in_chicago(book):
    book = book.extended(Facts(circulars=[successor(book, flat(7))]))
    assert [width(book, at) for at in ("2013-06-03T04:59:59Z", "2013-06-03T05:00:00Z")] == [D("0.50"), 7]


def test_until_a_column_starts_its_classes_are_answered_from_the_replaced_circular(book):
    book = book.extended(Facts(circulars=[successor(book, flat(7, starts="2013-06-10"))]))
    early = answer(book, "2013-06-07")
    assert (early.max_width, early.resolution.base_limit.circular.number) == (D("0.50"), "RG13-018")
    assert [width(book, at, "SPX") for at in ("2013-06-07", "2013-06-10")] == [1, 14]
    assert answer(book, "2013-06-07", "SDS").resolution.base_limit.circular.number == "N-1"


def test_a_column_that_has_not_started_has_no_answer_if_the_replaced_circular_is_missing(book):
    late = successor(book, flat(7, starts="2013-06-10"), replaces="RG13-050")
    with pytest.raises(NoCircular, match="RG13-050 is not on file"):
        width(book.extended(Facts(circulars=[late])), "2013-06-07")


def test_a_class_can_move_between_columns_on_a_later_date(book):
    def move(columns):
        columns[1]["classes"] = [{"symbol": "RUT", "through": "2013-06-09"}]
        columns[2]["classes"] = [{"symbol": "RUT", "starts": "2013-06-10"}]

    book = book.extended(Facts(circulars=[successor(book, move)]))
    assert [width(book, at, "RUTW") for at in ("2013-06-09", "2013-06-10")] == [1, 10]


def test_a_correction_changes_the_answer_but_not_what_was_known(book):
    book = book.extended(
        Facts(circulars=[successor(book, flat(7)), successor(book, flat(9), recorded="2013-07-01")])
    )
    known = ["2013-04-30", "2013-06-30", None]
    assert [width(book, "2013-06-05", known_at=when) for when in known] == [D("0.50"), 7, 9]


def test_a_circular_replaced_before_it_takes_effect_never_holds(book):
    sooner = successor(book, flat(9), number="N-2", replaces="N-1", issued="2013-05-20")
    book = book.extended(Facts(circulars=[successor(book, flat(7)), sooner]))
    assert width(book, "2013-06-05") == 9


def test_a_class_that_changes_group_keeps_its_earlier_answers(book):
    moved = OptionClass("IBM", moment("2013-05-01"), kind="etf", group="UltraLong", starts=date(2013, 4, 1))
    book = book.extended(Facts(classes=[moved]))
    assert [width(book, at) for at in ("2013-03-31", "2013-04-01")] == [D("0.50"), 10]
    assert width(book, "2013-04-15", known_at="2013-04-30") == D("0.50")


@pytest.mark.parametrize(
    ("at", "symbol", "expected"),
    [
        ("2013-03-01", "IBM", []),
        ("2013-03-01", "UPL", ["unknown_class"]),
        ("2009-12-18", "IBM", ["missing_circular", "relief_not_on_file"]),
        ("2009-12-21", "IBM", ["missing_circular"]),
        ("2011-03-18", "IBM", ["relief_not_on_file"]),
        ("2011-03-21", "IBM", []),
        ("2012-10-29", "IBM", ["market_closed"]),
        ("2013-03-02", "IBM", ["market_closed"]),
        ("2014-01-30", "IBM", []),
        ("2014-01-31", "IBM", ["old_circular"]),
    ],
)
def test_warnings(book, at, symbol, expected):
    assert codes(book, at, symbol) == expected


def test_entering_the_missing_link_stops_its_warning(book):
    link = successor(book, number="RG11-007", replaces="RG09-145", issued="2011-01-10")
    book = book.extended(Facts(circulars=[link]))
    assert codes(book, "2010-06-01") == codes(book, "2011-02-01") == []
    assert codes(book, "2010-06-01", known_at="2013-01-01") == ["missing_circular"]
