"""Dates and times as people type them. Slashes are month first."""

import calendar
import re
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from widthdesk.exceptions import BadValue
from widthdesk.values.text import quoted

FIRST_YEAR, LAST_YEAR = 1970, 2199
MONTH_NAMES = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
]
MONTHS = {name[:n].lower(): i for i, name in enumerate(MONTH_NAMES, 1) for n in (3, len(name))} | {"sept": 9}

_DAY = r"(?P<day>\d{1,2})(?:st|nd|rd|th)?"
_DATES = [
    r"(?P<year>\d{4})[-/.](?P<month>\d{1,2})[-/.](?P<day>\d{1,2})",
    r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
    r"(?P<month>\d{1,2})/(?P<day>\d{1,2})/(?P<year>\d{4}|\d\d)",
    rf"(?P<month>[a-z]{{3,9}})\.?[ -]{_DAY}(?:, ?|[ -])(?P<year>\d{{4}})",
    rf"{_DAY}[ -]?(?P<month>[a-z]{{3,9}})\.?,?[ -]?(?P<year>\d{{4}}|\d\d)",
]
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
ZONE_NAME = r"z|utc|gmt|[ecmp][sd]?t|eastern|central|mountain|pacific|[a-z]+(?:/[a-z_-]+){1,2}"
_TIME = (
    r"(?:(?:t|,? (?:at |@ )?)(?P<hour>\d{1,2}):(?P<minute>\d\d)"
    r"(?::(?P<second>\d\d)(?:\.(?P<fraction>\d{1,9}))?)?(?: ?(?P<half>am|pm))??"
    # A URL turns the plus of an offset into a space.
    rf"(?: ?(?P<zone>{ZONE_NAME})| ?(?P<sign>[-+ ])(?P<offset>\d\d(?::?[0-5]\d)?))?)?"
)
_PATTERNS = [re.compile(_WEEKDAY + form + _TIME, re.ASCII) for form in _DATES]

CHICAGO, NEW_YORK = ZoneInfo("America/Chicago"), ZoneInfo("America/New_York")
ZONES: dict[str, tzinfo] = {
    **dict.fromkeys(["ct", "cst", "cdt", "central", "chicago", "us/central"], CHICAGO),
    **dict.fromkeys(["et", "est", "edt", "eastern", "ny", "newyork", "us/eastern"], NEW_YORK),
    **dict.fromkeys(["mt", "mst", "mdt", "mountain"], ZoneInfo("America/Denver")),
    **dict.fromkeys(["pt", "pst", "pdt", "pacific"], ZoneInfo("America/Los_Angeles")),
    **dict.fromkeys(["utc", "gmt", "z"], UTC),
}
_OFFSET = re.compile(r"([-+])([01]\d|2[0-3])(?::?([0-5]\d))?", re.ASCII)


def parse_zone(value: object) -> tzinfo:
    """A short name (CT, ET, UTC), an offset (-06:00) or a name like Europe/London."""
    text = str(value).strip()
    if offset := _OFFSET.fullmatch(text):
        ahead = timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
        return timezone(-ahead if offset[1] == "-" else ahead)
    try:
        return ZONES.get(text.lower().replace(" ", "")) or _place(text)
    except (LookupError, ValueError, OSError):
        raise BadValue(
            f"{quoted(value)} is not a time zone. Give CT, ET, UTC or one like Europe/London."
        ) from None


def _place(name: str) -> ZoneInfo:
    return ZoneInfo(_places().get(name, name) if name.islower() else name)


@cache
def _places() -> dict[str, str]:
    return {key.lower(): key for key in available_timezones()}


def parse_date_or_time(value: object) -> date | datetime:
    """A date, or a datetime that is naive unless the text names a zone or an offset."""
    text = " ".join(str(value)[:100].lower().split())
    match = next(filter(None, (pattern.fullmatch(text) for pattern in _PATTERNS)), None)
    if match is None or not (match["month"].isdigit() or match["month"] in MONTHS):
        raise BadValue(
            f"{quoted(value)} is not a date. Write it like 2013-02-01, 2/1/2013 or Feb 1 2013, "
            "with a time like 10:15 if you need one."
        )
    year = int(match["year"])
    if len(match["year"]) == 2:
        year += 2000 if year < 70 else 1900
    if not FIRST_YEAR <= year <= LAST_YEAR:
        raise BadValue(f"{quoted(value)} is out of range. Give a year from {FIRST_YEAR} to {LAST_YEAR}.")
    try:
        day = date(year, MONTHS.get(match["month"]) or int(match["month"]), int(match["day"]))
        return datetime.combine(day, _time_of(match)) if match["hour"] else day
    except ValueError:
        hint = "With slashes, the month comes first." if "/" in text else "Check each of its parts."
        raise BadValue(f"{quoted(value)} is not a possible date or time. {hint}") from None


def _time_of(match: re.Match[str]) -> time:
    hour = int(match["hour"])
    if match["half"]:
        if not 1 <= hour <= 12:
            raise ValueError(hour)
        hour = hour % 12 + (12 if match["half"] == "pm" else 0)
    named = match["zone"] or (match["offset"] and match["sign"].replace(" ", "+") + match["offset"])
    zone = parse_zone(named) if named else None
    microsecond = int((match["fraction"] or "").ljust(6, "0")[:6])
    return time(hour, int(match["minute"]), int(match["second"] or 0), microsecond, zone)


def parse_date(value: object) -> date:
    if type(value) is date and FIRST_YEAR <= value.year <= LAST_YEAR:
        return value
    parsed = parse_date_or_time(value)
    return parsed.date() if isinstance(parsed, datetime) else parsed


def add_months(day: date, months: int) -> date:
    """The same day of a later month, or that month's last day if it is shorter."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


def long_date(day: date) -> str:
    return f"{MONTH_NAMES[day.month - 1]} {day.day}, {day.year}"
