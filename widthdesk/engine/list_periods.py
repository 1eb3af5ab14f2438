"""When a list's periods begin and end, as docs/rules.md has it under “Lists”."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable
from datetime import date
from functools import cached_property
from typing import NamedTuple

from widthdesk.values.clock import ONE_DAY
from widthdesk.values.trading_days import Cycle, TradingCalendar

# A full list that names no first day waits for the running one to end, but no longer than this.
MOST_TRADING_DAYS_AHEAD = 10

# A notice's exchange and number.
NoticeKey = tuple[str, str]


class FullList(NamedTuple):
    """A notice that replaces a list or rolls it over. If it `follows`, it may start after `effective`."""

    notice: NoticeKey
    issued: date
    effective: date
    through: date
    follows: bool = False


class StatedEnd(NamedTuple):
    """Relief that names some classes and states its own end."""

    first_day: date
    through: Cycle | date
    classes: int


class ListPeriod(NamedTuple):
    """The list's end, as it stands from `first_day`. Without a `notice`, most of its entries end then."""

    first_day: date
    through: Cycle | date
    notice: NoticeKey | None = None


class ListPeriods:
    """The periods of one exchange's list of widths, or of a band.

    Give the full lists in the order of recording. The stated ends count only before the first of them.
    """

    def __init__(
        self, full_lists: Iterable[FullList], stated_ends: Iterable[StatedEnd], calendar: TradingCalendar
    ) -> None:
        self.calendar = calendar
        self._stated_ends = stated_ends
        # The periods of the full lists, in the order in which they count.
        self.full: list[ListPeriod] = []
        orders: list[tuple[date, date, int]] = []
        for place, each in sorted(
            enumerate(full_lists), key=lambda pair: (pair[1].effective, pair[1].issued)
        ):
            first_day = self._first_day(each)
            order = (first_day, each.issued, place)
            index = bisect_right(orders, order)
            orders.insert(index, order)
            self.full.insert(index, ListPeriod(first_day, each.through, each.notice))

    def on(self, day: date) -> ListPeriod | None:
        """The latest period that has started by a day. It may have ended."""
        periods = self.full if _count_started(self.full, day) else self.by_entries
        count = _count_started(periods, day)
        return periods[count - 1] if count else None

    def goes_by_entries(self, first_day: date) -> bool:
        """Whether the end of an entry that starts then can move a day: only until the first full list."""
        return not self.full or first_day <= self.full[0].first_day

    def of(self, notice: NoticeKey) -> ListPeriod:
        """The period of a full list."""
        return next(period for period in self.full if period.notice == notice)

    def before(self, period: ListPeriod) -> ListPeriod | None:
        """The period that a full list takes over from."""
        index = self.full.index(period)
        return self.full[index - 1] if index else self.on(period.first_day - ONE_DAY)

    def last_day(self, period: ListPeriod) -> date:
        return self.calendar.last_day(period.through)

    def last_trading_day(self, period: ListPeriod) -> date:
        return self.calendar.trading_day_on_or_before(self.last_day(period))

    def end_for(self, first_day: date) -> Cycle | date | None:
        """The end of a change that states none. None if the list has lapsed by its first trading day."""
        day = self.calendar.trading_day_on_or_after(first_day)
        period = self.on(day)
        return period.through if period and day <= self.last_day(period) else None

    @cached_property
    def by_entries(self) -> list[ListPeriod]:
        """The periods of a list that has had no full list: each ends when most of its entries do.

        An entry that starts after the list has lapsed begins a new count.
        """
        periods: list[ListPeriod] = []
        counts: Counter[date] = Counter()
        # A cycle and its last day are one end, which is worded as its first entry words it.
        as_stated: dict[date, Cycle | date] = {}
        for entry in sorted(self._stated_ends, key=lambda each: each.first_day):
            if periods and self.last_day(periods[-1]) < entry.first_day:
                for day in list(counts):
                    if day < entry.first_day:
                        del counts[day]
            last_day = self.calendar.last_day(entry.through)
            counts[last_day] += entry.classes
            as_stated.setdefault(last_day, entry.through)
            commonest = as_stated[max(counts, key=lambda day: (counts[day], day))]
            if periods and periods[-1].first_day == entry.first_day:
                periods.pop()
            if not periods or periods[-1].through != commonest:
                periods.append(ListPeriod(entry.first_day, commonest))
        return periods

    def _first_day(self, full_list: FullList) -> date:
        running = self.on(full_list.effective) if full_list.follows else None
        if running is None:
            return full_list.effective
        latest = full_list.effective
        for _ in range(MOST_TRADING_DAYS_AHEAD):
            latest = self.calendar.next_trading_day(latest)
        last_day = self.last_day(running)
        if full_list.effective <= last_day <= latest and last_day < full_list.through:
            return last_day + ONE_DAY
        return full_list.effective


def _count_started(periods: list[ListPeriod], day: date) -> int:
    return bisect_right(periods, day, key=lambda period: period.first_day)
