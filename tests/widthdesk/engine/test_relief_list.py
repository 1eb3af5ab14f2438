from dataclasses import replace
from datetime import date
from decimal import Decimal as D

import pytest

from tests.lookup.support import grant
from tests.support import moment
from widthdesk.engine.facts import Facts, Withdrawal
from widthdesk.engine.relief_list import list_on
from widthdesk.values.clock import NEVER


def rows(book, *grants, at="2013-03-05 10:00", known_at=NEVER, withdrawals=(), symbols=None):
    book = book.extended(Facts(grants=list(grants), withdrawals=list(withdrawals)))
    return list_on(book, moment(at), known_at, symbols)


def words(row):
    return [str(term) for term in row.terms]


def test_a_class_with_two_widths_is_one_row_at_the_wider(book):
    grants = [grant("IBM AGQ", through="2013-06", width=10), grant("AGQ", starts="2013-03-05", width=20)]
    listed = [(row.symbol, row.width, row.starts, row.through) for row in rows(book, *grants)]
    assert listed == [
        ("AGQ", D(20), date(2013, 3, 5), date(2013, 3, 15)),
        ("IBM", D(10), date(2013, 3, 4), date(2013, 6, 21)),
    ]
    assert [row.width for row in rows(book, *grants, at="2013-03-18 10:00")] == [10, 10]


def test_of_two_equal_widths_the_row_has_the_one_that_lasts(book):
    (row,) = rows(book, grant(through=None, width=10), grant(starts="2013-03-05", width=10))
    assert (row.starts, row.through) == (date(2013, 3, 4), None)


def test_each_phase_and_series_has_its_widest(book):
    (row,) = rows(book, grant(width=10), grant(phases=["opening"], series="leaps", width=20))
    assert row.width is None
    assert words(row) == [
        "$20.00 wide at the opening, LEAPS",
        "$10.00 wide at the opening, near term",
        "$10.00 wide in open outcry and electronically, near term and LEAPS",
    ]


@pytest.mark.parametrize(
    ("first", "second", "kept"),
    [
        ({"multiple": 2}, {"multiple": 3}, ["3x"]),
        ({"multiple": 2}, {"width": "0.75"}, ["2x"]),
        ({"multiple": 2}, {"no_limit": True}, ["no limit"]),
        # Twice the table is $1 for a low bid at the opening, and $30 electronically under a breaker.
        ({"multiple": 2}, {"width": 20}, ["$20.00 wide", "2x"]),
        ({"multiple": 2, "stacks": True}, {"width": "0.75"}, ["$0.75 wide", "2x"]),
    ],
)
def test_a_term_is_left_out_only_if_it_is_never_the_wider(book, first, second, kept):
    (row,) = rows(book, grant(**first), grant(**second))
    assert (sorted({term.amount for term in row.terms}), row.width) == (kept, None)


def test_a_width_for_some_phases_is_no_flat_figure_for_the_class(book):
    (row,) = rows(book, grant(phases=["opening"], width=10))
    assert row.width is None


def test_relief_on_a_band_shows_in_the_terms(book):
    (row,) = rows(book, grant(width=10), grant(phases=None, table="apr", multiple=2))
    assert words(row) == ["$10.00 wide in every phase, near term and LEAPS", "2x on the APR"]


def test_the_last_day_is_that_of_a_withdrawal_once_it_is_known(book):
    both = grant("IBM AGQ", width=10)
    withdrawal = Withdrawal(both.id, moment("2013-03-08"), frozenset(["AGQ"]), moment("2013-03-06"))
    now = rows(book, both, withdrawals=[withdrawal])
    before = rows(book, both, withdrawals=[withdrawal], known_at=moment("2013-03-05"))
    assert [row.through.day for row in now] == [7, 15]
    assert [row.through.day for row in before] == [15, 15]


def test_relief_for_all_classes_or_on_another_exchange_is_outside_the_list(book):
    others = [grant("", width=40), replace(grant(width=40), exchanges=("MIAX",))]
    assert [(row.symbol, row.width) for row in rows(book, grant(width=10), *others)] == [("IBM", 10)]


def test_some_classes_can_be_asked_for_by_their_roots(book):
    assert [row.symbol for row in rows(book, grant("SPX IBM"), symbols=["SPXW", "XYZ"])] == ["SPX"]


def test_a_row_names_the_circular_that_granted_it(book):
    (row,) = rows(book, at="2013-02-01 10:00")
    assert (row.symbol, row.notice.number, row.through) == ("KYAK", "RG13-018", date(2013, 2, 15))
