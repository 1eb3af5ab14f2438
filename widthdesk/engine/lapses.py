"""When a class's relief ran to its list's last day, and no list is on file for the trading days after."""

from collections.abc import Iterator
from datetime import date, datetime
from typing import NamedTuple

from widthdesk.engine.list_periods import ListPeriod, ListPeriods
from widthdesk.engine.lists_on_file import ListsOnFile, StatedEnds, Stretch
from widthdesk.values.clock import INSTANT, NEVER


class Listed(NamedTuple):
    """A time in which a class is on a list, and whether a notice put it there."""

    starts_at: datetime
    ends_at: datetime
    by_notice: bool


class _Entry(NamedTuple):
    first_day: date
    last_day: date
    classes: int


class Lapses:
    """The lapses of one exchange's lists."""

    def __init__(self, lists: ListsOnFile) -> None:
        self._lists = lists
        self._calendar = lists.edition.calendar
        self._clock = lists.book.clock
        self._without_list: dict[tuple[str, ListPeriod], Stretch] = {}
        self._by_first_day: dict[str, list[_Entry]] = {}

    def after(self, listed: list[Listed], table: str) -> Iterator[tuple[date, Stretch]]:
        """A class's lapses, from all its times on one list: the list's last day, and the time after."""
        periods = self._lists.periods(table)
        for period in dict.fromkeys(self._period_run_out(each, periods) for each in listed):
            if period is None:
                continue
            starts_at, ends_at = self._time_without_list(table, period)
            if starts_at >= ends_at:
                continue
            for each in listed:
                if each.ends_at > starts_at:
                    ends_at = min(ends_at, each.starts_at)
            if starts_at < ends_at:
                yield periods.last_day(period), Stretch(starts_at, ends_at)

    def _period_run_out(self, listed: Listed, periods: ListPeriods) -> ListPeriod | None:
        """The period to whose last trading day some relief ran, if it can lapse."""
        if listed.ends_at == NEVER:
            return None
        day = self._clock.day_of(listed.ends_at - INSTANT)
        had_full_list = periods.full and periods.full[0].first_day <= day
        # Until the exchange keeps a list, what the desk or a circular granted just expires.
        period = periods.on(day) if had_full_list or listed.by_notice else None
        if period is None:
            return None
        list_ends_at = self._clock.end_of(periods.last_trading_day(period))
        return period if listed.starts_at < list_ends_at <= listed.ends_at else None

    def _time_without_list(self, table: str, period: ListPeriod) -> Stretch:
        """From the first trading day after a period until its successor starts, which may be sooner."""
        if (table, period) not in self._without_list:
            periods = self._lists.periods(table)
            last_day = periods.last_day(period)
            later = periods.full[periods.full.index(period) + 1 :] if period.notice else periods.full
            ends_at = self._clock.start_of(later[0].first_day) if later else NEVER
            if not period.notice:
                ends_at = min(ends_at, self._succeeded_by_entries(table, last_day))
            starts_at = self._clock.start_of(self._calendar.next_trading_day(last_day))
            self._without_list[table, period] = Stretch(starts_at, ends_at)
        return self._without_list[table, period]

    def _succeeded_by_entries(self, table: str, last_day: date) -> datetime:
        """When later entries take the place of a list that has had no full list, or NEVER.

        That is once they name over half as many classes as ran out. A few additions are no new list.
        """
        ends = self._entries(table)
        ran_out = sum(each.classes for each in ends if each.last_day == last_day)
        named = 0
        for each in ends:
            if each.last_day > last_day:
                named += each.classes
            if each.first_day > last_day and 2 * named > ran_out:
                return self._clock.start_of(each.first_day)
        return NEVER

    def _entries(self, table: str) -> list[_Entry]:
        """The list's entries that state an end, by first day."""
        if table not in self._by_first_day:
            self._by_first_day[table] = sorted(
                _Entry(each.first_day, self._calendar.last_day(each.through), each.classes)
                for each in StatedEnds(self._lists, table)
            )
        return self._by_first_day[table]
