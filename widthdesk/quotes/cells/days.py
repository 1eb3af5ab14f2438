"""A column of dates, as days since 1970."""

import re
from datetime import date, timedelta

import polars as pl

from widthdesk.quotes.cells.memo import Memo, one_by_one
from widthdesk.values.file_dates import EPOCH, UNIX_TIME, parse_day

_UNIT_BY_DIGITS = {10: "seconds", 13: "milliseconds", 16: "microseconds", 19: "nanoseconds"}

DAY_RANGE = 2**17  # More than any day's number, for keys that pack it with other numbers.


def day_number(day: date) -> int:
    return (day - EPOCH).days


def day_from(number: int) -> date:
    return EPOCH + timedelta(days=number)


def unix_note(label: str, text: str) -> str | None:
    """The summary's note on the unit of a Unix time, or None if the text is not one."""
    digits = re.match(UNIX_TIME, text)
    if not digits:
        return None
    return f"{label} were read as Unix times, in {_UNIT_BY_DIGITS[len(digits[1])]}."


def day_memo(day_first: bool | None, label: str) -> Memo:
    """A reader of dates, which gives `day`, `text` and `problem`. Its notes call the dates `label`."""

    def parse(text: str) -> tuple[int, str, str | None]:
        day = parse_day(text, day_first)
        return day_number(day), day.isoformat(), unix_note(label, text)

    return Memo(one_by_one(parse, {"day": pl.Int32, "text": pl.String, "note": pl.String}))
