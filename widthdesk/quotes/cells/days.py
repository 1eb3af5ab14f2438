"""Dates as files spell them, as days since 1970."""

import re
import unicodedata
from datetime import date, timedelta

import polars as pl

from widthdesk.exceptions import BadValue
from widthdesk.quotes.cells.memo import Memo, one_by_one
from widthdesk.values.dates import parse_date
from widthdesk.values.text import quoted

EPOCH = date(1970, 1, 1)
SERIAL_EPOCH = 25569  # What spreadsheets call January 1, 1970.

# A date of three numbers that doesn't start with a year, so that the first two could be swapped.
NUMERIC_DATE = r"^\s*([0-9]{1,2})([/.-])([0-9]{1,2})[/.-]([0-9]{4}|[0-9]{2})\b"
_SHORT_YEAR = re.compile(r"^([A-Za-z]{3,9})[ -]?(\d{1,2})(?:,? '?|'|-)(\d\d)$")


def day_number(day: date) -> int:
    return (day - EPOCH).days


def day_from(number: int) -> date:
    return EPOCH + timedelta(days=number)


def parse_day(text: str, day_first: bool | None) -> date:
    """Reads a date. With no word on the order, slashes and dashes are month first, and dots day first."""
    bare = unicodedata.normalize("NFKC", text).strip()
    if whole := re.fullmatch(r"([0-9]{5}|[0-9]{8,10})(\.[0-9]*)?", bare):
        bare = whole[1]
        if len(bare) == 5 and int(bare) >= SERIAL_EPOCH:
            return day_from(int(bare) - SERIAL_EPOCH)
        if len(bare) > 8 and int(bare) < 4 * 10**9:
            return day_from(int(bare) // 86400)
    if parts := re.match(NUMERIC_DATE, bare):
        first, mark, second, year = parts.groups()
        swapped = mark == "." if day_first is None else day_first
        month, day = (second, first) if swapped else (first, second)
        try:
            return parse_date(f"{month}/{day}/{year}{bare[parts.end() :]}")
        except BadValue:
            order = "day" if swapped else "month"
            raise BadValue(f"{quoted(text)} is not a possible date with the {order} first.") from None
    return parse_date(_SHORT_YEAR.sub(r"\1 \2 20\3", bare))


def day_memo(day_first: bool | None) -> Memo:
    """Gives `day`, `text` and `problem`."""

    def parse(text: str) -> tuple[int, str]:
        day = parse_day(text, day_first)
        return day_number(day), day.isoformat()

    return Memo(one_by_one(parse, {"day": pl.Int32, "text": pl.String}))
