"""Cutting each symbol's time on each exchange into spans, inside which the engine's answer doesn't change."""

from bisect import bisect_left, bisect_right
from contextlib import suppress
from datetime import date, datetime
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from widthdesk.documents.parts import WIDTH, WIDTHS
from widthdesk.engine.change_points import change_points
from widthdesk.engine.facts import OptionClass
from widthdesk.engine.gaps import Missing, gaps_in
from widthdesk.engine.leaps import first_leaps_day
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.warnings import first_old_day
from widthdesk.exceptions import NoCircular
from widthdesk.quotes.cells.days import day_from, day_number
from widthdesk.tablefiles import TableError
from widthdesk.values.clock import Clock

_BLOCK_DAYS = 64  # Change points are fetched for this many days at a time.


class SymbolSpan(NamedTuple):
    """A stretch of one symbol's time on one exchange."""

    book: Rulebook
    symbol: str
    start: datetime
    end: datetime
    option_class: OptionClass
    missing: tuple[Missing, ...]  # What is not on file for its widths.


class ClassDay(NamedTuple):
    """One class's spans on one day.

    They have consecutive numbers, and `changes` are the starts of all but the first.
    """

    first_span: int
    first_leaps_day: int
    changes: list[datetime]


NO_DAY = ClassDay(0, 0, [])


class Spans:
    """The spans of time of a file's symbols, by number. Span number 0 is for rows that can't be read."""

    def __init__(self, known_at: datetime, max_spans: float) -> None:
        self.spans: list[SymbolSpan | None] = [None]
        self.disputed: dict[tuple[str, str, str], None] = {}  # A root, its class, and the file's underlying.
        self._known_at = known_at
        self.max_spans = max_spans
        self._blocks: dict[tuple[Rulebook, str, int], tuple[int, list[datetime]]] = {}

    def on(self, book: Rulebook, root: str, underlying: str, number: int) -> ClassDay:
        """The spans of a root's class on the day that has this `number`.

        The class is the root's if the directory knows it, else the underlying's, else the root itself.
        """
        day, start, end = _bounds(book.clock, number)
        found = book.find_class(root, day, self._known_at)
        if underlying and underlying != root:
            named = book.find_class(underlying, day, self._known_at)
            if not (found.option_class.listed or found.via):
                found = named
            elif named.option_class.symbol != found.option_class.symbol:
                self.disputed[root, found.option_class.symbol, underlying] = None
        first, starts = self._block(book, found.typed, number // _BLOCK_DAYS)
        index = bisect_right(starts, start) - 1
        document = None
        with suppress(NoCircular):
            document = book.edition(self._known_at).chains[WIDTHS].on(day).document
        leaps_from = day_number(first_leaps_day(document, found.option_class, day))
        return ClassDay(first + index, leaps_from, starts[index + 1 : bisect_left(starts, end)])

    def _block(self, book: Rulebook, symbol: str, block: int) -> tuple[int, list[datetime]]:
        """The number of a symbol's first span in a block of days, and the starts of all its spans there."""
        if (book, symbol, block) not in self._blocks:
            _, start, _ = _bounds(book.clock, block * _BLOCK_DAYS)
            _, end, _ = _bounds(book.clock, (block + 1) * _BLOCK_DAYS)
            starts = [start, *change_points(book, symbol, start, end, self._known_at)]
            spans = []
            for first, after in pairwise([*starts, end]):
                spans += self._cut_at_gaps(book, symbol, first, after)
            self._blocks[book, symbol, block] = len(self.spans), [span.start for span in spans]
            self.spans += spans
            if len(self.spans) > self.max_spans:
                raise TableError(
                    f"The file's classes and dates come to more than the limit of {self.max_spans:,} "
                    "periods. Split it by year."
                )
        return self._blocks[book, symbol, block]

    def _cut_at_gaps(self, book: Rulebook, symbol: str, start: datetime, end: datetime) -> list[SymbolSpan]:
        """Cuts a time in which the symbol's tables stay the same, wherever its doubts change."""
        gaps = gaps_in(book, self._known_at)
        option_class = book.find_class(symbol, book.clock.day_of(start), self._known_at).option_class
        cuts = set(gaps.change_points(option_class.symbol, start, end))
        cuts.update(moment for moment in _turns_old(book, self._known_at) if start < moment < end)
        spans = []
        for moment, after in pairwise([start, *sorted(cuts), end]):
            missing = gaps.missing_at(option_class.symbol, WIDTH, moment, book.clock.day_of(moment))
            spans.append(SymbolSpan(book, symbol, moment, after, option_class, missing))
        return spans


def _turns_old(book: Rulebook, known_at: datetime) -> list[datetime]:
    """The moment from which the newest circular of widths is old, if there is one."""
    newest = book.edition(known_at).chains[WIDTHS].circulars[-1:]
    days = [first_old_day(circular) for circular in newest]
    return [book.clock.start_of(day) for day in days if day < date.max]


@lru_cache(maxsize=4096)
def _bounds(clock: Clock, number: int) -> tuple[date, datetime, datetime]:
    """The day that has this number, with its start and its end."""
    day = day_from(number)
    return day, clock.start_of(day), clock.end_of(day)
