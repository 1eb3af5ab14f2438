"""The moments at which an answer can change by the clock alone."""

from collections.abc import Iterable
from datetime import date, datetime
from functools import lru_cache

from widthdesk.engine.active_relief import breakers_during, grants_during
from widthdesk.engine.edition import Edition
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.clock import ONE_DAY, Clock


def change_points(
    book: Rulebook, symbol: str, start: datetime, end: datetime, known_at: datetime
) -> list[datetime]:
    """In order, every moment after `start` and before `end` at which the symbol's tables may change.

    Between two of them, `resolve` gives the same tables for the same phase and LEAPS flag.
    """
    moments = class_points(book, symbol, start, end, known_at) | circular_points(book.edition(known_at))
    return sorted(moment for moment in moments if start < moment < end)


@lru_cache(maxsize=256)
def circular_points(edition: Edition) -> frozenset[datetime]:
    """The moments at which a circular, one of its columns or a class's place in one starts or ends."""
    days: set[date] = set()
    for circular in edition.circulars:
        days.update(circular.document.when.edges, circular.change_days)
    return frozenset(_midnights(days, edition.calendar.clock))


def class_points(
    book: Rulebook, symbol: str, start: datetime, end: datetime, known_at: datetime
) -> set[datetime]:
    """The moments at which the symbol's root, class, grants or breakers change.

    Some may lie outside the span from `start` to `end`.
    """
    days = []
    for root in book.roots_of(symbol, known_at):
        days.append(root.starts)
        if root.through < date.max:
            days.append(root.through + ONE_DAY)
    moments: set[datetime] = set()
    for name in book.possible_classes(symbol, known_at):
        days += [listing.starts for listing in book.classes.get(name, ()) if listing.recorded_at <= known_at]
        for grant, ends_at in grants_during(book, name, start, end, known_at):
            moments |= {grant.starts_at, ends_at}
        for breaker, ends_at in breakers_during(book, name, start, end, known_at):
            moments |= {breaker.starts_at, ends_at}
    return moments | _midnights(days, book.clock)


def _midnights(days: Iterable[date], clock: Clock) -> set[datetime]:
    return {clock.start_of(day) for day in days if day > date.min}
