"""Dates that are relative to today, as people type them: `tomorrow`, `Jan 15`, `09:00`."""

import re
from contextlib import suppress
from datetime import date, timedelta

from widthdesk.values.dates import MONTHS
from widthdesk.values.text import first_full_match

_DAYS_FROM_TODAY = {"yesterday": -1, "today": 0, "now": 0, "tomorrow": 1}
_DAY = r"(?P<day>\d{1,2})(?:st|nd|rd|th)?"
_DAYS = [
    rf"(?P<word>{'|'.join(_DAYS_FROM_TODAY)})",
    rf"(?P<month>[a-z]{{3,9}})\.? {_DAY}",
    rf"{_DAY} (?P<month>[a-z]{{3,9}})\.?",
    r"(?P<month>\d{1,2})/(?P<day>\d{1,2})",
]
_TIME = r"(?P<time>\d{1,2}:\d\d.*)"
_PATTERNS = [re.compile(rf"{day}(?:,? (?:at |@ )?{_TIME})?", re.ASCII) for day in _DAYS]
_PATTERNS.append(re.compile(rf"{_TIME}", re.ASCII))


def is_now(text: str) -> bool:
    return text.strip().lower() == "now"


def spelled_out(text: str, today: date, not_before: date | None = None, past: bool = False) -> str:
    """Rewrites a relative date with its full date, for any parser of dates. Other text comes back as it is.

    A day with no year is the nearest one to today, or else the first from `not_before` on, or if it is
    `past` the last up to today. `now` is today: a box that takes a time asks `is_now` first.
    """
    match = first_full_match(_PATTERNS, " ".join(text[:100].lower().split()))
    if match is None:
        return text
    parts = match.groupdict()
    if "month" in parts:
        day = _day_with_no_year(parts["month"], int(parts["day"]), today, not_before, past)
    else:
        day = today + timedelta(days=_DAYS_FROM_TODAY[parts.get("word", "today")])
    if day is None:
        return text
    return f"{day} {parts['time'] or ''}".strip()


def _day_with_no_year(
    month: str, day_of_month: int, today: date, not_before: date | None, past: bool
) -> date | None:
    """Chooses the year for a month and a day. Gives None if no year nearby has such a day."""
    middle_year = (not_before or today).year
    days = []
    for year in (middle_year - 1, middle_year, middle_year + 1):
        with suppress(ValueError):
            days.append(date(year, MONTHS.get(month) or int(month), day_of_month))
    if not_before:
        return min((day for day in days if day >= not_before), default=None)
    if past:
        return max((day for day in days if day <= today), default=None)
    return min(days, key=lambda day: abs(day - today), default=None)
