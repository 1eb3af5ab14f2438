"""Trading days and their hours, expiration cycles, and the ends of periods that follow from them."""

import re
from datetime import date, datetime, time, timedelta
from functools import cache
from typing import NamedTuple

from widthdesk.exceptions import BadValue
from widthdesk.values.clock import CENTRAL, CLOSE, NEVER, ONE_DAY, OPEN, Clock, clock_in, market_moment
from widthdesk.values.dates import (
    FIRST_YEAR,
    LAST_YEAR,
    MONTH_NAMES,
    MONTHS,
    NEW_YORK,
    long_date,
    parse_date_or_time,
)
from widthdesk.values.text import quoted

FRIDAY = 4
EASTERN = clock_in(NEW_YORK.key)


class Cycle(NamedTuple):
    """A month of standard option expirations."""

    year: int
    month: int

    def __str__(self) -> str:
        return f"{self.year}-{self.month:02}"

    @property
    def name(self) -> str:
        return f"{MONTH_NAMES[self.month - 1]} {self.year}"

    @property
    def third_friday(self) -> date:
        fifteenth = date(self.year, self.month, 15)
        return fifteenth + timedelta(days=(FRIDAY - fifteenth.weekday()) % 7)

    def next(self) -> "Cycle":
        if self.month == 12:
            return Cycle(self.year + 1, 1)
        return Cycle(self.year, self.month + 1)


# How a period ends: with a cycle, on a last day, or only when it is withdrawn.
Through = Cycle | date | None


def latest_day(through: Through) -> date:
    """The latest that a period's last day can be. A closure can only end a cycle earlier."""
    if isinstance(through, Cycle):
        return through.third_friday
    return through or date.max


def latest_end(through: Through, clock: Clock) -> datetime:
    """The first moment after `latest_day`."""
    return clock.end_of(latest_day(through)) if through else NEVER


def parse_through(value: object) -> Cycle | date:
    """Reads the end of a period: a cycle (2013-03, March 2013) or a last day."""
    text = str(value).strip().lower()
    numbered = re.fullmatch(r"(?P<year>\d{4})-(?P<month>\d{1,2})", text, re.ASCII)
    if numbered:
        return _checked_cycle(int(numbered["year"]), int(numbered["month"]), value)
    named = re.fullmatch(r"(?P<month>[a-z]+) (?P<year>\d{4})", text, re.ASCII)
    if named:
        return _checked_cycle(int(named["year"]), MONTHS.get(named["month"], 0), value)
    try:
        day = parse_date_or_time(value)
    except BadValue as error:
        raise BadValue(f"{error} A cycle is written like 2013-03.") from None
    if isinstance(day, datetime):
        raise BadValue(f"{quoted(value)} has a time. Give only the last day, or a cycle like 2013-03.")
    return day


def _checked_cycle(year: int, month: int, typed: object) -> Cycle:
    if not (1 <= month <= 12 and FIRST_YEAR <= year <= LAST_YEAR):
        raise BadValue(f"{quoted(typed)} is not a cycle. Write it like 2013-03.")
    return Cycle(year, month)


@cache
def _early_closes(year: int) -> dict[date, datetime]:
    """The days of a year on which the market closes early, each with its close.

    No width depends on them, so they are not facts of a rulebook, and every rulebook has them.
    """
    # It takes long to load, and a lookup never needs it.
    import holidays

    half_days = holidays.financial_holidays("NYSE", years=year, categories="half_day", language="en_US")
    closes = {}
    for day, name in half_days.items():
        # Only the name tells the hour. It has been 13:00 since 1995.
        stated = re.search(r"close at (\d+):(\d\d)([ap])m", name)
        if stated:
            hour = int(stated[1]) % 12 + (12 if stated[3] == "p" else 0)
            closes[day] = EASTERN.moment_on(day, time(hour, int(stated[2])))
    return closes


class TradingCalendar:
    """The market's trading days. Its periods end at midnight on `clock`."""

    def __init__(self, closures: dict[date, str], clock: Clock = CENTRAL) -> None:
        self.closures = closures
        self.clock = clock
        self._period_ends: dict[Through, datetime] = {None: NEVER}
        self._breaker_ends: dict[date, datetime] = {}

    def is_open(self, day: date) -> bool:
        return day.weekday() <= FRIDAY and day not in self.closures

    def next_trading_day(self, day: date) -> date:
        day += ONE_DAY
        while not self.is_open(day):
            day += ONE_DAY
        return day

    def previous_trading_day(self, day: date) -> date:
        day -= ONE_DAY
        while not self.is_open(day):
            day -= ONE_DAY
        return day

    def trading_day_on_or_after(self, day: date) -> date:
        return self.next_trading_day(day - ONE_DAY)

    def trading_day_on_or_before(self, day: date) -> date:
        return self.previous_trading_day(day + ONE_DAY)

    def hours(self, day: date) -> tuple[datetime, datetime]:
        """A trading day's open and close, in UTC: 09:30 to 16:00 in New York, or to 13:00 on a half day.

        It does not check that the day is a trading day; `is_open` does.
        """
        closes_at = _early_closes(day.year).get(day) or market_moment(day, CLOSE)
        return market_moment(day, OPEN), closes_at

    def in_regular_hours(self, moment: datetime) -> bool:
        """Whether the market is open at a moment."""
        day = CENTRAL.day_of(moment)
        opens_at, closes_at = self.hours(day)
        return self.is_open(day) and opens_at <= moment <= closes_at

    def last_day(self, through: Cycle | date) -> date:
        """A period's last day. A cycle ends on its third Friday, or the last trading day before."""
        if not isinstance(through, Cycle):
            return through
        return self.trading_day_on_or_before(through.third_friday)

    def cycle_on(self, day: date) -> Cycle:
        """The first cycle that has not ended before the day."""
        cycle = Cycle(day.year, day.month)
        return cycle if day <= self.last_day(cycle) else cycle.next()

    def period_end(self, through: Through) -> datetime:
        """The first moment after the period."""
        end = self._period_ends.get(through)
        if end is None:
            assert through is not None
            end = self.clock.end_of(self.last_day(through))
            self._period_ends[through] = end
        return end

    def breaker_end(self, trigger_day: date) -> datetime:
        """The first moment after a short sale breaker, which lasts through the next trading day."""
        end = self._breaker_ends.get(trigger_day)
        if end is None:
            end = self.clock.end_of(self.next_trading_day(trigger_day))
            self._breaker_ends[trigger_day] = end
        return end

    def describe(self, through: Through) -> str:
        """The end of a period, in words."""
        if through is None:
            return "until withdrawn"
        if isinstance(through, Cycle):
            return f"through the {through.name} cycle (last day {long_date(self.last_day(through))})"
        return f"through {long_date(through)}"
