import subprocess
import sys
from datetime import date, datetime, timedelta

import pytest

from widthdesk.values.trading_days import TradingCalendar

CALENDAR = TradingCalendar({date(2024, 11, 28): "Thanksgiving Day"})


def length(day):
    opens_at, closes_at = CALENDAR.hours(day)
    return closes_at - opens_at


@pytest.mark.parametrize(
    ("day", "opens", "closes"),
    [
        ("2024-11-27", "09:30-05:00", "16:00-05:00"),
        ("2024-11-29", "09:30-05:00", "13:00-05:00"),
        ("2024-07-03", "09:30-04:00", "13:00-04:00"),
        ("2002-07-03", "09:30-04:00", "16:00-04:00"),
        ("2002-07-05", "09:30-04:00", "13:00-04:00"),
        ("1992-12-24", "09:30-05:00", "14:00-05:00"),
        ("2199-06-03", "09:30-04:00", "16:00-04:00"),
    ],
)
def test_a_days_open_and_close(day, opens, closes):
    expected = datetime.fromisoformat(f"{day}T{opens}"), datetime.fromisoformat(f"{day}T{closes}")
    assert CALENDAR.hours(date.fromisoformat(day)) == expected


def test_half_days_are_the_eves_of_two_holidays_and_the_day_after_thanksgiving():
    for year in range(2005, 2031):
        days = [date(year, 1, 1) + timedelta(days=count) for count in range(365)]
        thanksgiving = [day for day in days if day.month == 11 and day.weekday() == 3][3]
        # On a Friday, the eve is itself the holiday.
        eves = [day for day in (date(year, 7, 3), date(year, 12, 24)) if day.weekday() <= 3]
        short = {day: length(day) for day in days if length(day) != timedelta(hours=6.5)}
        assert short == dict.fromkeys([*eves, thanksgiving + timedelta(days=1)], timedelta(hours=3.5))


@pytest.mark.parametrize(
    ("at", "is_open"),
    [
        ("2024-11-29T09:29:59", False),
        ("2024-11-29T09:30:00", True),
        ("2024-11-29T13:00:00", True),
        ("2024-11-29T13:00:01", False),
        ("2024-11-27T15:59:00", True),
        ("2024-11-28T11:00:00", False),
    ],
)
def test_regular_hours_end_early_on_a_half_day(at, is_open):
    assert CALENDAR.in_regular_hours(datetime.fromisoformat(f"{at}-05:00")) is is_open


def test_the_holidays_package_is_not_loaded_with_the_calendar():
    code = "import sys, widthdesk.book; sys.exit('holidays' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
