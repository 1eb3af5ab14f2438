"""A column of expirations: dates, moments, or only months."""

import re
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

import polars as pl

from widthdesk.exceptions import BadValue
from widthdesk.quotes.cells.days import day_number, unix_note
from widthdesk.quotes.cells.memo import Memo, one_by_one
from widthdesk.values.dates import MONTHS, NEW_YORK
from widthdesk.values.file_dates import parse_day_or_time
from widthdesk.values.text import first_full_match, quoted
from widthdesk.values.trading_days import Cycle, TradingCalendar

MOST_YEARS = 15  # No series is listed further ahead.
MONTH_NOTE = (
    "An expiration that is only a month was read as its third Friday (or that of the week named), or the "
    "trading day before if the market is closed. A series symbol's own day wins."
)
_MONTH_FORMS = [
    re.compile(r"(?P<year>20\d\d)[-/]?(?P<month>\d\d)(?:-?w(?P<week>[1-5])|\.0)?", re.ASCII),
    re.compile(r"(?P<month>\d\d?)[-/](?P<year>20\d\d)", re.ASCII),
    re.compile(r"(?P<month>[a-z]{3,9})\.?[ -]?(?:(?P<year>20\d\d)|['’]?(?P<short_year>\d\d))", re.ASCII),
]
_COULD_BE_YYMMDD = re.compile(r"20(0[1-9]|1[0-2])\d\d(\.0)?")
_COULD_BE_A_DAY = re.compile(r"[a-z.]+[ -]?([0-2]\d|3[01])")
_SCHEMA = {"day": pl.Int32, "text": pl.String, "is_month": pl.Boolean, "note": pl.String}


class Month(NamedTuple):
    cycle: Cycle
    week: int

    @property
    def friday(self) -> date:
        """The week's Friday. A fifth week that has none ends on the fourth."""
        friday = self.cycle.third_friday + timedelta(weeks=self.week - 3)
        return friday if friday.month == self.cycle.month else friday - timedelta(weeks=1)


class ExpirationParser:
    """Reads one file's expirations. `first_day` is that of its first quotes, if it is known."""

    def __init__(self, day_first: bool | None, first_day: date | None, calendar: TradingCalendar) -> None:
        self._day_first = day_first
        self._first_day = first_day
        self._calendar = calendar
        self._has_short_years = False  # Whether the 25 of APR25 has proved to be a year.

    def memo(self) -> Memo:
        """A reader that gives `day`, `text`, `is_month` and `problem`."""
        parse_each = one_by_one(self._parse, _SCHEMA)

        def parse(texts: pl.Series) -> pl.DataFrame:
            self._has_short_years = self._has_short_years or self._show_short_years(texts)
            return parse_each(texts)

        return Memo(parse)

    def _parse(self, text: str) -> tuple[int, str, bool, str | None]:
        month = read_month(text)
        if month is None:
            day = _new_york_day(parse_day_or_time(text, self._day_first))
            return day_number(day), day.isoformat(), False, unix_note("Expirations", text)
        if _COULD_BE_YYMMDD.fullmatch(text):
            is_certain = self._is_ahead(month)
        else:
            is_certain = self._has_short_years or not _COULD_BE_A_DAY.fullmatch(text.lower())
        if not is_certain:
            raise BadValue(f"{quoted(text)} could be a month or a day. Write it like 2025-04 or 2025-04-17.")
        day = self._calendar.trading_day_on_or_before(month.friday)
        return day_number(day), day.isoformat(), True, MONTH_NOTE

    def _show_short_years(self, texts: Iterable[str]) -> bool:
        """Whether texts like APR25 could all be months, and some of them could be no day of expiration."""
        short = [text.strip() for text in texts if _COULD_BE_A_DAY.fullmatch(text.strip().lower())]
        months = [month for month in map(read_month, short) if month]
        return all(map(self._is_ahead, months)) and not all(map(self._could_be_a_day, months))

    def _is_ahead(self, month: Month) -> bool:
        """Whether series of that month could be listed when the file's quotes start."""
        today = self._first_day
        if today is None:
            return False
        return Cycle(today.year, today.month) <= month.cycle <= Cycle(today.year + MOST_YEARS, today.month)

    def _could_be_a_day(self, month: Month) -> bool:
        """Whether APR25, read as the next 25th of April, is a day on which series can expire."""
        today = self._first_day or date.min
        parts = month.cycle.month, month.cycle.year % 100
        try:
            day = date(today.year + (parts < (today.month, today.day)), *parts)
        except ValueError:
            return False
        return can_expire_on(day, self._calendar)


def can_expire_on(day: date, calendar: TradingCalendar) -> bool:
    return calendar.is_open(day) or is_old_saturday(day)


def is_old_saturday(day: date) -> bool:
    """Until February 2015, standard series expired on the Saturday after their last trading day."""
    return day.weekday() == 5 and day < date(2015, 2, 1)


def read_month(text: str) -> Month | None:
    match = first_full_match(_MONTH_FORMS, text.lower())
    if match is None:
        return None
    parts = match.groupdict()
    month = int(parts["month"]) if parts["month"].isdigit() else MONTHS.get(parts["month"], 0)
    year = int(parts["year"] or "20" + parts["short_year"])
    return Month(Cycle(year, month), int(parts.get("week") or 3)) if 1 <= month <= 12 else None


def _new_york_day(when: date | datetime) -> date:
    """The day in New York. The first or last minute of a day, in any zone, stands for that day."""
    if not isinstance(when, datetime):
        return when
    if when.tzinfo is None or when.time() == time.min or when.time() >= time(23, 59):
        return when.date()
    return when.astimezone(NEW_YORK).date()
