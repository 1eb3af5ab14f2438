"""What a notice does to the list: which two days are compared, by what was known when."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace
from datetime import date, datetime
from typing import NamedTuple

from widthdesk.documents.parts import REPLACE, Document
from widthdesk.engine.list_comparison import (
    WITHOUT_FIGURE,
    ListComparison,
    Listed,
    compare_lists,
    kind_of_change,
    listed_classes,
    rows_at_end_of,
)
from widthdesk.engine.list_periods import ListPeriods
from widthdesk.engine.lists_on_file import ListsOnFile, list_periods_of
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.clock import NEVER, ONE_DAY


class Known(NamedTuple):
    """A rulebook as it stood at `known_at`."""

    book: Rulebook
    known_at: datetime = NEVER

    def on(self, code: str) -> "Known":
        return self._replace(book=self.book.on(code))

    def lists(self) -> ListsOnFile:
        return self.book.derived(ListsOnFile, self.known_at)

    def periods(self, notice: Document) -> ListPeriods:
        return list_periods_of(self.book, self.known_at, notice.list_tables[0])

    def classes(self, notice: Document, day: date, symbols: list[str] | None = None) -> dict[str, Listed]:
        """The classes on the lists that a notice changes."""
        return listed_classes(rows_at_end_of(self.book, day, self.known_at, symbols), notice.list_tables)


def compare_notice(
    notice: Document, after: Known, before: Known | None, *, only_named: bool = False
) -> list[ListComparison]:
    """What a list notice changes. Exchanges on which it does the same share a comparison.

    `before` is the rulebook without the notice. A correction has none, and is compared with the day before.
    With `only_named`, a change doesn't read or count the classes that it leaves alone.
    """
    comparisons = []
    for code in notice.all_exchanges:
        earlier = before.on(code) if before else None
        comparisons.append(_compare_on_one(notice, after.on(code), earlier, only_named))
    return _merged(comparisons)


def compare_notices(old: Document, old_known: Known, new: Document, new_known: Known) -> ListComparison:
    """The list that one notice leaves, compared with that of another on its own exchange.

    A full list that is over when the other starts is taken on its last day.
    """
    new_day = first_day_of(new, new_known)
    old_day = first_day_of(old, old_known)
    is_over = bool(old.is_full_list and old.through and old.through < new_day)
    if old.through and is_over:
        old_known = new_known
        old_day = new_known.book.calendar.trading_day_on_or_before(old.through)
    before, after = old_known.classes(old, old_day), new_known.classes(new, new_day)
    scopes = new_known.book.edition(new_known.known_at).scopes
    changes, unchanged = compare_lists(before, after, scopes, with_ends=old.through == new.through)
    return ListComparison((new.exchange,), old_day, new_day, changes, unchanged)


def first_day_of(notice: Document, known: Known) -> date:
    """The day from which a list notice counts, in a rulebook that has it."""
    printed = notice.effective if notice.is_full_list else notice.first_day
    return known.lists().first_day(notice, printed)


def _compare_on_one(notice: Document, after: Known, before: Known | None, only_named: bool) -> ListComparison:
    first_day = first_day_of(notice, after)
    # Without the notice, its own first day shows what it changes. With it, the day before has to serve.
    earlier = before or after
    before_day = first_day if before else first_day - ONE_DAY
    begins_period = False
    if notice.is_full_list:
        periods = earlier.periods(notice)
        running = periods.on(before_day)
        begins_period = not running or periods.last_day(running) != notice.through
        if running and periods.last_day(running) < first_day:
            before_day = periods.last_trading_day(running)

    lists = after.lists()
    named = _starts_of(notice, lists)
    compared = list(named) if only_named and not notice.is_full_list else None
    old = earlier.classes(notice, before_day, compared)
    new = after.classes(notice, first_day, compared)
    for day, symbols in _starting_later(named, first_day).items():
        for symbol in symbols:
            new.pop(symbol, None)
        new |= after.classes(notice, day, symbols)
    if not notice.is_full_list:
        # Whatever else starts or ends on these days is not this notice's doing.
        old = {symbol: each for symbol, each in old.items() if symbol in named}
        old |= {symbol: each for symbol, each in new.items() if symbol not in named}
    for entry in lists.entries(notice):
        if entry.unstated:
            new |= dict.fromkeys(lists.classes_in(entry), WITHOUT_FIGURE)

    scopes = after.book.edition(after.known_at).scopes
    overruled = _overruled(notice, lists, new, named)
    for symbol in overruled:
        # It is not counted as unchanged, which would hide that the notice and the list differ.
        if symbol in old and symbol in new and old[symbol].terms == new[symbol].terms:
            del old[symbol], new[symbol]
    changes, unchanged = compare_lists(old, new, scopes, with_ends=not begins_period)
    return ListComparison((lists.code,), before_day, first_day, changes, unchanged, overruled)


def _overruled(
    notice: Document, lists: ListsOnFile, result: dict[str, Listed], named: Collection[str]
) -> tuple[str, ...]:
    """The classes for which the list comes out otherwise than the notice says."""
    entries_of = defaultdict(list)
    for entry in lists.entries(notice):
        for symbol in lists.classes_in(entry):
            entries_of[symbol].append(entry)
    scopes = frozenset(lists.edition.scopes)
    is_whole_list = notice.list_action == REPLACE and lists.code in notice.list_exchanges
    overruled = []
    for symbol in {*named, *result} if is_whole_list else named:
        entries = entries_of[symbol]
        if not entries:
            differs = symbol in result and lists.code in notice.list_exchanges
        elif len(entries) == 1 and entries[0].terms:
            differs = symbol not in result or bool(
                kind_of_change(entries[0].terms, result[symbol].terms, scopes)
            )
        else:
            # Several entries, or an unstated figure, give no one set of terms to hold the list against.
            differs = False
        if differs:
            overruled.append(symbol)
    return tuple(sorted(overruled))


def _starts_of(notice: Document, lists: ListsOnFile) -> dict[str, date]:
    """Each class that a notice gives relief or removes, with the first day on which it does so."""
    starts = {lists.class_of(symbol, notice.effective): notice.effective for symbol in notice.removed}
    for entry in lists.entries(notice):
        for symbol in lists.classes_in(entry):
            starts[symbol] = min(entry.starts, starts.get(symbol, date.max))
    return starts


def _starting_later(starts: dict[str, date], first_day: date) -> dict[date, list[str]]:
    """The classes that start after a notice's first day, by their own."""
    later = defaultdict(list)
    for symbol, day in starts.items():
        if day > first_day:
            later[day].append(symbol)
    return later


def _merged(comparisons: list[ListComparison]) -> list[ListComparison]:
    """Makes one of the comparisons that differ only in their exchange."""
    exchanges_of: dict[ListComparison, tuple[str, ...]] = defaultdict(tuple)
    for comparison in comparisons:
        exchanges_of[replace(comparison, exchanges=())] += comparison.exchanges
    return [replace(comparison, exchanges=codes) for comparison, codes in exchanges_of.items()]
