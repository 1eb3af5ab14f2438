"""Dates as people say them, which need a today: `tomorrow`, `Jan 15`, `09:00`."""

import re
from contextlib import suppress
from datetime import date, timedelta

from widthdesk.values.dates import MONTHS

_WORDS = {"yesterday": -1, "today": 0, "tomorrow": 1}
_DAY = r"(?P<day>\d{1,2})(?:st|nd|rd|th)?"
_DAYS = [
    rf"(?P<word>{'|'.join(_WORDS)})",
    rf"(?P<month>[a-z]{{3,9}})\.? {_DAY}",
    rf"{_DAY} (?P<month>[a-z]{{3,9}})\.?",
    r"(?P<month>\d{1,2})/(?P<day>\d{1,2})",
]
_TIME = r"(?P<time>\d{1,2}:\d\d.*)"
_PATTERNS = [re.compile(rf"{day}(?:,? (?:at |@ )?{_TIME})?", re.ASCII) for day in _DAYS]
_PATTERNS.append(re.compile(rf"{_TIME}", re.ASCII))


def spelled_out(text: str, today: date, not_before: date | None = None) -> str:
    """The text with its full date, for any parser of dates. Other text comes back as it is.

    A day with no year is the nearest one to today, or else the first from `not_before` on.
    """
    typed = " ".join(text[:100].lower().split())
    parts = next((match.groupdict() for each in _PATTERNS if (match := each.fullmatch(typed))), None)
    if parts is None:
        return text
    days = [today + timedelta(_WORDS[parts.get("word", "today")])]
    if month := parts.get("month"):
        days, first_year = [], (not_before or today).year - 1
        for year in range(first_year, first_year + 3):
            with suppress(ValueError):
                days.append(date(year, MONTHS.get(month) or int(month), int(parts["day"])))
        days = [day for day in days if not not_before or day >= not_before][: 1 if not_before else None]
    if not days:
        return text
    return f"{min(days, key=lambda day: abs(day - today))} {parts['time'] or ''}".strip()
