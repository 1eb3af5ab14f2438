from dataclasses import replace
from datetime import date
from decimal import Decimal as D

import pytest

from tests.lookup.support import answer, breaker, grant, successor, width
from tests.support import moment
from widthdesk.engine.facts import Closure, Facts, Rescission, Withdrawal
from widthdesk.engine.steps.width import width_steps
from widthdesk.values.clock import ALWAYS


def test_grants_never_compound(book):
    book = book.extended(Facts(grants=[grant(multiple=2), grant(multiple=3), grant(width="1.20")]))
    assert width(book, "2013-03-05") == D("1.50")


def test_a_flat_grant_counts_only_where_it_is_wider(book):
    book = book.extended(Facts(grants=[grant(width=10)]))
    assert [width(book, "2013-03-05", bid=bid) for bid in ("1", "250")] == [10, 12]


def test_a_grants_tier_table_has_its_own_edges(book):
    book = book.extended(Facts(grants=[grant(tiers=[{"below": 3, "width": 2}, {"width": 4}])]))
    assert [width(book, "2013-03-05", bid=bid) for bid in ("2.9999", "3", "60")] == [2, 4, 5]


def test_relief_for_all_classes_covers_unlisted_ones_and_can_be_withdrawn_for_one(book):
    everyone = grant("", through="2013-03-05")
    withdrawal = Withdrawal(everyone.id, moment("2013-03-05 10:15"), frozenset(["IBM"]), ALWAYS)
    book = book.extended(Facts(grants=[everyone], withdrawals=[withdrawal]))
    assert [width(book, at) for at in ("2013-03-05 10:14:59", "2013-03-05 10:15")] == [1, D("0.50")]
    assert [width(book, at, "XYZ") for at in ("2013-03-05 23:59:59", "2013-03-06")] == [1, D("0.50")]


def test_leaps_only_relief_leaves_near_term_series_alone(book):
    book = book.extended(Facts(grants=[grant(series="leaps", width=20)]))
    assert [width(book, "2013-03-05", leaps=leaps) for leaps in (False, True)] == [D("0.50"), 20]


def test_earlier_relief_goes_on_only_where_it_is_wider_than_the_new_table(book):
    def widen(columns):
        columns[0]["rows"]["A"] = {"tiers": [{"below": 2, "width": "1.25"}, {"width": "1.50"}]}

    book = book.extended(Facts(grants=[grant(through=None)], circulars=[successor(book, widen)]))
    # Twice the old $0.50 loses to the new $1.25; twice the old $0.80 beats the new $1.50.
    assert [width(book, "2013-06-03", bid=bid) for bid in ("1", "3")] == [D("1.25"), D("1.60")]
    assert "its own circular (RG13-018" in str(width_steps(answer(book, "2013-06-03", bid="3")))


def with_flat_row_a(columns):
    columns[0]["rows"]["A"] = {"width": "0.60"}


def test_a_circulars_own_table_counts_for_its_relief_only_once_it_is_in_force(book):
    printed = replace(grant(starts="2013-05-28", through=None), circular="N-1")
    book = book.extended(Facts(grants=[printed], circulars=[successor(book, with_flat_row_a)]))
    assert [width(book, at) for at in ("2013-06-02 23:59:59", "2013-06-03")] == [D("1.00"), D("1.20")]


def test_a_multiple_under_an_older_circular_includes_that_circulars_breaker(book):
    book = book.extended(Facts(grants=[grant(through=None)], circulars=[successor(book, with_flat_row_a)]))
    # Twice three times the old $0.50, which beats three times the new $0.60.
    assert width(book, "2013-06-04", breaker=True) == D("3.00")


def test_a_class_keeps_its_place_in_a_column_through_its_last_day(book):
    place = {"symbol": "IBM", "through": "2013-06-05"}
    book = book.extended(
        Facts(circulars=[successor(book, lambda columns: columns[1]["classes"].append(place))])
    )
    times = ("2013-06-05", "2013-06-05 23:59:59", "2013-06-06")
    assert [width(book, at) for at in times] == [D("1.00"), D("1.00"), D("0.50")]


def test_a_multiple_under_a_circular_with_no_breaker_column_ignores_the_breaker(book):
    book = book.extended(Facts(grants=[grant(starts="2011-02-01", through="2011-03")]))
    assert width(book, "2011-03-01", breaker=True) == D("1.50")


@pytest.mark.parametrize(
    ("cycle", "last_day"), [("2013-02", "2013-02-15"), ("2014-04", "2014-04-17"), ("2026-06", "2026-06-18")]
)
def test_a_cycle_ends_on_its_third_friday_or_the_trading_day_before(book, cycle, last_day):
    book = book.extended(Facts(grants=[grant(starts="2013-02-01", through=cycle)]))
    day_after = date.fromordinal(date.fromisoformat(last_day).toordinal() + 1)
    assert [width(book, at) for at in (f"{last_day} 23:59:59", str(day_after))] == [1, D("0.50")]


@pytest.mark.parametrize(
    ("trigger", "last_moment", "over"),
    [
        ("2013-03-05 10:15", "2013-03-06 23:59:59", "2013-03-07"),
        ("2013-02-15 10:15", "2013-02-19 23:59:59", "2013-02-20"),  # over Presidents' Day
        ("2012-10-26 10:15", "2012-10-31 23:59:59", "2012-11-01"),  # over the storm closure
    ],
)
def test_a_breaker_runs_from_its_trigger_to_the_end_of_the_next_trading_day(book, trigger, last_moment, over):
    book = book.extended(Facts(breakers=[breaker(trigger)]))
    times = [trigger.replace("10:15", "10:14:59"), trigger, last_moment, over]
    assert [width(book, at) for at in times] == [D("0.50"), D("1.50"), D("1.50"), D("0.50")]


def test_a_new_trigger_extends_a_breaker_and_rescinding_it_leaves_the_first(book):
    first, second = breaker("2013-03-05 10:15"), breaker("2013-03-06 09:00")
    book = book.extended(Facts(breakers=[first, second]))
    assert width(book, "2013-03-07 12:00") == D("1.50")
    book = book.extended(Facts(rescissions=[Rescission(second.id, second.starts_at, ALWAYS)]))
    assert [width(book, at) for at in ("2013-03-06 12:00", "2013-03-07 12:00")] == [D("1.50"), D("0.50")]


def test_the_caller_can_switch_a_recorded_breaker_off(book):
    book = book.extended(Facts(breakers=[breaker("2013-03-05 10:15")]))
    assert width(book, "2013-03-05 12:00", breaker=False) == D("0.50")


def test_a_closure_added_later_extends_a_breaker_but_not_as_it_was_known(book):
    closures = [Closure(date(2013, 3, day), "Storm", True, moment("2013-04-01")) for day in range(6, 16)]
    book = book.extended(Facts(breakers=[breaker("2013-03-05 10:15")], closures=closures))
    assert width(book, "2013-03-18 12:00") == D("1.50")
    assert width(book, "2013-03-18 12:00", known_at="2013-03-31") == D("0.50")
