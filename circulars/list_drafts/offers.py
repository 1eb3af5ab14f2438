"""The days that a new list notice is offered."""

from calendar import monthrange
from datetime import date, timedelta
from math import ceil
from typing import NamedTuple

from widthdesk.documents.parts import CHANGE, ROLL_OVER
from widthdesk.engine.list_periods import ListPeriod, ListPeriods
from widthdesk.values.clock import ONE_DAY
from widthdesk.values.trading_days import Cycle, TradingCalendar

WEEKEND = timedelta(days=2)


class Offer(NamedTuple):
    """A new notice's days, and the day whose list it starts from."""

    list_day: date
    issued: date
    effective: date
    through: date | None = None


def offer_for(action: str, periods: ListPeriods, day: date, today: date) -> Offer | None:
    """The days for a notice that is drafted from the list on `day`. None if there is no list to roll over."""
    if action == CHANGE:
        # From today it would change answers that were given this morning.
        effective = periods.calendar.next_trading_day(day) if day == today else day
        return Offer(list_day=effective, issued=today, effective=effective)
    if action == ROLL_OVER:
        period = periods.on(day)
        if period is None:
            return None
        effective, through = _quarter_after(periods, period)
        return Offer(periods.last_trading_day(period), today, effective, through)
    effective, through = _missing_quarter(periods, day)
    # Of two notices with one first day the later issued counts, so a past list mustn't seem to be new.
    return Offer(day, min(today, effective), effective, through)


def period_after(periods: ListPeriods, day: date) -> ListPeriod | None:
    """The first period that starts after a day."""
    later = [each for each in (*periods.full, *periods.by_entries) if each.first_day > day]
    in_force = [each for each in later if periods.on(each.first_day) == each]
    return min(in_force, key=lambda each: each.first_day, default=None)


def _quarter_after(periods: ListPeriods, period: ListPeriod) -> tuple[date, date]:
    last_day = periods.last_day(period)
    return last_day + ONE_DAY, _quarters_on(last_day, 1, periods.calendar)


def _missing_quarter(periods: ListPeriods, day: date) -> tuple[date, date]:
    """The first and last day of the latest stretch, up to `day`, for which no list is on file."""
    period = periods.on(day)
    while period and day <= periods.last_day(period):
        day = periods.calendar.previous_trading_day(period.first_day)
        period = periods.on(day)
    following = period_after(periods, day)
    latest = following.first_day - ONE_DAY if following else date.max
    if period:
        effective, through = _quarter_after(periods, period)
        return effective, min(through, latest)
    if following:
        return _quarters_on(latest, -1, periods.calendar) + ONE_DAY, latest
    return day, _end_of_month(Cycle(day.year, ceil(day.month / 3) * 3))


def _quarters_on(last_day: date, quarters: int, calendar: TradingCalendar) -> date:
    """A list's last day some quarters later: again at an expiration or a month's end, if this one is."""
    own = Cycle(last_day.year, last_day.month)
    year, month = divmod(own.year * 12 + own.month - 1 + 3 * quarters, 12)
    other = Cycle(year, month + 1)
    if calendar.last_day(own) <= last_day <= own.third_friday + WEEKEND:
        return calendar.last_day(other)
    if calendar.next_trading_day(last_day).month != last_day.month:
        return _end_of_month(other)
    return last_day + timedelta(weeks=13 * quarters)


def _end_of_month(month: Cycle) -> date:
    _, days = monthrange(month.year, month.month)
    return date(month.year, month.month, days)
