"""Dates and times as people type them. Slashes are month first."""

import calendar
import re
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from widthdesk.exceptions import BadValue
from widthdesk.values.text import first_full_match, quoted

FIRST_YEAR = 1970
LAST_YEAR = 2199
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


def _month_numbers() -> dict[str, int]:
    numbers = {}
    for number, name in enumerate(MONTH_NAMES, 1):
        numbers[name[:3].lower()] = number
        numbers[name.lower()] = number
    numbers["sept"] = 9
    return numbers


# Each month's number, by its name or its abbreviation in lower case.
MONTHS = _month_numbers()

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

CHICAGO = ZoneInfo("America/Chicago")
NEW_YORK = ZoneInfo("America/New_York")
ZONES: dict[str, tzinfo] = {
    **dict.fromkeys(["ct", "cst", "cdt", "central", "chicago", "us/central"], CHICAGO),
    **dict.fromkeys(["et", "est", "edt", "eastern", "ny", "newyork", "us/eastern"], NEW_YORK),
    **dict.fromkeys(["mt", "mst", "mdt", "mountain"], ZoneInfo("America/Denver")),
    **dict.fromkeys(["pt", "pst", "pdt", "pacific"], ZoneInfo("America/Los_Angeles")),
    **dict.fromkeys(["utc", "gmt", "z"], UTC),
}
_OFFSET = re.compile(r"([-+])([01]\d|2[0-3])(?::?([0-5]\d))?", re.ASCII)


def parse_zone(value: object) -> tzinfo:
    """Reads a time zone: a short name (CT, ET, UTC), an offset (-06:00) or a name like Europe/London."""
    text = str(value).strip()
    offset = _OFFSET.fullmatch(text)
    if offset:
        sign, hours, minutes = offset.groups()
        size = timedelta(hours=int(hours), minutes=int(minutes or 0))
        return timezone(-size if sign == "-" else size)
    try:
        return ZONES.get(text.lower().replace(" ", "")) or _named_zone(text)
    except (LookupError, ValueError, OSError):
        raise BadValue(
            f"{quoted(value)} is not a time zone. Give CT, ET, UTC or one like Europe/London."
        ) from None


def _named_zone(name: str) -> ZoneInfo:
    if name.islower():
        name = _zone_names_by_lower_case().get(name, name)
    return ZoneInfo(name)


@cache
def _zone_names_by_lower_case() -> dict[str, str]:
    return {key.lower(): key for key in available_timezones()}


def parse_date_or_time(value: object) -> date | datetime:
    """Reads a date, or a datetime that is naive unless the text names a zone or an offset."""
    text = " ".join(str(value)[:100].lower().split())
    match = first_full_match(_PATTERNS, text)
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
        month = MONTHS.get(match["month"]) or int(match["month"])
        day = date(year, month, int(match["day"]))
        return datetime.combine(day, _time_of(match)) if match["hour"] else day
    except ValueError:
        hint = "With slashes, the month comes first." if "/" in text else "Check each of its parts."
        raise BadValue(f"{quoted(value)} is not a possible date or time. {hint}") from None


def _time_of(match: re.Match[str]) -> time:
    hour = int(match["hour"])
    if match["half"]:
        if not 1 <= hour <= 12:
            raise ValueError(hour)
        hour %= 12
        if match["half"] == "pm":
            hour += 12
    zone = None
    if match["zone"]:
        zone = parse_zone(match["zone"])
    elif match["offset"]:
        zone = parse_zone(match["sign"].replace(" ", "+") + match["offset"])
    minute = int(match["minute"])
    second = int(match["second"] or 0)
    microsecond = int((match["fraction"] or "").ljust(6, "0")[:6])
    return time(hour, minute, second, microsecond, tzinfo=zone)


def parse_date(value: object) -> date:
    """Reads a date. A time of day after it is dropped."""
    if type(value) is date and FIRST_YEAR <= value.year <= LAST_YEAR:
        return value
    parsed = parse_date_or_time(value)
    return parsed.date() if isinstance(parsed, datetime) else parsed


def add_months(day: date, months: int) -> date:
    """The same day of a later month, or that month's last day if it is shorter."""
    year, month_index = divmod(day.year * 12 + day.month - 1 + months, 12)
    month = month_index + 1
    _, days_in_month = calendar.monthrange(year, month)
    return date(year, month, min(day.day, days_in_month))


def long_date(day: date) -> str:
    return f"{MONTH_NAMES[day.month - 1]} {day.day}, {day.year}"
