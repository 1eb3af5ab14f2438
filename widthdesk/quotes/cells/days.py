"""Dates as files spell them, as days since 1970."""

import re
import unicodedata
from datetime import UTC, date, datetime, timedelta

import polars as pl

from widthdesk.exceptions import BadValue
from widthdesk.quotes.cells.memo import Memo, one_by_one
from widthdesk.values.dates import NEW_YORK, parse_date
from widthdesk.values.text import quoted

EPOCH = date(1970, 1, 1)
SERIAL_EPOCH = 25569  # What spreadsheets call January 1, 1970.

# A date of three numbers that doesn't start with a year, so that the first two could be swapped.
NUMERIC_DATE = r"^\s*([0-9]{1,2})([/.-])([0-9]{1,2})[/.-]([0-9]{4}|[0-9]{2})\b"
# Seconds since 1970, or their thousandths, millionths or billionths.
UNIX_TIME = r"^([0-9]{10}(?:[0-9]{3}){0,3})(?:\.[0-9]*)?$"
_UNIT_BY_DIGITS = {10: "seconds", 13: "milliseconds", 16: "microseconds", 19: "nanoseconds"}
_SHORT_YEAR = re.compile(r"^([A-Za-z]{3,9})[ -]?(\d{1,2})(?:,? '?|'|-)(\d\d)$")


def day_number(day: date) -> int:
    return (day - EPOCH).days


def day_from(number: int) -> date:
    return EPOCH + timedelta(days=number)


def unix_moment(text: str) -> datetime | None:
    """Reads a Unix time, to the second, or returns None if the text is not one.

    One of nine digits, from before 2001, can only be in seconds.
    """
    if not (re.match(UNIX_TIME, text) or re.fullmatch(r"[0-9]{9}(\.[0-9]*)?", text)):
        return None
    seconds = int(text[:10].rstrip("."))
    return datetime.fromtimestamp(seconds, UTC) if seconds < 4 * 10**9 else None


def unix_note(label: str, text: str) -> str | None:
    """The summary's note on the unit of a Unix time, or None if the text is not one."""
    digits = re.match(UNIX_TIME, text)
    if not digits:
        return None
    return f"{label} were read as Unix times, in {_UNIT_BY_DIGITS[len(digits[1])]}."


def parse_day(text: str, day_first: bool | None) -> date:
    """Reads a date. If `day_first` is None, slashes and dashes are month first, and dots day first."""
    bare = unicodedata.normalize("NFKC", text).strip()
    moment = unix_moment(bare)
    if moment:
        # Midnight in UTC stands for that day, although it is the evening before in New York.
        if moment.timestamp() % 86400 != 0:
            moment = moment.astimezone(NEW_YORK)
        return parse_date(moment.date())
    whole = re.fullmatch(r"([0-9]{5}|[0-9]{8})(\.[0-9]*)?", bare)  # A spreadsheet's serial day, or YYYYMMDD.
    if whole:
        bare = whole[1]
        if len(bare) == 5 and int(bare) >= SERIAL_EPOCH:
            return day_from(int(bare) - SERIAL_EPOCH)
    parts = re.match(NUMERIC_DATE, bare)
    if parts:
        first, mark, second, year = parts.groups()
        swapped = mark == "." if day_first is None else day_first
        month, day = (second, first) if swapped else (first, second)
        try:
            return parse_date(f"{month}/{day}/{year}{bare[parts.end() :]}")
        except BadValue:
            order = "day" if swapped else "month"
            raise BadValue(f"{quoted(text)} is not a possible date with the {order} first.") from None
    return parse_date(_SHORT_YEAR.sub(r"\1 \2 20\3", bare))


def day_memo(day_first: bool | None, label: str) -> Memo:
    """A reader of dates, which gives `day`, `text` and `problem`. Its notes call the dates `label`."""

    def parse(text: str) -> tuple[int, str, str | None]:
        day = parse_day(text, day_first)
        return day_number(day), day.isoformat(), unix_note(label, text)

    return Memo(one_by_one(parse, {"day": pl.Int32, "text": pl.String, "note": pl.String}))
