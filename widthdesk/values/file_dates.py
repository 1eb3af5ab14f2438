"""Dates as files spell them: in either order, as a spreadsheet's serial day, or as a Unix time."""

import re
import unicodedata
from collections.abc import Mapping
from datetime import UTC, date, datetime, time, timedelta
from typing import NamedTuple

from widthdesk.exceptions import BadValue
from widthdesk.values.dates import NEW_YORK, parse_date_or_time
from widthdesk.values.text import quoted

EPOCH = date(1970, 1, 1)
SERIAL_EPOCH = 25569  # What spreadsheets call January 1, 1970.

# A date of three numbers that doesn't start with a year, so that the first two could be swapped.
NUMERIC_DATE = r"^\s*([0-9]{1,2})([/.-])([0-9]{1,2})[/.-]([0-9]{4}|[0-9]{2})\b"
# Seconds since 1970, or their thousandths, millionths or billionths.
UNIX_TIME = r"^([0-9]{10}(?:[0-9]{3}){0,3})(?:\.[0-9]*)?$"
_SHORT_YEAR = re.compile(r"^([A-Za-z]{3,9})[ -]?(\d{1,2})(?:,? '?|'|-)(\d\d)$")


class DateOrder(NamedTuple):
    """Whether a file's dates have the day first, with a note for its reader.

    If no value settles it, `day_first` is None, and `example` is one of the dates.
    """

    day_first: bool | None
    note: str = ""
    example: str = ""


def settle_order(counts: Mapping[str, int]) -> DateOrder:
    """The order that most of a file's dates can only have. `counts` says how often each text occurs."""
    for_day_first = for_month_first = 0
    dates = []
    for text, count in counts.items():
        parts = re.match(NUMERIC_DATE, text)
        if not parts:
            continue
        dates.append(parts[0].strip())
        first, second = int(parts[1]), int(parts[3])
        if second <= 12 < first <= 31:
            for_day_first += count
        elif first <= 12 < second <= 31:
            for_month_first += count
    if for_day_first > for_month_first:
        return DateOrder(True, "Dates were read day first, as some of them can only be.")
    if for_month_first:
        return DateOrder(False)
    if not dates:
        return DateOrder(None)
    example = min(dates)
    used = "day" if is_usually_day_first(example) else "month"
    note = f"No value settles the order of dates like {example}, so they were read {used} first."
    return DateOrder(None, note, example)


def is_usually_day_first(numeric_date: str) -> bool:
    """The order where nothing settles it: day first with dots, and month first with slashes or dashes."""
    return "." in numeric_date


def unix_moment(text: str) -> datetime | None:
    """Reads a Unix time, to the second, or returns None if the text is not one.

    One of nine digits, from before 2001, can only be in seconds.
    """
    if not (re.match(UNIX_TIME, text) or re.fullmatch(r"[0-9]{9}(\.[0-9]*)?", text)):
        return None
    seconds = int(text[:10].rstrip("."))
    return datetime.fromtimestamp(seconds, UTC) if seconds < 4 * 10**9 else None


def parse_day_or_time(text: str, day_first: bool | None) -> date | datetime:
    """Reads a date, or a datetime that is naive unless the text has a zone. Raises BadValue."""
    bare = unicodedata.normalize("NFKC", text).strip()
    moment = unix_moment(bare)
    if moment:
        # Midnight in UTC stands for that day, although it is the evening before in New York.
        is_day = moment.time() == time.min
        return parse_date_or_time(moment.date() if is_day else moment.astimezone(NEW_YORK))
    whole = re.fullmatch(r"([0-9]{5}|[0-9]{8})(?:[.,]([0-9]*))?", bare)  # A serial day, or YYYYMMDD.
    if whole:
        bare = whole[1]
        if len(bare) == 5 and int(bare) >= SERIAL_EPOCH:
            day = EPOCH + timedelta(days=int(bare) - SERIAL_EPOCH)
            seconds = round(float(f"0.{whole[2] or 0}") * 86400)
            return datetime.combine(day, time.min) + timedelta(seconds=seconds) if seconds else day
    parts = re.match(NUMERIC_DATE, bare)
    if parts:
        first, mark, second, year = parts.groups()
        swapped = is_usually_day_first(mark) if day_first is None else day_first
        month, day_of_month = (second, first) if swapped else (first, second)
        try:
            return parse_date_or_time(f"{month}/{day_of_month}/{year}{bare[parts.end() :]}")
        except BadValue:
            order = "day" if swapped else "month"
            raise BadValue(f"{quoted(text)} is not a possible date with the {order} first.") from None
    return parse_date_or_time(_SHORT_YEAR.sub(r"\1 \2 20\3", bare))


def parse_day(text: str, day_first: bool | None) -> date:
    """Reads a date. A time of day after it is dropped. Raises BadValue."""
    parsed = parse_day_or_time(text, day_first)
    return parsed.date() if isinstance(parsed, datetime) else parsed
