"""Trading days, expiration cycles, and the ends of periods that follow from them."""

import re
from datetime import date, datetime, timedelta
from typing import NamedTuple

from widthdesk.exceptions import BadValue
from widthdesk.values.clock import CENTRAL, CLOSE, NEVER, ONE_DAY, OPEN, Clock, market_moment
from widthdesk.values.dates import FIRST_YEAR, LAST_YEAR, MONTH_NAMES, MONTHS, long_date, parse_date_or_time
from widthdesk.values.text import quoted

FRIDAY = 4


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
        return Cycle(self.year + self.month // 12, self.month % 12 + 1)


Through = Cycle | date | None


def latest_day(through: Through) -> date:
    """The period's last day, whatever the calendar turns out to be: a closure only ends a cycle earlier."""
    return through.third_friday if isinstance(through, Cycle) else through or date.max


def latest_end(through: Through, clock: Clock) -> datetime:
    """The first moment after `latest_day`."""
    return clock.end_of(latest_day(through)) if through else NEVER


def parse_through(value: object) -> Cycle | date:
    """The end of a period: a cycle (2013-03, March 2013) or a last day."""
    text = str(value).strip().lower()
    if match := re.fullmatch(r"(\d{4})-(\d{1,2})", text, re.ASCII):
        year, month = int(match[1]), int(match[2])
    elif match := re.fullmatch(r"([a-z]+) (\d{4})", text, re.ASCII):
        year, month = int(match[2]), MONTHS.get(match[1], 0)
    else:
        try:
            day = parse_date_or_time(value)
        except BadValue as error:
            raise BadValue(f"{error} A cycle is written like 2013-03.") from None
        if isinstance(day, datetime):
            raise BadValue(f"{quoted(value)} has a time. Give only the last day, or a cycle like 2013-03.")
        return day
    if not (1 <= month <= 12 and FIRST_YEAR <= year <= LAST_YEAR):
        raise BadValue(f"{quoted(value)} is not a cycle. Write it like 2013-03.")
    return Cycle(year, month)


class TradingCalendar:
    """The market's trading days. Its periods end at midnight on `clock`."""

    def __init__(self, closures: dict[date, str], clock: Clock = CENTRAL) -> None:
        self.closures, self.clock = closures, clock
        self._period_ends: dict[Through, datetime] = {None: NEVER}
        self._breaker_ends: dict[date, datetime] = {}

    def is_open(self, day: date) -> bool:
        return day.weekday() <= FRIDAY and day not in self.closures

    def next_trading_day(self, day: date) -> date:
        while not self.is_open(day := day + ONE_DAY):
            pass
        return day

    def previous_trading_day(self, day: date) -> date:
        while not self.is_open(day := day - ONE_DAY):
            pass
        return day

    def in_regular_hours(self, moment: datetime) -> bool:
        """Early closes are not on file, so every trading day counts in full."""
        day = CENTRAL.day_of(moment)
        return self.is_open(day) and market_moment(day, OPEN) <= moment <= market_moment(day, CLOSE)

    def last_day(self, through: Cycle | date) -> date:
        if not isinstance(through, Cycle):
            return through
        return self.previous_trading_day(through.third_friday + ONE_DAY)

    def cycle_on(self, day: date) -> Cycle:
        """The first cycle that has not ended before the day."""
        cycle = Cycle(day.year, day.month)
        return cycle if day <= self.last_day(cycle) else cycle.next()

    def period_end(self, through: Through) -> datetime:
        """The first moment after the period."""
        end = self._period_ends.get(through)
        if end is None:
            assert through is not None
            end = self._period_ends[through] = self.clock.end_of(self.last_day(through))
        return end

    def breaker_end(self, trigger_day: date) -> datetime:
        end = self._breaker_ends.get(trigger_day)
        if end is None:
            end = self._breaker_ends[trigger_day] = self.clock.end_of(self.next_trading_day(trigger_day))
        return end

    def describe(self, through: Through) -> str:
        if through is None:
            return "until withdrawn"
        if isinstance(through, Cycle):
            return f"through the {through.name} cycle (last day {long_date(self.last_day(through))})"
        return f"through {long_date(through)}"
