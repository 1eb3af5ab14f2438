"""When grants and breakers run."""

from datetime import datetime

from circulars.clock import day_of
from lookup.engine.edition import Edition
from lookup.engine.facts import Breaker, Grant
from lookup.engine.rulebook import EVERY_CLASS, Rulebook


def grant_end(book: Rulebook, edition: Edition, grant: Grant, symbol: str, known_at: datetime) -> datetime:
    """The first moment at which the grant no longer covers the class."""
    end = edition.calendar.period_end(grant.through)
    for withdrawal in book.withdrawals.get(grant.id, ()):
        if withdrawal.recorded_at <= known_at and (not withdrawal.classes or symbol in withdrawal.classes):
            end = min(end, withdrawal.at)
    return end


def breaker_end(book: Rulebook, edition: Edition, breaker: Breaker, known_at: datetime) -> datetime:
    end = edition.calendar.breaker_end(day_of(breaker.starts_at))
    for rescission in book.rescissions.get(breaker.id, ()):
        if rescission.recorded_at <= known_at:
            end = min(end, rescission.at)
    return end


def grants_during(
    book: Rulebook, symbol: str, start: datetime, end: datetime, known_at: datetime
) -> list[tuple[Grant, datetime]]:
    """Each grant that covers the class at some moment from `start` to `end` inclusive, with its end."""
    edition, span = book.edition(known_at), (start.timestamp(), end.timestamp())
    return [
        (grant, ends_at)
        for name in dict.fromkeys([symbol, EVERY_CLASS])
        if name in book.grants
        for grant in book.grants[name].near(*span)
        if grant.recorded_at <= known_at and grant.starts_at <= end
        if (ends_at := grant_end(book, edition, grant, symbol, known_at)) > max(start, grant.starts_at)
    ]


def breakers_during(
    book: Rulebook, symbol: str, start: datetime, end: datetime, known_at: datetime
) -> list[tuple[Breaker, datetime]]:
    """As `grants_during`, latest trigger first."""
    if symbol not in book.breakers:
        return []
    edition = book.edition(known_at)
    return [
        (breaker, ends_at)
        for breaker in book.breakers[symbol].near(
            start.timestamp() - edition.longest_breaker, end.timestamp()
        )
        if breaker.recorded_at <= known_at and breaker.starts_at <= end
        if (ends_at := breaker_end(book, edition, breaker, known_at)) > max(start, breaker.starts_at)
    ]
