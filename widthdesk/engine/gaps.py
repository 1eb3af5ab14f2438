"""What is known to be missing from an exchange's lists: figures that are not on file, and lists that lapsed.

A gap is no fact. It follows from the documents and grants that were recorded by some `known_at`.
"""

from bisect import bisect_right
from collections.abc import Collection, Iterator
from datetime import date, datetime
from typing import NamedTuple

from widthdesk.documents.parts import NOTICES, WIDTH
from widthdesk.engine.lapses import Lapses
from widthdesk.engine.list_periods import NoticeKey
from widthdesk.engine.lists_on_file import ListsOnFile
from widthdesk.engine.missing_figures import MissingFigures
from widthdesk.engine.rulebook import EVERY_CLASS, Rulebook
from widthdesk.values.clock import ALWAYS, INSTANT, NEVER, ONE_DAY

# The kinds of gap: a named class's figure, relief for classes that are not named, and the next list.
UNSTATED, UNLISTED_RELIEF, LAPSED = "unstated", "unlisted", "lapsed"
# The codes of their warnings.
RELIEF_NOT_ON_FILE, LIST_LAPSED = "relief_not_on_file", "list_lapsed"


class Missing(NamedTuple):
    """One thing that is not on file: the figures of a notice, or what follows a list's `last_day`."""

    kind: str
    table: str = WIDTH
    notice: NoticeKey | None = None
    last_day: date | None = None

    @property
    def code(self) -> str:
        return LIST_LAPSED if self.kind == LAPSED else RELIEF_NOT_ON_FILE


class Gap(NamedTuple):
    """A time in which a class's limit may be wider than what is on file. A lapse skips closed days."""

    missing: Missing
    starts_at: datetime
    ends_at: datetime


def gaps_in(book: Rulebook, known_at: datetime) -> "Gaps":
    """The gaps on a rulebook's exchange. All times between two changes share one result."""
    if known_at is not NEVER:
        times = book.derived(_times_of_changes, NEVER)
        count = bisect_right(times, known_at)
        if count < len(times):
            return book.derived(Gaps, times[count - 1] if count else ALWAYS)
    return book.derived(Gaps, NEVER)


def _times_of_changes(book: Rulebook, known_at: datetime) -> list[datetime]:
    """In order, when each fact was recorded that can change a gap. With no notice on file, none can."""
    books = book.by_exchange.values()
    versions = [version for each in books for version in each.editions.circulars]
    if not any(version.document.chain == NOTICES for version in versions):
        return []
    times = {time for each in books for time in each.editions.times}
    times.update(grant.recorded_at for grant in book.grants_by_id.values())
    for withdrawals in book.withdrawals.values():
        times.update(withdrawal.recorded_at for withdrawal in withdrawals)
    for roots in book.roots.values():
        times.update(root.recorded_at for root in roots)
    return sorted(time for time in times if time <= known_at)


class Gaps:
    """The gaps on one exchange at one `known_at`. A class's are worked out when they are first asked for."""

    def __init__(self, book: Rulebook, known_at: datetime) -> None:
        self.lists = book.derived(ListsOnFile, known_at)
        self._figures = MissingFigures(self.lists)
        self._lapses = Lapses(self.lists)
        self._by_class: dict[str, tuple[Gap, ...]] = {}
        # Only a notice makes a gap.
        self._is_empty = not any(each.chain == NOTICES for each in self.lists.documents.values())
        self.of_every_class = tuple(
            Gap(Missing(UNLISTED_RELIEF, notice=notice), *stretch)
            for notice, stretch in self._figures.of_every_class()
        )

    @property
    def unstated_classes(self) -> Collection[str]:
        """The classes that a notice widens by an unstated figure. No other fact need name them."""
        return self._figures.classes

    def classes(self) -> list[str]:
        """The classes that may have gaps of their own."""
        if self._is_empty:
            return []
        return sorted({*self.unstated_classes, *self.lists.book.grants} - {EVERY_CLASS})

    def of_class(self, symbol: str) -> tuple[Gap, ...]:
        """A class's own gaps, past and future."""
        gaps = self._by_class.get(symbol)
        if gaps is not None:
            return gaps
        # Anyone can ask about any symbol, so only those on file are kept.
        if self._is_empty or not (symbol in self.lists.book.grants or symbol in self.unstated_classes):
            return ()
        return self._by_class.setdefault(symbol, tuple(self._work_out(symbol)))

    def missing_at(self, symbol: str, table: str, at: datetime, day: date) -> tuple[Missing, ...]:
        """What is missing from a class's widths, or one of its bands, at a moment that falls on `day`."""
        found: tuple[Missing, ...] = ()
        for missing, starts_at, ends_at in self.of_every_class + self.of_class(symbol):
            if not (starts_at <= at < ends_at and missing.table == table) or missing in found:
                continue
            if missing.kind != LAPSED or self.lists.edition.calendar.is_open(day):
                found += (missing,)
        return found

    def change_points(self, symbol: str, start: datetime, end: datetime) -> set[datetime]:
        """The moments after `start` and before `end` at which `missing_at` may change for a class."""
        moments: set[datetime] = set()
        for gap in self.of_every_class + self.of_class(symbol):
            moments.update((gap.starts_at, gap.ends_at))
            if gap.missing.kind == LAPSED:
                moments.update(self._weekend_edges(max(start, gap.starts_at), min(end, gap.ends_at)))
        return {moment for moment in moments if start < moment < end}

    def next_change(self, symbol: str, at: datetime) -> datetime:
        """The first moment after `at` at which `missing_at` may change for a class, or NEVER."""
        moments = [NEVER]
        for gap in self.of_every_class + self.of_class(symbol):
            if at < gap.starts_at:
                moments.append(gap.starts_at)
            elif at < gap.ends_at and gap.missing.kind == LAPSED:
                moments.append(next(self._weekend_edges(at, gap.ends_at), gap.ends_at))
            elif at < gap.ends_at:
                moments.append(gap.ends_at)
        return min(moments)

    def _weekend_edges(self, start: datetime, end: datetime) -> Iterator[datetime]:
        """In order, each midnight after `start` and before `end` between a trading day and a closed one."""
        calendar = self.lists.edition.calendar
        day = calendar.clock.day_of(start)
        last_day = calendar.clock.day_of(end - INSTANT)
        while day < last_day:
            if calendar.is_open(day) != calendar.is_open(day + ONE_DAY):
                yield calendar.clock.end_of(day)
            day += ONE_DAY

    def _work_out(self, symbol: str) -> Iterator[Gap]:
        unstated = []
        for notice, stretch in self._figures.of_class(symbol):
            unstated.append(stretch)
            yield Gap(Missing(UNSTATED, notice=notice), *stretch)
        for lapse in self._lapses.of_class(symbol, unstated):
            yield Gap(Missing(LAPSED, lapse.table, last_day=lapse.last_day), *lapse.stretch)
