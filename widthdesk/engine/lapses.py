"""When a class's relief ran to its list's last day, and no list is on file for the trading days after."""

from collections.abc import Iterator
from datetime import date, datetime
from typing import NamedTuple

from widthdesk.documents.parts import NOTICES, WIDTH
from widthdesk.engine.facts import Grant
from widthdesk.engine.list_periods import ListPeriod
from widthdesk.engine.lists_on_file import ListsOnFile, Stretch
from widthdesk.values.clock import INSTANT, NEVER
from widthdesk.values.trading_days import Cycle


class Lapse(NamedTuple):
    """The time from the first trading day after a list's `last_day` until its successor starts."""

    table: str
    last_day: date
    # The end of the list's last trading day.
    list_ends_at: datetime
    stretch: Stretch
    # Until the exchange has had a full list, what the desk or a circular granted just expires.
    only_notices: bool


class Lapses:
    """The lapses of one exchange's lists."""

    def __init__(self, lists: ListsOnFile) -> None:
        self._lists = lists
        self._calendar = lists.edition.calendar
        self._clock = lists.book.clock
        self._by_end: dict[tuple[str, Cycle | date, bool], Lapse | None] = {}

    def of_class(self, symbol: str, unstated: list[Stretch]) -> Iterator[Lapse]:
        """A class's lapses, each until it has relief again. `unstated` has its times with no figure."""
        for lapse in self._candidates(symbol, unstated):
            counted = list(unstated) if lapse.table == WIDTH else []
            every = list(counted)
            last_moment = lapse.list_ends_at - INSTANT
            for grant, ends_at in self._lists.grants(symbol, last_moment, lapse.stretch.ends_at):
                if any(term.table == lapse.table for term in grant.terms):
                    every.append(Stretch(grant.starts_at, ends_at))
                    if self._is_by_notice(grant) or not lapse.only_notices:
                        counted.append(every[-1])
            if not any(each.starts_at <= last_moment < each.ends_at for each in counted):
                continue
            starts_at, ends_at = lapse.stretch
            for each in every:
                if each.ends_at > starts_at:
                    ends_at = min(ends_at, each.starts_at)
            if starts_at < ends_at:
                yield lapse._replace(stretch=Stretch(starts_at, ends_at))

    def _candidates(self, symbol: str, unstated: list[Stretch]) -> list[Lapse]:
        """The list's lapses that follow an end of the class's relief, whatever was withdrawn."""
        ends: set[tuple[str, Cycle | date, bool]] = set()
        index = self._lists.book.grants.get(symbol)
        for grant in index.items if index else ():
            if grant.through:
                by_notice = self._is_by_notice(grant)
                for term in grant.terms:
                    ends.add((term.table, grant.through, by_notice))
        for stretch in unstated:
            if stretch.ends_at < NEVER:
                ends.add((WIDTH, self._clock.day_of(stretch.ends_at - INSTANT), True))
        lapses = set()
        for end in ends:
            if end not in self._by_end:
                self._by_end[end] = self._lapse_after(*end)
            lapses.add(self._by_end[end])
        return sorted(lapse for lapse in lapses if lapse)

    def _is_by_notice(self, grant: Grant) -> bool:
        source = self._lists.source_of(grant)
        return source is not None and source.chain == NOTICES

    def _lapse_after(self, table: str, through: Cycle | date, by_notice: bool) -> Lapse | None:
        """The lapse of the period in which some relief ends, if that relief can be part of one."""
        periods = self._lists.periods(table)
        day = self._calendar.last_day(through)
        had_full_list = periods.full and periods.full[0].first_day <= day
        period = periods.on(day) if had_full_list or by_notice else None
        if period is None or day < periods.last_trading_day(period):
            return None
        last_day = periods.last_day(period)
        starts_at = self._clock.start_of(self._calendar.next_trading_day(last_day))
        ends_at = self._succeeded_at(table, period)
        if ends_at <= starts_at:
            return None
        return Lapse(
            table=table,
            last_day=last_day,
            list_ends_at=self._clock.end_of(periods.last_trading_day(period)),
            stretch=Stretch(starts_at, ends_at),
            only_notices=period.notice is None,
        )

    def _succeeded_at(self, table: str, period: ListPeriod) -> datetime:
        """When a period's successor starts, or NEVER."""
        periods = self._lists.periods(table)
        later = periods.full[periods.full.index(period) + 1 :] if period.notice else periods.full
        by_full_list = self._clock.start_of(later[0].first_day) if later else NEVER
        if period.notice:
            return by_full_list
        return min(by_full_list, self._succeeded_by_entries(table, periods.last_day(period)))

    def _succeeded_by_entries(self, table: str, last_day: date) -> datetime:
        """When later entries take the place of a list that has had no full list, or NEVER.

        That is once they name over half as many classes as ran out. A few additions are no new list.
        """
        ran_out = 0
        running_on = 0
        for first_day, through, classes in self._lists.stated_ends(table):
            own_last_day = self._calendar.last_day(through)
            if own_last_day == last_day:
                ran_out += classes
            elif own_last_day > last_day:
                running_on += classes
                if first_day > last_day and 2 * running_on > ran_out:
                    return self._clock.start_of(first_day)
        return NEVER
