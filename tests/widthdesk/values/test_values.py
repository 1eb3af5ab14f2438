from datetime import UTC, date, datetime
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from widthdesk.exceptions import BadValue
from widthdesk.tablefiles.formulas import as_text
from widthdesk.values.clock import clock_in
from widthdesk.values.dates import add_months, parse_date_or_time
from widthdesk.values.money import money, parse_price


@pytest.mark.parametrize(
    ("typed", "price"),
    [
        ("$1.50", "1.5"),
        (" 1,250.00 ", "1250"),
        (".5", "0.5"),
        ("12.89999962", "12.9"),
        (1e-05, "0"),
        (3.43, "3.43"),
    ],
)
def test_prices_are_read_to_four_places(typed, price):
    assert parse_price(typed) == Decimal(price)


@pytest.mark.parametrize(
    ("typed", "reason"),
    [("-1", "negative"), ("1,50", "ambiguous"), ("0,500", "ambiguous"), ("1.250,00", "ambiguous"),
     ("NaN", "not a number"), ("Infinity", "not a number"), ("1_000", "not a number"),
     ("1e999", "too large")],
)  # fmt: skip
def test_a_bad_price_is_named_with_the_reason(typed, reason):
    with pytest.raises(BadValue, match=f"“{typed}” is {reason}"):
        parse_price(typed)


@pytest.mark.parametrize(
    ("amount", "shown"), [("2.8", "2.80"), ("0.7750", "0.775"), ("1E+2", "100.00"), ("0E-8", "0.00")]
)
def test_money_shows_two_places_or_more_where_needed(amount, shown):
    assert money(Decimal(amount)) == shown


@pytest.mark.parametrize(
    "typed",
    ["2013-02-01", "2/1/2013", "02/01/13", "Feb 1 2013", "February 1st, 2013", "Fri 1-Feb-2013", "20130201"],
)
def test_dates_as_people_type_them(typed):
    assert parse_date_or_time(typed) == date(2013, 2, 1)


@pytest.mark.parametrize("typed", ["2013-02-01T21:05Z", "2013-02-01 15:05:00-06:00", "2/1/2013 4:05 PM ET"])
def test_times_with_a_zone(typed):
    assert parse_date_or_time(typed) == datetime(2013, 2, 1, 21, 5, tzinfo=UTC)


@pytest.mark.parametrize(
    "typed", ["2013-02-29", "01.02.2013", "Feb 2013", "2013-02-01 25:00", "2013-02-01T10:00+99"]
)
def test_impossible_or_ambiguous_dates_are_refused(typed):
    with pytest.raises(BadValue):
        parse_date_or_time(typed)


@given(st.text("0123456789.,-+e$:/ T\x00", max_size=24) | st.text())
def test_any_text_is_read_or_refused_with_a_message(text):
    for parse in (parse_price, parse_date_or_time):
        try:
            assert parse(text) is not None
        except BadValue as refusal:
            assert str(refusal).isprintable()


def test_months_are_added_by_the_calendar():
    assert add_months(date(2013, 5, 31), 9) == date(2014, 2, 28)


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@SUM(A1)", " =1", "\t=1"])
def test_text_never_becomes_a_formula(text):
    assert as_text(text) == "'" + text


@pytest.mark.parametrize(
    ("zone", "at", "written"),
    [
        ("America/Chicago", "2013-02-01T06:00:00Z", "2013-02-01T00:00:00-06:00"),
        ("America/Chicago", "2013-11-03T06:30:00Z", "2013-11-03T01:30:00-05:00"),
        ("America/Chicago", "2013-11-03T07:30:00Z", "2013-11-03T01:30:00-06:00"),
        ("America/New_York", "2199-07-01T12:00:00.00025Z", "2199-07-01T08:00:00.000250-04:00"),
        ("America/St_Johns", "2013-02-01T06:00:00.5Z", "2013-02-01T02:30:00.500000-03:30"),
        ("Asia/Kolkata", "2013-02-01T06:00:00Z", "2013-02-01T11:30:00+05:30"),
        ("UTC", "2013-02-01T06:00:00Z", "2013-02-01T06:00:00+00:00"),
    ],
)
def test_a_moment_is_written_in_the_clocks_zone_with_its_offset(zone, at, written):
    class Subclass(datetime):
        pass

    assert clock_in(zone).iso(datetime.fromisoformat(at)) == written
    assert clock_in(zone).iso(Subclass.fromisoformat(at)) == written
