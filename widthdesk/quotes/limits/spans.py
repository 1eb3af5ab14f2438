"""Cutting each symbol's time into spans, inside which the engine's answer doesn't change."""

from bisect import bisect_left, bisect_right
from contextlib import suppress
from datetime import date, datetime
from functools import lru_cache
from typing import NamedTuple

from widthdesk.documents.parts import WIDTHS
from widthdesk.engine.change_points import change_points
from widthdesk.engine.facts import OptionClass
from widthdesk.engine.leaps import first_leaps_day
from widthdesk.engine.resolve import resolve
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.warnings import record_warnings
from widthdesk.exceptions import NoCircular
from widthdesk.quotes.cells.days import day_from, day_number
from widthdesk.values.clock import day_of, end_of, start_of
from widthdesk.values.terms import ELECTRONIC

_BLOCK_DAYS = 64  # Change points are fetched for this many days at a time.


class Span(NamedTuple):
    symbol: str
    start: datetime
    option_class: OptionClass


class ClassDay(NamedTuple):
    """A day's spans have consecutive numbers; `changes` are the starts of all but the first."""

    first_span: int
    first_leaps_day: int
    changes: list[datetime]


NO_DAY = ClassDay(0, 0, [])


class Spans:
    """The spans of time of a file's symbols, by number. Span number 0 is for rows that can't be read."""

    def __init__(self, book: Rulebook, known_at: datetime) -> None:
        self.spans: list[Span | None] = [None]
        self.warnings: dict[str, dict[str, None]] = {}  # Each code's messages, in order.
        self._book, self._known_at = book, known_at
        self._chain = book.edition(known_at).chains[WIDTHS]
        self._blocks: dict[tuple[str, int], tuple[int, list[datetime]]] = {}
        self._warned: set[date | str] = set()

    def on(self, root: str, underlying: str, number: int) -> ClassDay:
        """The class is the root's if the directory knows it, else the underlying's, else the root itself."""
        day, start, end = _bounds(number)
        found = self._book.find_class(root, day, self._known_at)
        if underlying and not (found.option_class.listed or found.via):
            found = self._book.find_class(underlying, day, self._known_at)
        first, starts = self._block(found.typed, number // _BLOCK_DAYS)
        index = bisect_right(starts, start) - 1
        leaps_from = 0
        with suppress(NoCircular):
            leaps_from = day_number(first_leaps_day(self._chain.on(day).document, found.option_class, day))
            self._warn(found.typed, day, start)
        return ClassDay(first + index, leaps_from, starts[index + 1 : bisect_left(starts, end)])

    def _block(self, symbol: str, block: int) -> tuple[int, list[datetime]]:
        if (symbol, block) not in self._blocks:
            start, end = _bounds(block * _BLOCK_DAYS)[1], _bounds((block + 1) * _BLOCK_DAYS)[1]
            starts = [start, *change_points(self._book, symbol, start, end, self._known_at)]
            self._blocks[symbol, block] = len(self.spans), starts
            for moment in starts:
                found = self._book.find_class(symbol, day_of(moment), self._known_at)
                self.spans.append(Span(symbol, moment, found.option_class))
        return self._blocks[symbol, block]

    def _warn(self, symbol: str, day: date, at: datetime) -> None:
        """Each warning is about a day or about a class, so there is no need to ask for every pair."""
        if day not in self._warned or symbol not in self._warned:
            for warning in record_warnings(resolve(self._book, symbol, at, self._known_at, ELECTRONIC)):
                self.warnings.setdefault(warning["code"], {})[warning["message"]] = None
            self._warned |= {day, symbol}


@lru_cache(maxsize=4096)
def _bounds(number: int) -> tuple[date, datetime, datetime]:
    day = day_from(number)
    return day, start_of(day), end_of(day)
